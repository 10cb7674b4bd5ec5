"""The parts of an item table: its header, its items and the rows that are not items."""

import math
import re
from collections import Counter

from core.base.errors import InputError
from core.formats.tables.amounts import amount, decimal_mark, is_amount
from core.formats.tables.cells import Row, delimiter_of, is_workbook, read_rows, text_of
from core.formats.tables.header import SAMPLE_ROWS, header_index, is_comment, is_units
from core.formats.tables.headings import (
    CAPACITY_WORDS,
    STATISTIC_WORDS,
    TOTAL_WORDS,
    key_of,
    mentions,
)
from core.formats.text.source import SourceFile, quoted

_STATEMENT = re.compile(r"([^:=]{3,30})[:=](.{1,30})")
# A quick test, which spares most items the full one.
_MAYBE_SPECIAL = re.compile("|".join(("capacit", *CAPACITY_WORDS, *STATISTIC_WORDS)), re.IGNORECASE)


class Table:
    def __init__(self, source: SourceFile) -> None:
        self.source = source
        rows = read_rows(source)
        at = header_index(rows)
        if at is None:
            cause = "a table needs a header row that names its columns, with numbers below it"
            raise source.error(cause, rows[0].line if rows else 1)
        self.header, self.columns = rows[at], _column_names(rows[at])
        below = rows[at + 1 + is_units(rows[at + 1]) :]
        self.items = [row for row in below if self._is_data(row)]
        usual = "," if not is_workbook(source) and delimiter_of(source) == ";" else "."
        self._mark = decimal_mark(
            (cell for row in self.items for cell in row.cells[: len(self.columns)]), usual
        )
        self._set_capacity_rows_apart(rows[:at])
        self._drop_total()
        if not self.items:
            raise source.error("the table has a header but no items", self.header.line)
        for row in self.items:
            if any(cell != "" for cell in row.cells[len(self.columns) :]):
                cause = f"the row has {len(row.cells)} cells, but the header {len(self.columns)}"
                raise source.error(cause, row.line)

    def is_numeric(self, column: int) -> bool:
        cells = [row[column] for row in self.items[:SAMPLE_ROWS] if row[column] != ""]
        return 2 * sum(map(is_amount, cells)) > len(cells)

    def amount(self, row: Row, column: int) -> float:
        try:
            return amount(row[column], self._mark)
        except InputError as error:
            name = quoted(self.columns[column]) if column < len(self.columns) else column + 1
            raise self.source.error(f"column {name}: {error}", row.line) from None

    def amounts(self, column: int) -> list[float]:
        return [self.amount(row, column) for row in self.items]

    def _is_data(self, row: Row) -> bool:
        if row.cells == self.header.cells:
            return False
        if is_comment(row):
            kind = "is a comment" if len(row.filled) > 1 else ""
        elif len(row.filled) == 1 and not any(map(str.isdigit, text_of(row.filled[0]))):
            kind = "has only words"
        elif _MAYBE_SPECIAL.search(label := label_of(row)) and key_of(label) in STATISTIC_WORDS:
            kind = "sums up other rows"
        else:
            return True
        if kind:
            self.source.note(f"line {row.line} {kind}; it is not an item")
        return False

    def _set_capacity_rows_apart(self, titles: list[Row]) -> None:
        counts = Counter(sum(map(is_amount, row.cells)) for row in self.items[:SAMPLE_ROWS])
        usual = max(counts, key=lambda count: (counts[count], count), default=0)
        stated = (_as_cells(row) for row in titles + self.items)
        self.capacity_rows = [row for row in stated if self._states_capacity(row, usual)]
        lines = {row.line for row in self.capacity_rows}
        self.items = [row for row in self.items if row.line not in lines]

    def _states_capacity(self, row: Row, usual_count: int) -> bool:
        """An item may be called Max or Budget hotel, but then it has all its numbers."""
        label = label_of(row)
        if not _MAYBE_SPECIAL.search(label) or not mentions(label, CAPACITY_WORDS):
            return False
        count = sum(map(is_amount, row.cells))
        if row.line < self.header.line:
            return count > 0 and not is_comment(row)
        is_outermost = row.line in (self.items[0].line, self.items[-1].line)
        is_plain = key_of(label) in ("capacity", "limit")
        return count < usual_count or is_plain or (is_outermost and key_of(label) in CAPACITY_WORDS)

    def _drop_total(self) -> None:
        """An item may be called Total, so the row must also add up."""
        for row in self.items[:1] + self.items[1:][-2:]:
            label = label_of(row)
            is_called_so = mentions(label, TOTAL_WORDS)
            sums = self._sums_in(row) if len(self.items) > 1 + (not is_called_so) * 2 else []
            is_full_sum = len(sums) > 1 and all(sums)
            is_unnamed = not label and any(map(label_of, self.items[:2]))
            if (is_called_so and any(sums)) or (is_unnamed and is_full_sum):
                self.items.remove(row)
                self.source.note(f"line {row.line} holds totals; it is not an item")
            elif key_of(label) in (*TOTAL_WORDS, "grand total") and row is self.items[-1]:
                cause = f"{quoted(label)} is not the sum of the items; remove the row, or rename it"
                raise self.source.error(cause, row.line)
            elif is_full_sum:
                self.source.note(f"line {row.line} is taken as an item, but looks like totals")

    def _sums_in(self, total: Row) -> list[bool]:
        """For each number in the row, whether the other items add up to it."""
        sums = []
        for column in (column for column, cell in enumerate(total.cells) if is_amount(cell)):
            try:
                others = (row[column] for row in self.items if row is not total)
                added = sum(amount(cell, self._mark) for cell in others if cell != "")
                sums.append(math.isclose(amount(total[column], self._mark), added, rel_tol=1e-3))
            except InputError:
                continue  # Reported later, if the column is used.
        return sums


def label_of(row: Row) -> str:
    """The first cell that is not a number."""
    for cell in row.cells:
        if isinstance(cell, str) and any(map(str.isalpha, cell)) and not is_amount(cell):
            return cell
    return ""


def _as_cells(row: Row) -> Row:
    """Splits a lone cell such as `Capacity: 15`."""
    if len(row.filled) == 1 and (match := _STATEMENT.fullmatch(text_of(row.filled[0]))):
        return Row(row.line, [match[1].strip(), match[2].strip()], is_aligned=False)
    return row


def _column_names(header: Row) -> list[str]:
    """Each of several columns with one heading gets its number, so that it can be named."""
    names = [text_of(cell) or f"column {number}" for number, cell in enumerate(header.cells, 1)]
    counts = Counter(names)
    return [f"{name}#{n}" if counts[name] > 1 else name for n, name in enumerate(names, 1)]
