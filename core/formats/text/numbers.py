"""A knapsack file as a stream of numbers, with the lines that they stand on."""

import re
from array import array
from dataclasses import dataclass

import numpy as np

from core.base.sizes import MAX_COEFFICIENT
from core.formats.text.source import FileError, SourceFile, quoted

NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_COMMENT = re.compile(r"#|//")
_NOT_NUMERIC = re.compile(r"[^-+.0-9eE\s]")
_BLOCK_LINES = 2000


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
    with_commas = (_without_comment(source.lines[i]) for i in lines if "," in source.lines[i])
    text = "\n".join(filter(_is_data, with_commas))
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


def scan(source: SourceFile, lines: range, comma: str) -> Numbers:
    """`lines` are indices into `source.lines`, and `comma` is one of `comma_readings`."""
    scanner = _Scanner(source, comma)
    for first in lines[::_BLOCK_LINES]:
        block = range(first, min(first + _BLOCK_LINES, lines.stop))
        if not scanner.take_plain(block):
            for index in block:
                scanner.take_line(index)
    if not scanner.values:
        cause = "there are no numbers here, and no format fits the text"
        raise source.error(cause, lines.start + 1)
    starts = np.append(0, np.cumsum(scanner.lengths))
    scanned = Numbers(np.asarray(scanner.values), starts, np.asarray(scanner.lines), scanner.fault)
    if (huge := np.abs(scanned.values) >= MAX_COEFFICIENT).any():
        line = scanned.line_of(int(huge.argmax()))
        raise source.error("a number is too large; the limit is 2**53", line)
    return scanned


class _Scanner:
    def __init__(self, source: SourceFile, comma: str) -> None:
        self._source, self._comma = source, comma
        self.values, self.lengths, self.lines = array("d"), array("q"), array("q")
        self.fault: FileError | None = None

    def take_plain(self, block: range) -> bool:
        """The quick way, for lines that hold nothing but numbers."""
        lines = self._source.lines[block.start : block.stop]
        text = " ".join(lines)
        found = None if self.fault else _as_numbers(text, text.split())
        if found is None:
            return False
        lengths = np.fromiter(map(len, map(str.split, lines)), np.int64)
        filled = np.flatnonzero(lengths)
        self.values.fromlist(found)
        self.lengths.fromlist(lengths[filled].tolist())
        self.lines.fromlist((filled + block.start + 1).tolist())
        return True

    def take_line(self, index: int) -> None:
        line = self._source.lines[index]
        if _NOT_NUMERIC.search(line):
            line = _without_comment(line).replace(",", self._comma)
            line = line.replace(";", " ").replace("−", "-")
        if not (words := line.split()):
            return
        if self.fault and _is_data(line):
            raise self.fault
        if found := _as_numbers(line, words):
            self.values.fromlist(found)
            self.lengths.append(len(found))
            self.lines.append(index + 1)
        elif (self.values or _is_data(line)) and not self.fault and line.strip("-+=*_ \t"):
            word = next(word for word in words if not NUMBER.fullmatch(word))
            self.fault = self._source.error(f"{quoted(word)} is not a number", index + 1)
            if _is_data(line):
                raise self.fault


def _as_numbers(line: str, words: list[str]) -> list[float] | None:
    try:
        return None if _NOT_NUMERIC.search(line) else list(map(float, words))
    except ValueError:
        return None


def _without_comment(line: str) -> str:
    return "" if line.lstrip().startswith(("%", "*")) else _COMMENT.split(line, maxsplit=1)[0]


def _is_data(line: str) -> bool:
    """Mostly numbers. Anything else above the first number is a title."""
    words = re.split(r"[\s,;]+", line[:400].strip(" \t,;"))
    return 2 * sum(bool(NUMBER.fullmatch(word)) for word in words) > len(words)
