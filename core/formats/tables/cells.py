"""Rows of cells, and how they are read from CSV and TSV."""

import csv
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from core.base.decimals import plain
from core.base.sizes import MAX_CELLS, MAX_VARIABLES
from core.formats.text.source import LONGEST_LINE, TOO_LONG, Source, SourceFile

Cell = str | float
SAMPLE_ROWS = 200
_MOST_ROWS = MAX_VARIABLES + SAMPLE_ROWS
_TOO_LARGE = (
    f"the table is too large; the limits are {MAX_VARIABLES:,} items and {MAX_CELLS:,} cells"
)


class Formula(str):
    """A workbook's formula without its result. It stands where a number would."""


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    cells: list[Cell]
    is_aligned: bool = True  # whether each cell stands in its column

    def __getitem__(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]


def text_of(cell: Cell) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else str(plain(cell))


def delimiter_of(source: SourceFile) -> str:
    """A comma comes last, since it may be a decimal mark. A space stands for any white space."""
    if declared := re.match(r'"?sep=([^"\n])', source.text, re.IGNORECASE):
        return declared[1]
    top = (line[:2000] for line in source.lines[:SAMPLE_ROWS])
    sample = [line for line in top if line.strip() and line[0] != "#"]
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in sample]
    has_even_commas = len({line.count(",") for line in unquoted}) == 1 and "," in unquoted[0]
    for delimiter in ";\t|,":
        count = sum(delimiter in line.strip() for line in unquoted)
        # Cells such as `red|green` do not outvote commas that part every line alike.
        if count == len(unquoted) > 0 or (2 * count > len(unquoted) and not has_even_commas):
            return delimiter
    return next((mark for mark in ";\t," if any(mark in line for line in unquoted[-1:])), " ")


def read_rows(source: SourceFile, most: int | None = None, delimiter: str = "") -> list[Row]:
    """The rows of a text file that are not blank, or the first `most` of them."""
    return filled_rows(source, _text_rows(source, delimiter or delimiter_of(source)), most)


def filled_rows(
    source: Source, lines: Iterable[tuple[int, list[Cell]]], most: int | None = None
) -> list[Row]:
    rows: list[Row] = []
    size = 0
    for line, cells in lines:
        size += len(cells)
        if size > MAX_CELLS or len(rows) > _MOST_ROWS or line > 2 * _MOST_ROWS:
            raise source.error(_TOO_LARGE, line)
        if cells.count("") < len(cells):
            rows.append(Row(line, cells))
        if len(rows) == most:
            break
    return rows


def _text_lines(source: SourceFile, delimiter: str) -> Iterator[str]:
    for number, line in enumerate(source.lines, 1):
        if len(line) > LONGEST_LINE:
            raise source.error(TOO_LONG, number)
        yield (line.strip().replace("\t", " ") if delimiter == " " else line) + "\n"


def _text_rows(source: SourceFile, delimiter: str) -> Iterator[tuple[int, list[Cell]]]:
    lines = _text_lines(source, delimiter)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num == len(source.lines) > line and cells and cells[-1].endswith("\n"):
                raise source.error("a quote is opened and never closed", line)
            yield line, [cell.strip() for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        raise source.error(f"the table cannot be read: {error}", line) from None
