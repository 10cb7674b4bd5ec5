"""Rows of cells, and how they are read from CSV and TSV."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from statistics import mode

from core.base.decimals import plain
from core.base.sizes import MAX_CELLS, MAX_VARIABLES
from core.formats.text.records import Records
from core.formats.text.source import Origin, SourceFile

Cell = str | float
SAMPLE_ROWS = 200
_MOST_ROWS = MAX_VARIABLES + SAMPLE_ROWS
_NUMBER = re.compile(r"\W{0,3}[0-9]+(?:[.,][0-9]{3})*(?:[.,][0-9]+)?\W{0,3}")
TOO_MANY = f"the table is too large; the limits are {MAX_VARIABLES:,} items and {MAX_CELLS:,} cells"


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
            return _best_parting(unquoted, delimiter)
    return next((mark for mark in ";\t," if any(mark in line for line in unquoted[-1:])), " ")


def _best_parting(lines: list[str], delimiter: str) -> str:
    """Another mark wins if it parts more lines alike or bares more numbers, and fewer of none.

    Cells such as `1;2;3` bare many numbers. They yield to a mark that alone parts a header.
    """

    def has_header(mark: str) -> bool:
        usual = mode([line.count(mark) for line in lines if mark in line] or [0])
        first = next((line.split(mark) for line in lines if line.count(mark) == usual > 1), [])
        return bool(first) and not any(_NUMBER.fullmatch(cell.strip()) for cell in first)

    def merits(mark: str) -> tuple[int, int]:
        widths = Counter(line.count(mark) for line in lines if mark in line)
        cells = (cell.strip() for line in lines for cell in line.split(mark))
        return max(widths.values(), default=0), sum(bool(_NUMBER.fullmatch(c)) for c in cells)

    best = merits(delimiter)
    for mark in ";\t|,":
        found = merits(mark)
        if found > best and (found[1] >= best[1] or has_header(mark) > has_header(delimiter)):
            delimiter, best = mark, found
    return delimiter


def read_rows(source: SourceFile, most: int | None = None, delimiter: str = "") -> list[Row]:
    """The rows of a text file that are not blank, or the first `most` of them."""
    delimiter = delimiter or delimiter_of(source)
    if most is None and delimiter != " " and _has_too_many_cells(source.text, delimiter):
        raise source.error(TOO_MANY)
    records = Records(source, delimiter)
    return filled_rows(source, ((line, [*map(str.strip, cells)]) for line, cells in records), most)


def filled_rows(
    source: Origin, lines: Iterable[tuple[int, list[Cell]]], most: int | None = None
) -> list[Row]:
    rows: list[Row] = []
    size = 0
    for line, cells in lines:
        size += len(cells)
        if size > MAX_CELLS or len(rows) > _MOST_ROWS or line > 2 * _MOST_ROWS:
            raise source.error(TOO_MANY, line)
        if cells.count("") < len(cells):
            rows.append(Row(line, cells))
        if len(rows) == most:
            break
    return rows


def _has_too_many_cells(text: str, delimiter: str) -> bool:
    """Counting takes a moment, where splitting so many takes gigabytes."""
    count = text.count(delimiter) + text.count("\n")
    if count <= MAX_CELLS:
        return False
    inner = sum(match[0].count(delimiter) for match in re.finditer(r'"[^"]*"', text))
    return count - inner > MAX_CELLS
