"""An item table as a knapsack: which column is the value, and which are limited."""

import shlex
import unicodedata
from collections.abc import Mapping, Sequence

from core.base.decimals import plain
from core.base.errors import InputError
from core.formats.tables.amounts import amount, decimal_mark, is_amount
from core.formats.tables.cells import Row, text_of
from core.formats.tables.headings import (
    CAPACITY_WORDS,
    NAME_WORDS,
    VALUE_WORDS,
    WEIGHT_WORDS,
    key_of,
)
from core.formats.tables.table import Table, label_of
from core.formats.text.names import unique
from core.formats.text.source import FileError, SourceFile, quoted
from core.model.problem import Problem

Limits = Mapping[str, float] | Sequence[str]


def limit_pairs(limits: Limits) -> list[tuple[str, float]]:
    """From a mapping, or from words such as "Weight=16"."""
    if isinstance(limits, Mapping):
        return list(limits.items())
    pairs = []
    for word in limits:
        column, equals, text = word.rpartition("=")
        if column.endswith(">"):
            raise InputError(f"--limit sets the most that a column may add up to: {quoted(word)}")
        if not equals or not is_amount(text.strip()):
            raise InputError(f"--limit needs COLUMN=AMOUNT, as in Weight=16, not {quoted(word)}")
        pairs.append((column.removesuffix("<"), amount(text.strip(), decimal_mark([text], "."))))
    return pairs


def read_items(source: SourceFile, value: str | None = None, limits: Limits = ()) -> list[Problem]:
    roles = _Roles(Table(source), value, limit_pairs(limits))
    table, columns = roles.table, sorted(roles.capacities)
    names = None
    if roles.name is not None:
        given = (text_of(row[roles.name]) for row in table.items)
        names = unique(name or f"x{number}" for number, name in enumerate(given, 1))
    with source.blamed():
        problem = Problem(
            table.amounts(roles.value),
            [table.amounts(column) for column in columns],
            [roles.capacities[column] for column in columns],
            names=names,
            row_names=[table.columns[column] for column in columns],
            name=source.name,
        )
    return [problem]


class _Roles:
    def __init__(self, table: Table, value: str | None, limits: list[tuple[str, float]]) -> None:
        self.table, self._keys = table, [key_of(cell) for cell in table.header.cells]
        everything = range(len(self._keys))
        numeric = [column for column in everything if table.is_numeric(column)]
        self._holders = [column for column in numeric if self._holds_a_capacity(column)]
        labels = [column for column in everything if self._keys[column] in NAME_WORDS]
        self._measures = [c for c in numeric if c not in self._holders and c not in labels]
        self.capacities: dict[int, float] = {}
        self.value = -1
        for name, most in limits:
            self.capacities[self._find(name)] = most
        self.value = self._obvious_value() if value is None else self._find(value)
        self._weights = [column for column in self._measures if column != self.value]
        for column, most in self._stated_capacities().items():
            if column not in self.capacities:
                self.capacities[column] = most
                table.source.note(f"the table limits {table.columns[column]} to {plain(most)}")
        if not self.capacities:
            raise self._unclear("no column has a limit")
        texts = [c for c in everything if c not in numeric and table.items[0][c] != ""]
        used = {self.value, *self.capacities}
        candidates = [c for c in texts if c in labels] + texts + [c for c in labels if c in numeric]
        self.name = next((column for column in candidates if column not in used), None)
        if unused := [table.columns[c] for c in self._weights if c not in self.capacities]:
            table.source.note(f"columns without a limit: {', '.join(unused[:10])}")

    def _find(self, name: str) -> int:
        columns, wanted = self.table.columns, unicodedata.normalize("NFC", name.strip())
        for found in (
            [c for c, column in enumerate(columns) if column == name],
            [c for c, column in enumerate(columns) if column.casefold() == wanted.casefold()],
            [c for c, key in enumerate(self._keys) if key == key_of(wanted)],
        ):
            if len(found) == 1:
                return found[0]
            if found:
                raise self._unclear(f"{len(found)} columns are called {quoted(name)}")
        raise self._unclear(f"there is no column {quoted(name)}")

    def _called(self, words: Sequence[str], columns: list[int]) -> list[int]:
        return [column for column in columns if set(self._keys[column].split()) & set(words)]

    def _obvious_value(self) -> int:
        free = [column for column in self._measures if column not in self.capacities]
        exact = [column for column in free if self._keys[column] in VALUE_WORDS]
        found = exact or self._called(VALUE_WORDS, free) or (free if self.capacities else [])
        if len(found) != 1:
            raise self._unclear("it is not clear which column to maximise")
        if not exact:
            self.table.source.note(f"maximising {self.table.columns[found[0]]}")
        return found[0]

    def _holds_a_capacity(self, column: int) -> bool:
        """Called so, and with one number in it, given once or in every row."""
        if not self._called(CAPACITY_WORDS, [column]):
            return False
        cells = [row[column] for row in self.table.items if row[column] != ""]
        if len(cells) > 1 and self._keys[column] in ("max", "maximum", "available"):
            return False  # In every row, that is how many there are of each item.
        return len(set(cells)) == 1

    def _stated_capacities(self) -> dict[int, float]:
        table, stated = self.table, dict[int, float]()
        for row in table.capacity_rows:
            stated |= self._capacities_in(row)
        for holder in self._holders:
            row = next(row for row in table.items if row[holder] != "")
            stated |= dict.fromkeys(self._limited_by(self._keys[holder]), table.amount(row, holder))
        return stated

    def _capacities_in(self, row: Row) -> dict[int, float]:
        table, label = self.table, key_of(label_of(row))
        filled = [column for column, cell in enumerate(row.cells) if is_amount(cell)]
        if self.value in filled and filled[1:] and not table.amount(row, self.value):
            filled.remove(self.value)
        # In `Weight limit,15` the label names the column, wherever the number stands.
        is_named = len(filled) == 1 and self._named_in(label)
        is_aligned = row.is_aligned and row.line > table.header.line and not is_named
        if is_aligned and set(filled) <= set(self._weights):
            return {column: table.amount(row, column) for column in filled}
        if len(filled) == 1:
            return dict.fromkeys(self._limited_by(label), table.amount(row, filled[0]))
        if row.line < table.header.line and set(filled) <= set(self._weights):
            return {column: table.amount(row, column) for column in filled}
        cause = "this row looks like the capacities, but has numbers outside the limited columns"
        raise table.source.error(f"{cause}; if it is an item, rename it", row.line)

    def _named_in(self, heading: str) -> list[int]:
        rest = " ".join(word for word in heading.split() if word not in CAPACITY_WORDS)
        return [column for column in self._weights if self._keys[column] == rest]

    def _limited_by(self, heading: str) -> list[int]:
        """The one column that a lone capacity is for; none if the user has set the limits."""
        found = self._named_in(heading) or self._called(WEIGHT_WORDS, self._weights)
        found = found or self._weights
        if len(found) == 1:
            return found
        if not self.capacities:
            raise self._unclear("it is not clear which column the capacity is for")
        self.table.source.note("the table's own capacity is not used, only --limit")
        return []

    def _unclear(self, cause: str) -> FileError:
        table = self.table
        cause += f". The columns are {', '.join(map(quoted, table.columns[:30]))}"
        if options := self._example():
            cause += f". For example: {shlex.join(['lextui', table.source.path, *options])}"
        return table.source.error(cause, table.header.line)

    def _example(self) -> list[str]:
        """Options that work. They keep what is settled, and guess the rest."""
        table = self.table
        whole = [c for c in self._measures if all(is_amount(row[c]) for row in table.items)]
        free = [column for column in whole if column not in self.capacities]
        weights = self._called(WEIGHT_WORDS, free)
        values = self._called(VALUE_WORDS, free) + [c for c in free if c not in weights] + free
        value = self.value if self.value >= 0 else next(iter(values), None)
        limits = self.capacities
        if not limits and (others := [column for column in weights + free if column != value]):
            limits = {others[0]: round(sum(table.amounts(others[0])) / 2)}
        if value is None or not limits:
            return []
        options = ["--value", table.columns[value]]
        for column, most in limits.items():
            options += ["--limit", f"{table.columns[column]}={plain(float(most))}"]
        return options
