"""An item table as a knapsack: which column is the value, and which are limited."""

import shlex
import unicodedata
from collections.abc import Mapping, Sequence

from core.errors import InputError
from core.formats.amounts import amount, decimal_mark, is_amount
from core.formats.names import unique
from core.formats.source import FileError, Source, quoted
from core.formats.table import CAPACITY_WORDS, VALUE_WORDS, WEIGHT_WORDS, Table, key_of, text_of
from core.problem import Problem

_NAME_WORDS = ("name", "item", "item name", "label", "project", "id", "item id", "index", "no", "")

Limits = Mapping[str, float] | Sequence[str]


def limit_pairs(limits: Limits) -> list[tuple[str, float]]:
    """From a mapping, or from words such as "Weight=16"."""
    if isinstance(limits, Mapping):
        return list(limits.items())
    pairs = []
    for word in limits:
        column, equals, text = word.rpartition("=")
        if not equals or not is_amount(text.strip()):
            raise InputError(f"--limit needs COLUMN=AMOUNT, as in Weight=16, not {quoted(word)}")
        pairs.append((column.removesuffix("<"), amount(text.strip(), decimal_mark([text], "."))))
    return pairs


def read_items(source: Source, value: str | None = None, limits: Limits = ()) -> list[Problem]:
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
        labels = [column for column in everything if self._keys[column] in _NAME_WORDS]
        self._measures = [c for c in numeric if c not in self._holders and c not in labels]
        self.capacities = {self._find(name): most for name, most in limits}
        self.value = self._obvious_value() if value is None else self._find(value)
        self._weights = [column for column in self._measures if column != self.value]
        self.capacities = self._stated_capacities() | self.capacities
        if not self.capacities:
            raise self._unclear("no column has a limit")
        texts = [c for c in everything if c not in numeric and table.items[0][c] != ""]
        used = {self.value, *self.capacities}
        candidates = [c for c in texts if c in labels] + texts + [c for c in labels if c in numeric]
        self.name = next((column for column in candidates if column not in used), None)
        if unused := [table.columns[c] for c in self._weights if c not in self.capacities]:
            table.source.notes.append(f"columns without a limit: {', '.join(unused[:10])}")

    def _find(self, name: str) -> int:
        columns, wanted = self.table.columns, unicodedata.normalize("NFC", name.strip())
        for found in (
            [c for c, column in enumerate(columns) if column == wanted],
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
            self.table.source.notes.append(f"maximising {self.table.columns[found[0]]}")
        return found[0]

    def _holds_a_capacity(self, column: int) -> bool:
        """Called so, and with one number in it, given once or in every row."""
        if not self._called(CAPACITY_WORDS, [column]):
            return False
        return len({row[column] for row in self.table.items} - {""}) == 1

    def _stated_capacities(self) -> dict[int, float]:
        table, stated = self.table, dict[int, float]()
        for row in table.capacity_rows:
            filled = [column for column, cell in enumerate(row.cells) if is_amount(cell)]
            if row.line > table.header.line and set(filled) <= set(self._weights):
                stated |= {column: table.amount(row, column) for column in filled}
            elif len(filled) == 1:
                stated |= dict.fromkeys(self._limited_by(""), table.amount(row, filled[0]))
            else:
                cause = "this row looks like the capacities, but does not match the limited columns"
                raise table.source.error(cause, row.line)
        for holder in self._holders:
            row = next(row for row in table.items if row[holder] != "")
            stated |= dict.fromkeys(self._limited_by(self._keys[holder]), table.amount(row, holder))
        return stated

    def _limited_by(self, heading: str) -> list[int]:
        """The one column that a lone capacity is for; none if the user has set the limits."""
        rest = " ".join(word for word in heading.split() if word not in CAPACITY_WORDS)
        named = [column for column in self._weights if self._keys[column] == rest]
        found = named or self._called(WEIGHT_WORDS, self._weights) or self._weights
        if len(found) == 1:
            return found
        if not self.capacities:
            raise self._unclear("it is not clear which column the capacity is for")
        self.table.source.notes.append("the table's own capacity is not used, only --limit")
        return []

    def _unclear(self, cause: str) -> FileError:
        table, measures = self.table, self._measures
        cause += f". The columns are {', '.join(map(quoted, table.columns[:30]))}"
        weights = self._called(WEIGHT_WORDS, measures)
        values = self._called(VALUE_WORDS, measures) or [c for c in measures if c not in weights]
        value = (values or measures or [0])[0]
        if limited := [column for column in weights + measures if column != value]:
            rows = [row for row in table.items if is_amount(row[limited[0]])]
            half = sum(table.amount(row, limited[0]) for row in rows) / 2
            words = ["--value", table.columns[value], "--limit"]
            words.append(f"{table.columns[limited[0]]}={half:.0f}")
            cause += f". For example: {shlex.join(['lextui', table.source.path, *words])}"
        return table.source.error(cause, table.header.line)
