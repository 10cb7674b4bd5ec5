"""A knapsack file as a stream of numbers, with the lines that they stand on."""

import re
from array import array
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice

import numpy as np

from core.base.sizes import MAX_COEFFICIENT
from core.formats.text.source import MOST_NUMBERS, FileError, SourceFile, quoted

NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_COMMENT = re.compile(r"#|//")
_NOT_NUMERIC = re.compile(r"[^-+.0-9eE\s]")
_SPACE = re.compile(r"\s")
_BLOCK_LINES = 2000
_PIECE = 1 << 20  # characters that are split into words at once
_HEADER_NUMBERS = 8

Most = Callable[[Sequence[float]], int]


def is_too_large(number: str | float) -> bool:
    """The text decides at the limit itself, since a float takes 2**53 + 1 for 2**53."""
    size = abs(float(number))
    return size >= MAX_COEFFICIENT and (size > MAX_COEFFICIENT or abs(Decimal(number)) > size)


@dataclass(frozen=True)
class Numbers:
    """The numbers between a title and any closing words.

    `fault` is set when words end them early: it is the error to give if they are too few.
    """

    values: np.ndarray
    starts: np.ndarray  # the index of the first number of each line, and last the count
    lines: np.ndarray  # the number of each such line
    fault: FileError | None = None

    def __len__(self) -> int:
        return len(self.values)

    def line_of(self, index: int) -> int:
        position = np.searchsorted(self.starts[:-1], index, "right") - 1
        return int(self.lines[position])

    def begin_lines(self, indices: np.ndarray | list[int]) -> bool:
        """Whether a line begins, or the last one ends, at each of `indices`."""
        return bool((self.starts[np.searchsorted(self.starts, indices)] == indices).all())

    def is_wrapped(self, below: int = 0) -> bool:
        """Whether all lines are equally full, as when a program broke them without regard."""
        lengths = np.diff(self.starts[below:])
        return bool((lengths[:-1] == lengths[:1]).all() and (lengths[-1:] <= lengths[:1]).all())

    def line_length(self, position: int) -> int:
        lengths = np.diff(self.starts[position : position + 2])
        return int(lengths[0]) if len(lengths) else 0


def comma_readings(source: SourceFile, lines: range) -> list[str]:
    """What a comma may stand for: " " between numbers, "." as a decimal mark, "" in thousands."""
    if "," not in source.text:
        return [" "]
    section = islice(source.lines, lines.start, lines.stop)
    with_commas = (_without_comment(line) for line in section if "," in line)
    text = "\n".join(islice(filter(_is_data, with_commas), 50 * _BLOCK_LINES))
    if "," not in text or re.search(r",(?![0-9])", text):
        return [" "]
    if ";" in text:
        return ["."]
    readings = [" "]
    if not re.search(r"[.,][0-9]*,|,[0-9]*\.", text):
        readings.append(".")
    if not re.search(r"[0-9]{4},|\b0,|,(?![0-9]{3}\b)", text):
        readings.append("")
    return readings


def scan(source: SourceFile, lines: range, comma: str, most: Most) -> Numbers:
    """`lines` are indices into `source.lines`, and `comma` is one of `comma_readings`.

    `most` says from the first numbers how many a file with that header can hold.
    """
    scanner = _Scanner(source, comma, most)
    for first in lines[::_BLOCK_LINES]:
        block = range(first, min(first + _BLOCK_LINES, lines.stop))
        if not scanner.take_plain(block):
            for index in block:
                scanner.take_line(index)
    if not scanner.values:
        cause = "there are no numbers here, and no format fits the text"
        raise source.error(cause, lines.start + 1)
    starts = np.append(0, np.cumsum(scanner.lengths))
    return Numbers(np.asarray(scanner.values), starts, np.asarray(scanner.lines), scanner.fault)


class _Scanner:
    def __init__(self, source: SourceFile, comma: str, most: Most) -> None:
        self._source, self._comma, self._most = source, comma, most
        self.values, self.lengths, self.lines = array("d"), array("q"), array("q")
        self.fault: FileError | None = None

    def take_plain(self, block: range) -> bool:
        """The quick way, for lines that hold nothing but numbers."""
        lines = self._source.lines[block.start : block.stop]
        if self.fault or sum(map(len, lines)) > _PIECE:
            return False
        found = _as_numbers(" ".join(lines))
        if found is None or _reach_the_limit(found):
            return False
        lengths = np.fromiter(map(len, map(str.split, lines)), np.int64)
        filled = np.flatnonzero(lengths)
        self._add(found, block.stop)
        self.lengths.fromlist(lengths[filled].tolist())
        self.lines.fromlist((filled + block.start + 1).tolist())
        return True

    def take_line(self, index: int) -> None:
        line = self._source.lines[index]
        if _NOT_NUMERIC.search(line):
            line = _without_comment(line).replace(",", self._comma)
            line = line.replace(";", " ").replace("−", "-")
        if not line or line.isspace():
            return
        if self.fault and _is_data(line):
            raise self.fault
        before = len(self.values)
        for piece in _pieces(line):
            if (found := _as_numbers(piece)) is None:
                del self.values[before:]
                self._meet_words(line, piece, index + 1)
                return
            if _reach_the_limit(found) and any(map(is_too_large, piece.split())):
                raise self._source.error("a number is too large; the limit is 2**53", index + 1)
            self._add(found, index + 1)
        self.lengths.append(len(self.values) - before)
        self.lines.append(index + 1)

    def _meet_words(self, line: str, piece: str, number: int) -> None:
        if (self.values or _is_data(line)) and not self.fault and line.strip("-+=*_ \t"):
            word = next(word for word in piece.split() if not NUMBER.fullmatch(word))
            self.fault = self._source.error(f"{quoted(word)} is not a number", number)
            if _is_data(line):
                raise self.fault

    def _add(self, found: list[float], line: int) -> None:
        self.values.fromlist(found)
        if len(self.values) > MOST_NUMBERS:
            raise self._source.too_many_numbers(line)
        # Small files are read to the end, so that the layouts can say more exactly what is wrong.
        is_large = len(self.values) > _PIECE
        if is_large and len(self.values) > self._most(self.values[:_HEADER_NUMBERS]):
            raise self._source.error("there are more numbers than the header allows", line)


def _pieces(line: str) -> Iterator[str]:
    start = 0
    while start < len(line):
        space = _SPACE.search(line, start + _PIECE)
        end = space.end() if space else len(line)
        yield line[start:end]
        start = end


def _reach_the_limit(found: list[float]) -> bool:
    return max(map(abs, found), default=0) >= MAX_COEFFICIENT


def _as_numbers(text: str) -> list[float] | None:
    try:
        return None if _NOT_NUMERIC.search(text) else list(map(float, text.split()))
    except ValueError:
        return None


def _without_comment(line: str) -> str:
    return "" if line.lstrip().startswith(("%", "*")) else _COMMENT.split(line, maxsplit=1)[0]


def _is_data(line: str) -> bool:
    """Mostly numbers. Anything else above the first number is a title."""
    words = re.split(r"[\s,;]+", line[:400].strip(" \t,;"))
    return 2 * sum(bool(NUMBER.fullmatch(word)) for word in words) > len(words)
