"""A knapsack file as a stream of numbers, with the lines that they stand on."""

import re
from array import array
from dataclasses import dataclass

import numpy as np

from core.formats.source import FileError, Source, quoted
from core.limits import MAX_COEFFICIENT

NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_COMMENT = re.compile(r"#|//")
_NOT_NUMERIC = re.compile(r"[^-+.0-9eE\s]")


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

    def line_length(self, position: int) -> int:
        lengths = np.diff(self.starts[position : position + 2])
        return int(lengths[0]) if len(lengths) else 0


def comma_readings(source: Source, lines: range) -> list[str]:
    """What a comma may stand for: " " between numbers, "." as a decimal mark, "" in thousands."""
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


def scan(source: Source, lines: range, comma: str) -> Numbers:
    """`lines` are indices into `source.lines`, and `comma` is one of `comma_readings`."""
    values, starts, numbers = array("d"), array("q"), array("q")
    fault = None
    for index in lines:
        line = source.lines[index]
        if _NOT_NUMERIC.search(line):
            line = _without_comment(line).replace(",", comma).replace(";", " ").replace("−", "-")
        if not (words := line.split()):
            continue
        found = _as_numbers(line, words)
        if fault and _is_data(line):
            raise fault
        if found:
            starts.append(len(values))
            numbers.append(index + 1)
            values.extend(found)
        elif (values or _is_data(line)) and not fault and line.strip("-+=*_ \t"):
            word = next(word for word in words if not NUMBER.fullmatch(word))
            fault = source.error(f"{quoted(word)} is not a number", index + 1)
            if _is_data(line):
                raise fault
    if not values:
        raise source.error(
            "there are no numbers here, and no format fits the text", lines.start + 1
        )
    starts.append(len(values))
    scanned = Numbers(np.asarray(values), np.asarray(starts), np.asarray(numbers), fault)
    if (huge := np.abs(scanned.values) >= MAX_COEFFICIENT).any():
        line_number = scanned.line_of(int(huge.argmax()))
        raise source.error("a number is too large; the limit is 2**53", line_number)
    return scanned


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
