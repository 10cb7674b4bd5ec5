"""The limits that a table states itself, in rows or in columns of their own."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import isclose

from core.formats.tables import headings
from core.formats.tables.amounts import is_like_amount, is_missing
from core.formats.tables.announced import LimitRow
from core.formats.tables.cells import Cell, Row, text_of
from core.formats.tables.headings import CAPACITY, LIMIT, MONEY, Words, words_of
from core.formats.tables.options import STRICT, relation_of
from core.formats.tables.table import Table
from core.formats.text.source import quoted

COUNT = -1  # stands for a column when a limit is on the number of items
_TICKS = headings.DECISION - {"x"}


@dataclass(frozen=True)
class Stated:
    """With several `columns`, or with none of the `relation`, the table leaves it open."""

    row: Row
    columns: tuple[int, ...]
    relation: str | None
    amount: float
    is_strict: bool = False

    @property
    def is_clear(self) -> bool:
        return len(self.columns) == 1 and self.relation is not None


def holds_a_limit(table: Table, column: int) -> bool:
    """Whether a column is called so, and has one number in it, given once or in every row."""
    words = words_of(table.header[column])
    if not words & LIMIT or words & (headings.QUANTITY | headings.USE):
        return False
    cells = [row[column] for row in table.items if not is_missing(row[column])]
    others = [_subject(words_of(table.header[c])) for c in table.numeric if c != column]
    is_specific = words & (CAPACITY | {"limit"}) or (_subject(words) and _subject(words) in others)
    # In every row, a bare Max or Available is how many there are of each item.
    is_on_top = len(cells) == 1 and not is_missing(table.items[0][column])
    return len(set(cells)) == 1 and (is_on_top or bool(is_specific))


class StatedLimits:
    """`measures` are the columns that can be limited, and `value` is the objective's, if one."""

    def __init__(
        self, table: Table, measures: list[int], value: int | None, maximise: bool
    ) -> None:
        self._table, self._measures, self._value, self._maximise = table, measures, value, maximise
        self._weights = [column for column in measures if column != value]

    def all(self, holders: list[int]) -> Iterator[Stated]:
        table = self._table
        for limit in table.limit_rows:
            yield from self._in_row(limit)
        for holder in holders:
            row = next(row for row in table.items if not is_missing(row[holder]))
            label = text_of(table.header[holder])
            lone = Row(row.line, [label], is_aligned=False)
            yield from self._lone(lone, label, _relation(label), table.amount(row, holder))

    def cells(self, holders: list[int]) -> list[Cell]:
        """Those in which the limits are written."""
        table = self._table
        held = [row[holder] for holder in holders for row in table.items]
        return held + [cell for limit in table.limit_rows for cell in limit.row.cells]

    def _in_row(self, limit: LimitRow) -> Iterator[Stated]:
        table, row, filled = self._table, limit.row, self._filled(limit)
        if not filled:
            table.source.note(f"no limit is stated in {table.places([row])}")
        elif filled[1:] or self._is_in_its_column(limit, filled[0]):
            yield from self._in_columns(limit, filled)
        else:
            relation, is_strict = _sense(limit, filled[0])
            for stated in self._lone(row, limit.label, relation, table.lone_amount(row, filled[0])):
                yield replace(stated, is_strict=is_strict)

    def _in_columns(self, limit: LimitRow, filled: list[int]) -> Iterator[Stated]:
        table, row, value = self._table, limit.row, self._value
        unsigned = [column for column in filled if column not in limit.signs]
        ticks = {column for column, key in enumerate(table.keys) if key in _TICKS}
        rules = {
            "stands in the table's columns": row.is_aligned,
            "has numbers only under measures": set(filled) <= set(self._measures),
            "has none under the ticks": ticks.isdisjoint(filled),
            "has no value, as an item would": not filled[1:] or value not in unsigned,
        }
        if not all(rules.values()):
            cause = "this row looks like the capacities, but has numbers outside the limited"
            raise table.error(f"{cause} columns; if it is an item, rename it", row)
        amounts = [table.amount(row, column) for column in filled]
        for column, amount in zip(filled, amounts, strict=True):
            # A column of totals adds up the limits as it does the items' cells.
            is_sum = table.keys[column] in headings.TOTAL and isclose(2 * amount, sum(amounts))
            if not (is_sum and self._adds_up_others(column)):
                relation, is_strict = _sense(limit, column)
                yield Stated(row, (column,), relation, amount, is_strict)

    def _adds_up_others(self, column: int) -> bool:
        table = self._table
        rows = [row for row in table.items if not any(is_missing(row[c]) for c in self._measures)]
        return any(
            all(
                isclose(2 * table.amount(row, column), sum(table.amount(row, c) for c in columns))
                for row in rows
            )
            for columns in (self._measures, self._weights)
        )

    def _filled(self, limit: LimitRow) -> list[int]:
        row = limit.row
        filled = [at for at, cell in enumerate(row.cells) if is_like_amount(cell)]
        if self._value in filled and filled[1:] and not self._table.amount(row, self._value):
            filled.remove(self._value)
        return filled

    def _is_in_its_column(self, limit: LimitRow, column: int) -> bool:
        """In `Weight limit,15` the label names the column, wherever the number stands."""
        table, row, words = self._table, limit.row, words_of(limit.label)
        if not row.is_aligned or row.line < table.header.line or column not in self._measures:
            return False
        if self._named(words) or self._is_about_count(words) or self._is_a_name(words):
            return False
        is_beside_label = column > 0 and row[column - 1] == limit.label
        if column == self._value:
            return not self._maximise and (not is_beside_label or "budget" in words)
        money = self._called(MONEY) if "budget" in words else []
        is_padded = len(row.cells) > column + 1 and not table.grid.is_typed
        return not is_beside_label or not money or column in money or is_padded

    def _lone(self, row: Row, label: str, relation: str | None, amount: float) -> Iterator[Stated]:
        words = words_of(label)
        named = self._named(words)
        is_sense = relation == ("<=" if self._maximise else ">=") and not words & headings.UPPER
        if named == [self._value] and is_sense:
            self._table.source.note(f"left out as the objective's own cell: {quoted(label)}")
        elif named:
            yield Stated(row, tuple(named), relation, amount)
        elif self._is_about_count(words):
            yield Stated(row, (COUNT,), relation, amount)
        else:
            likely = self._likely_columns(words)
            is_below = row.is_aligned and row.line > self._table.header.line
            under = [
                c for c in self._weights if is_below and is_like_amount(row[c]) and c not in likely
            ]
            if relation == "<=" and self._is_a_capacity(words):
                yield Stated(row, (*likely, *under), relation, amount)
            else:
                yield Stated(row, (*under, *likely), None, amount)

    def _likely_columns(self, words: Words) -> list[int]:
        money = self._called(MONEY) if "budget" in words else []
        if "budget" in words and not self._maximise and self._value is not None:
            money.append(self._value)
        return money or self._called(headings.WEIGHT) or self._weights

    def _is_a_capacity(self, words: Words) -> bool:
        """A `Time limit` is not that of a column called Weight."""
        subject, weights = _subject(words), headings.LIKELY_WEIGHT
        is_unmatched = subject <= weights and not self._called(weights)
        return not subject or bool(words & CAPACITY) or is_unmatched

    def _named(self, words: Words) -> list[int]:
        subject, header = _subject(words), self._table.header
        return [c for c in self._measures if subject and _subject(words_of(header[c])) == subject]

    def _is_about_count(self, words: Words) -> bool:
        return bool(_subject(words)) and _subject(words) <= headings.COUNTED

    def _is_a_name(self, words: Words) -> bool:
        """As Max Planck may be, in a row that lacks its value."""
        known = headings.LIKELY_WEIGHT | {"value"}
        return words & LIMIT <= {"max", "min"} and not _subject(words) <= known

    def _called(self, words: Words) -> list[int]:
        """A ratio of two columns, as in Value/Weight, is not what a capacity is for."""
        header = self._table.header
        found = [column for column in self._weights if words_of(header[column]) & words]
        mixed = headings.RATIO | headings.LIKELY_VALUE
        whole = [column for column in found if not words_of(header[column]) & mixed]
        return whole or found


def _subject(words: Words) -> Words:
    return words - LIMIT - headings.FILLER - headings.TOTAL


def _sense(limit: LimitRow, column: int) -> tuple[str | None, bool]:
    """The relation, by the cell's sign or else by the row's label, and whether it is strict."""
    sign = limit.signs.get(column)
    return relation_of(sign) if sign else _relation(limit.label), sign in STRICT


def _relation(label: str) -> str | None:
    words = words_of(label)
    if words & headings.MINIMUM:
        return None if words & headings.MAXIMUM else ">="
    if words & (headings.MAXIMUM | headings.UPPER):
        return "<="
    # "Total required" and "Capital required" may as well be what the chosen items use.
    is_use = words & (headings.TOTAL | headings.LIKELY_WEIGHT)
    return ">=" if words & headings.LOWER and not is_use else None
