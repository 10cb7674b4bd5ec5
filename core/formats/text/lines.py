"""A text's lines without a copy of each, which would take many times the text's own memory."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import overload

import numpy as np

_BLOCK = 1 << 18  # characters


class LazyLines(Sequence[str]):
    """As `text.split("\\n")`, but split a block at a time. Quick when read in order."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._starts, self._firsts = [0], [0]  # of each block: its first character, and line
        while (start := self._starts[-1]) <= len(text):
            end = text.find("\n", start + _BLOCK)
            end = len(text) if end < 0 else end
            self._starts.append(end + 1)
            self._firsts.append(self._firsts[-1] + text.count("\n", start, end) + 1)
        self._held: tuple[int, list[str]] = 0, []  # the lines last split, and the first's index

    def __len__(self) -> int:
        return self._firsts[-1]

    def __iter__(self) -> Iterator[str]:
        return chain.from_iterable(map(self._block, range(len(self._starts) - 1)))

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        if isinstance(index, slice):
            return list(map(self._line, range(len(self))[index]))
        return self._line(range(len(self))[index])

    def _line(self, index: int) -> str:
        first, lines = self._held
        if not 0 <= index - first < len(lines):
            block = bisect_right(self._firsts, index) - 1
            first, lines = self._held = self._firsts[block], self._block(block)
        return lines[index - first]

    def _block(self, block: int) -> list[str]:
        return self._text[self._starts[block] : self._starts[block + 1] - 1].split("\n")


def count_numbers(piece: bytes) -> int:
    """About how many numbers there are, and no more: digits that follow a separator or a sign."""
    codes = np.frombuffer(piece, np.uint8)
    before, is_digit = codes[:-1], codes[1:] - np.uint8(ord("0")) < 10
    # From the tab to the minus sign, ASCII has only white space and punctuation.
    parts = ((before >= ord("\t")) & (before <= ord("-"))) | (before == ord(";"))
    return int(np.count_nonzero(parts & is_digit))
