"""An item table: its columns, its items and its rows of limits."""

import re
from collections import Counter
from dataclasses import replace

from core.base.errors import InputError
from core.formats.tables.amounts import amount, decimal_mark, is_amount, unit_of
from core.formats.tables.announced import LimitRow
from core.formats.tables.cells import SAMPLE_ROWS, Cell, Row, text_of
from core.formats.tables.grid import Grid
from core.formats.tables.header import label_of
from core.formats.tables.headings import NAME, key_of, unit_in
from core.formats.tables.lookup import Names
from core.formats.tables.sorting import Sorting
from core.formats.text.source import FileError, Source, listed, quoted


class Table:
    def __init__(self, source: Source, grid: Grid) -> None:
        self.source, self.grid = source, grid
        self.header = self._widened(grid.header)
        width = len(self.header.cells)
        self.columns = _column_names(self.header)
        self.keys = [key_of(cell) for cell in self.header.cells]
        self.names = Names("column", self.columns)
        self._mark = decimal_mark(
            (cell for row in grid.body for cell in row.cells[:width]), grid.usual_mark
        )
        self.items, self.limit_rows = grid.body, list[LimitRow]()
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

    def amount(self, row: Row, column: int) -> float:
        cell = row[column]
        if type(cell) is str and (unit := self.stated_units.get(column)) and cell.endswith(unit):
            cell = cell.removesuffix(unit).rstrip() if unit_of(cell) == unit else cell
        try:
            return amount(cell, self._mark)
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
            return amount(cell, self._mark)
        except InputError as error:
            raise self.error(str(error), row) from None

    def amounts(self, column: int) -> list[float]:
        return [self.amount(row, column) for row in self.items]

    def number_or_text(self, cell: Cell) -> Cell:
        """A code such as 007 or +44 would lose something as a number."""
        if isinstance(cell, float) or self.grid.is_typed:
            return cell
        try:
            is_code = cell[:1] == "+" or (cell[:1] == "0" and cell[1:2].isdigit())
            return cell if is_code else amount(cell, self._mark)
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
        self.source.note(f"left out {reason}: {self.places(rows)}")

    def places(self, rows: list[Row]) -> str:
        return listed([self._place(row) for row in rows[:6]] + [""] * (len(rows) - 6), 6)

    def error(self, cause: str, row: Row) -> FileError:
        place = f", {self.grid.unit} {row.line}" if row.line else ""
        return FileError(f"{self.source.label}{place}: {cause}")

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
        sorting = Sorting(replace(self.grid, header=self.header), self._mark)
        for row, doubt in sorting.doubts:
            cure = "if it holds totals, remove it; if it is an item, move it in among the others"
            name = quoted(label_of(row)) if label_of(row) else "this row"
            raise self.error(f"{name} {doubt}; {cure}", row)
        self.items, self.limit_rows = sorting.items, sorting.limits
        for reason, rows in sorting.left_out.items():
            self.source.note(f"left out {reason}: {self.places(rows)}")
        if sorting.odd_items:
            places = self.places(sorting.odd_items)
            self.source.note(f"taken as an item, though it could be a total or a limit: {places}")

    def _sample(self, column: int) -> list[Cell]:
        cells = [row[column] for row in self.items[:SAMPLE_ROWS] if row[column] != ""]
        return cells or [row[column] for row in self.items if row[column] != ""][:SAMPLE_ROWS]

    def _is_label(self, column: int) -> bool:
        """A heading of signs alone, such as $ or (kg), is that of a measure."""
        heading = text_of(self.header[column])
        if self.grid.has_index and column == 0:
            return True
        if heading and not heading.startswith("Unnamed: "):
            return self.keys[column] in NAME or heading in ("#", "№")
        return column == self.filled[0] and (bool(self.header.filled) or column not in self.numeric)


def _usual_unit(cells: list[Cell]) -> str:
    units = Counter(map(unit_of, cells))
    return next((unit for unit, count in units.items() if 2 * count > len(cells)), "")


def _column_names(header: Row) -> list[str]:
    """Each of several columns with one heading gets its number, so that it can be named."""
    names = [text_of(cell) or f"column {number}" for number, cell in enumerate(header.cells, 1)]
    counts = Counter(names)
    return [f"{name}#{n}" if counts[name] > 1 else name for n, name in enumerate(names, 1)]
