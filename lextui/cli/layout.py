"""Text in aligned columns. Whatever is laid out here is made printable."""

import unicodedata
from collections.abc import Container, Iterable, Iterator, Sequence

from core.messages.text import LABEL_WIDTH, Field, printable

_LINE_WIDTH = 79


def under(label: str, lines: Iterable[str]) -> list[Field]:
    """A field of several lines."""
    return [("" if index else label, line) for index, line in enumerate(lines)]


def columns(rows: Iterable[Sequence[str]], right: Container[int] = ()) -> list[str]:
    """A line for each row. `right` holds the numbers of the columns to align on the right."""
    cells = [list(map(printable, row)) for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]

    def padded(index: int, cell: str) -> str:
        padding = " " * (widths[index] - _width(cell))
        return padding + cell if index in right else cell + padding

    return ["  ".join(padded(*cell) for cell in enumerate(row)).rstrip() for row in cells]


def wrapped(entries: Sequence[str]) -> Iterator[str]:
    """Unlike `textwrap`, never breaks inside a name that has spaces."""
    line = entries[0]
    for entry in entries[1:]:
        if LABEL_WIDTH + len(line) + len(entry) + 3 > _LINE_WIDTH:
            yield line + ","
            line = entry
        else:
            line += ", " + entry
    yield line


def _width(text: str) -> int:
    letters = (letter for letter in text if not unicodedata.combining(letter))
    return sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in letters)
