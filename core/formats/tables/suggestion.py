"""The error for a table whose roles are unclear, with options that would make sense."""

import math
from contextlib import suppress
from dataclasses import replace

from core.base.decimals import plain
from core.base.errors import InputError
from core.formats.tables import headings
from core.formats.tables.cells import text_of
from core.formats.tables.headings import Words, is_named_in, mentions, words_of
from core.formats.tables.options import Options, UnclearTable, command_line
from core.formats.tables.table import Table
from core.formats.text.source import SourceFile, listed, quoted

_PREVIEW_ROWS = 20


def unclear(table: Table, cause: str, settled: Options, measures: list[int]) -> UnclearTable:
    totals = _totals(table, measures)
    options = _completed(table, settled, totals)
    message = (
        f"{cause}. The columns are {listed([quoted(table.columns[c]) for c in table.filled], 30)}"
    )
    shown = replace(options, value="COLUMN") if options.objective is None else options
    if not (options.limits or options.require or table.limit_rows):
        shown = replace(
            shown, require=("count <= 3" if options.minimise is None else "count >= 3",)
        )
    if isinstance(table.source, SourceFile):
        example = command_line(table.source.path, **shown.keywords())
    else:
        example = ", ".join(f"{key}={value!r}" for key, value in shown.keywords().items())
    return UnclearTable(
        str(table.error(f"{message}. For example: {example}", table.header)),
        cause=cause,
        columns=tuple(table.columns[column] for column in table.filled),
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
            filled = (row for row in table.items if row[column] != "")
            totals[column] = math.fsum(table.amount(row, column) for row in filled)
    return totals


def _completed(table: Table, settled: Options, totals: dict[int, float]) -> Options:
    """Keeps what is settled. It never offers to maximise a cost, or to limit a year."""

    def called(words: Words, columns: list[int]) -> list[int]:
        return [column for column in columns if mentions(table.header[column], words)]

    asked = settled.about_columns
    free = [column for column in totals if not is_named_in(asked, table.columns[column])]
    rows = [limit.row for limit in table.limit_rows if limit.row.is_aligned]
    unlimited = [column for column in free if all(row[column] == "" for row in rows)]
    values = called(headings.VALUE, free) + called(headings.LIKELY_VALUE, free)
    costs = [c for c in called(headings.LIKELY_WEIGHT, free) if c not in values]
    costs.sort(
        key=lambda column: not mentions(table.header[column], headings.MONEY | headings.WEIGHT)
    )
    meaningless = [
        c
        for c in free
        if table.keys[c] in headings.SERIAL | headings.DECISION | headings.QUANTITY
        or mentions(table.header[c], words_of("id rank"))
    ]
    neutral = [c for c in free if c not in values + costs + meaningless]
    options = settled
    if settled.objective is None:
        money = called(headings.MONEY, costs)
        is_packed = any(mentions(table.header[c], headings.WEIGHT - headings.MONEY) for c in totals)
        prices = [
            c
            for c in money
            if is_packed and not mentions(table.header[c], headings.OUTLAY | {"cost"})
        ]
        needs_some = any(">=" in text or "≥" in text for text in settled.require) or any(
            mentions(limit.label, headings.MINIMUM | headings.LOWER) for limit in table.limit_rows
        )
        cheapest = [column for column in money + costs if column in unlimited] if needs_some else []
        if value := values + ([] if cheapest else prices + [c for c in neutral if c in unlimited]):
            options = replace(options, value=table.columns[value[0]])
        elif cheapest:
            options = replace(options, minimise=table.columns[cheapest[0]])
    if options.limits or options.require or table.limit_rows:
        return options
    candidates = costs + neutral[::-1] if options.minimise is None else values + neutral
    for column in candidates:
        has_gaps = any(row[column] == "" for row in table.items)
        if table.columns[column] != options.objective and not has_gaps and totals[column] > 0:
            name, half = table.columns[column], float(f"{totals[column] / 2:.2g}")
            if options.minimise is None:
                return replace(options, limits=((name, half),))
            return replace(options, require=(f"{name} >= {plain(half)}",))
    return options
