"""The error for a table whose roles are unclear, with options that would make sense."""

import math
from contextlib import suppress
from dataclasses import replace

from core.base.decimals import plain
from core.base.errors import InputError
from core.base.words import listed
from core.formats.tables import headings
from core.formats.tables.amounts import is_missing
from core.formats.tables.cells import text_of
from core.formats.tables.headings import MONEY, WEIGHT, Words, is_named_in, mentions
from core.formats.tables.options import TableOptions, UnclearTable, command_line
from core.formats.tables.requirements import columns_in
from core.formats.tables.table import Table
from core.formats.text.source import SourceFile, quoted

_PREVIEW_ROWS = 20


def unclear(table: Table, cause: str, settled: TableOptions, measures: list[int]) -> UnclearTable:
    totals = _totals(table, measures)
    options = _Guesses(table, settled, totals).completed()
    columns = tuple(table.columns[column] for column in table.filled)
    message = f"{cause}. The columns are {listed([*map(quoted, columns)], 30)}"
    shown = replace(options, value="COLUMN") if options.objective is None else options
    if not (options.limits or options.require or table.limit_rows):
        shown = replace(shown, require=("count = 2",))
    if isinstance(table.source, SourceFile):
        example = command_line(table.source.path, **shown.keywords())
    else:
        example = ", ".join(f"{key}={value!r}" for key, value in shown.keywords().items())
    return UnclearTable(
        str(table.error(f"{message}. For example: {example}", table.header)),
        cause=cause,
        columns=columns,
        numeric=tuple(table.columns[column] for column in totals),
        preview=tuple(
            tuple(text_of(row[c]) for c in table.filled) for row in table.items[:_PREVIEW_ROWS]
        ),
        items=len(table.items),
        totals={table.columns[column]: total for column, total in totals.items()},
        sheets=table.grid.sheets,
        suggestion=options.keywords(),
    )


def _totals(table: Table, measures: list[int]) -> dict[int, float]:
    totals = {}
    for column in measures:
        with suppress(InputError):
            filled = (row for row in table.items if not is_missing(row[column]))
            totals[column] = math.fsum(table.amount(row, column) for row in filled)
    return totals


class _Guesses:
    """It never offers to maximise a cost, or to limit a year."""

    def __init__(self, table: Table, settled: TableOptions, totals: dict[int, float]) -> None:
        self._table, self._settled, self._totals = table, settled, totals
        asked, required = (
            settled.about_columns,
            set[int]().union(*columns_in(table, settled.require)),
        )
        self._free = [
            c for c in totals if c not in required and not is_named_in(asked, table.columns[c])
        ]
        self._values = self._called(headings.VALUE) + self._called(headings.LIKELY_VALUE)
        costs = self._called(MONEY | WEIGHT) + self._called(headings.LIKELY_WEIGHT)
        self._costs = [column for column in costs if column not in self._values]
        taken = self._values + costs + self._called(headings.IDENTIFIER)
        meaningless = headings.SERIAL | headings.DECISION | headings.QUANTITY
        self._others = [
            c for c in self._free if c not in taken and table.keys[c] not in meaningless
        ]

    def completed(self) -> TableOptions:
        options = self._settled if self._settled.objective is not None else self._with_objective()
        has_limits = options.limits or options.require or self._table.limit_rows
        return options if has_limits else self._with_limit(options)

    def _called(self, words: Words) -> list[int]:
        return [column for column in self._free if mentions(self._table.header[column], words)]

    def _with_objective(self) -> TableOptions:
        table, settled = self._table, self._settled
        rows = [limit.row for limit in table.limit_rows if limit.row.is_aligned]
        unlimited = [column for column in self._free if all(row[column] == "" for row in rows)]
        has_needs = any(">=" in text or "≥" in text for text in settled.require) or any(
            mentions(limit.label, headings.MINIMUM | headings.LOWER) for limit in table.limit_rows
        )
        cheapest = [column for column in self._called(MONEY) + self._costs if column in unlimited]
        if has_needs and cheapest and not self._values:
            return replace(settled, minimise=table.columns[cheapest[0]])
        # Beside a weight, a price is what the packed goods are worth.
        is_packed = any(mentions(table.header[column], WEIGHT - MONEY) for column in self._totals)
        prices = self._called(frozenset({"price"})) if is_packed else []
        values = self._values + prices + [c for c in self._others if c in unlimited]
        return replace(settled, value=table.columns[values[0]]) if values else settled

    def _with_limit(self, options: TableOptions) -> TableOptions:
        table, is_maximum = self._table, options.minimise is None
        columns = self._costs + self._others[::-1] if is_maximum else self._values + self._others
        for column in columns:
            name, half = table.columns[column], float(f"{self._totals[column] / 2:.2g}")
            has_gaps = any(is_missing(row[column]) for row in table.items)
            if name != options.objective and half > 0 and not has_gaps:
                if is_maximum:
                    return replace(options, limits=((name, half),))
                return replace(options, require=(f"{name} >= {plain(half)}",))
        return options
