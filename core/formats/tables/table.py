"""An item table: its columns, its items and its rows of limits."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import filterfalse, islice

from core.base.decimals import plain
from core.base.errors import InputError
from core.base.words import listed
from core.formats.tables.amounts import (
    amount,
    is_ambiguous,
    is_amount,
    is_missing,
    marks_of,
    unit_of,
)
from core.formats.tables.announced import LimitRow
from core.formats.tables.cells import SAMPLE_ROWS, Cell, Row, text_of
from core.formats.tables.grid import Grid
from core.formats.tables.header import has_amounts, label_of
from core.formats.tables.headings import NAME, key_of, unit_in
from core.formats.tables.lookup import Names
from core.formats.tables.marks import Mark
from core.formats.tables.sorting import Sorting
from core.formats.text.source import FileError, Origin, quoted


class Table:
    """Until `settle_mark`, amounts are first readings, good only for finding the columns' roles."""

    def __init__(self, source: Origin, grid: Grid) -> None:
        self.source, self.grid = source, grid
        self.header = self._widened(grid.header)
        width = len(self.header.cells)
        self.columns = _column_names(self.header)
        self.keys = [key_of(cell) for cell in self.header.cells]
        self.names = Names("column", self.columns)
        top = grid.body[:SAMPLE_ROWS]
        self._mark = Mark.of(([row[c] for row in top] for c in range(width)), grid.usual_mark)
        self._is_settled, self._row_notes = False, list[str]()
        self.items, self.limit_rows = grid.body, list[LimitRow]()
        self.without_value: list[Row] = []  # rows left out that may have been meant as items
        self.skipped: set[int] = set()  # the lines of items that cannot be taken
        if not grid.has_only_items:
            self._sort_rows()
        if not self.items:
            raise self.error("the table has a header but no items", self.header)
        for row in self.items:
            if any(cell != "" for cell in row.cells[width:]):
                raise self.error(f"the row has {len(row.cells)} cells, but the header {width}", row)
        samples = [self._sample(column) for column in range(width)]
        self.filled = [c for c in range(width) if samples[c] or self.header[c] != ""]
        self.units = {c: unit for c in self.filled if (unit := _usual_unit(samples[c]))}
        self.stated_units = {c: unit_in(self.header[c]) for c in self.filled} | self.units
        self.numeric = [
            column
            for column in self.filled
            if column in self.units
            or 2 * sum(map(is_amount, samples[column])) > len(samples[column])
        ]
        self.labels = [column for column in self.filled if self._is_label(column)]

    def settle_mark(self, columns: Iterable[int], limits: list[Cell]) -> None:
        """By the columns in use and the table's own limits. Other columns can only cast doubt."""
        first, usual = self._mark.sign, self.grid.usual_mark
        cells = [[row[column] for row in self.items] for column in columns]
        self._mark = Mark.of(cells, usual if first == usual else None, limits)
        self._is_settled = True
        if self._mark.sign not in (first, None) and not self.grid.has_only_items:
            self._sort_rows()  # Which rows add up others depends on the mark.

    def typed(self, text: str, is_factor: bool = False) -> float:
        """An amount in an option."""
        number = self._mark.typed(text, is_factor)
        if is_ambiguous(text):
            self.source.note(f"{quoted(text)} in the options is read as {plain(number)}")
        return number

    def amount(self, row: Row, column: int) -> float:
        cell = row[column]
        if type(cell) is str and (unit := self.stated_units.get(column)) and cell.endswith(unit):
            cell = cell.removesuffix(unit).rstrip() if unit_of(cell) == unit else cell
        try:
            return self._number(cell)
        except InputError as error:
            name = quoted(self.columns[column]) if column < len(self.columns) else column + 1
            across = "row" if self.grid.unit == "column" else "column"
            raise self.error(f"{across} {name}: {error}", row) from None

    def lone_amount(self, row: Row, column: int) -> float:
        """Of a limit that does not stand in its column. A unit must be one that the table has."""
        cell = row[column]
        units = {*self.units.values(), *re.findall(r"\w+", " ".join(self.columns))}
        if unit_of(cell) in units:
            cell = str(cell).removesuffix(unit_of(cell)).rstrip()
        try:
            return self._number(cell)
        except InputError as error:
            raise self.error(str(error), row) from None

    def number_or_text(self, cell: Cell) -> Cell:
        """A code such as 007 or +44 would lose something as a number."""
        if isinstance(cell, float) or self.grid.is_typed:
            return cell
        try:
            is_code = cell[:1] == "+" or (cell[:1] == "0" and cell[1:2].isdigit())
            return (
                cell
                if is_code
                else amount(cell, self._mark.sign if self._mark.is_written else _own(cell))
            )
        except InputError:
            return cell

    def numbered(self, text: str) -> int | None:
        """The column that a bare number stands for, unless it is a heading."""
        is_number = text.strip().isascii() and text.strip().isdigit() and len(text) < 9
        if is_number and not self.names.find(text) and 1 <= int(text) <= len(self.columns):
            return int(text) - 1
        return None

    def leave_out(self, rows: list[Row], reason: str) -> None:
        lines = {row.line for row in rows}
        self.items = [row for row in self.items if row.line not in lines]
        self.without_value += rows
        self.source.note(f"left out {reason}: {self.places(rows)}")

    def places(self, rows: list[Row]) -> str:
        return listed([self._place(row) for row in rows[:6]], 6, len(rows))

    def error(self, cause: str, row: Row) -> FileError:
        place = f", {self.grid.unit} {row.line}" if row.line else ""
        return FileError(f"{self.source.label}{place}: {cause}")

    def _number(self, cell: Cell) -> float:
        return amount(
            cell, self._mark.sign if self._is_settled else _own(cell) or self._mark.sign or "."
        )

    def _place(self, row: Row) -> str:
        label = label_of(row)
        return f"{self.grid.unit} {row.line}" + (f" ({quoted(label)})" if label else "")

    def _widened(self, header: Row) -> Row:
        """In a text file, a row that is too long may have had a decimal comma."""
        width = (
            max(len(row.cells) for row in [header, *self.grid.body]) if self.grid.is_typed else 0
        )
        return Row(header.line, header.cells + [""] * (width - len(header.cells)))

    def _sort_rows(self) -> None:
        sorting = Sorting(replace(self.grid, header=self.header), self._mark.sign)
        for row, doubt in sorting.doubts:
            cure = "if it holds totals, remove it; if it is an item, move it in among the others"
            name = quoted(label_of(row)) if label_of(row) else "this row"
            raise self.error(f"{name} {doubt}; {cure}", row)
        self.items, self.limit_rows = sorting.items, sorting.limits
        left_out = sorting.left_out.items()
        self.without_value = [row for _, rows in left_out for row in rows if not has_amounts(row)]
        notes = [f"left out {reason}: {self.places(rows)}" for reason, rows in left_out]
        if sorting.odd_items:
            places = self.places(sorting.odd_items)
            notes.append(f"taken as an item, though it could be a total or a limit: {places}")
        self.source.notes[:] = [note for note in self.source.notes if note not in self._row_notes]
        self._row_notes = notes
        for note in notes:
            self.source.note(note)

    def _sample(self, column: int) -> list[Cell]:
        cells = (row[column] for row in self.items)
        return list(islice(filterfalse(is_missing, cells), SAMPLE_ROWS))

    def _is_label(self, column: int) -> bool:
        """A heading of signs alone, such as $ or (kg), is that of a measure."""
        heading = text_of(self.header[column])
        if self.grid.has_index and column == 0:
            return True
        if heading and not heading.startswith("Unnamed: "):
            return self.keys[column] in NAME or heading in ("#", "№")
        return column == self.filled[0] and (bool(self.header.filled) or column not in self.numeric)


def _own(cell: Cell) -> str | None:
    """The decimal mark that the cell alone shows."""
    return marks if len(marks := marks_of(cell)) == 1 else None


def _usual_unit(cells: list[Cell]) -> str:
    units = Counter(map(unit_of, cells))
    return next((unit for unit, count in units.items() if 2 * count > len(cells)), "")


def _column_names(header: Row) -> list[str]:
    """Each of several columns with one heading gets its number, so that it can be named."""
    names = [text_of(cell) or f"column {number}" for number, cell in enumerate(header.cells, 1)]
    counts = Counter(names)
    return [f"{name}#{n}" if counts[name] > 1 else name for n, name in enumerate(names, 1)]
