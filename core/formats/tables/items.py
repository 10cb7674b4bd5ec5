"""An item table as a problem, with a note on all that was left out or looks wrong."""

import math

import numpy as np

from core.base.decimals import plain
from core.base.sparse import SparseRows
from core.formats.tables import headings
from core.formats.tables.cells import SAMPLE_ROWS, Cell, Row, text_of
from core.formats.tables.options import Options
from core.formats.tables.requirements import Requirements, Rule
from core.formats.tables.roles import Roles, copies_in
from core.formats.tables.stated import COUNT
from core.formats.tables.table import Table
from core.formats.text.names import unique
from core.formats.text.source import listed
from core.model.problem import Problem


def problem_of(table: Table, options: Options) -> Problem:
    roles = Roles(table, options)
    objective = roles.objective
    left_out = [row for row in table.items if any(row[c] == "" for c in objective.columns)]
    if left_out:
        table.leave_out(left_out, f"for an empty cell in {objective.text}")
    if not table.items:
        raise table.error(f"no item has a number for {objective.text}", table.header)
    limited = sorted({*roles.lower, *roles.upper})
    used = {*objective.columns, *limited, *([] if roles.copies is None else [roles.copies])}
    name_column = _name_column(table, used)
    names, copies = _names(table, name_column), _copies(table, options, roles.copies)
    limits = [_limit(table, roles, column) for column in limited]
    requirements, texts = (
        Requirements(table, names, copies, left_out),
        dict.fromkeys(options.require),
    )
    rules = limits + [rule for text in texts for rule in requirements.rules(text)]
    profits = [objective.of(row) for row in table.items]
    _note_unused(table, roles, used | requirements.used | {name_column})
    _note_odd_numbers(table, roles, limited, limits, copies, profits)
    with table.source.blamed():
        return Problem(
            profits,
            _matrix(rules, len(profits)),
            [rule.upper for rule in rules],
            row_lower=[rule.lower for rule in rules],
            maximise=roles.maximise,
            upper=copies,
            row_tables={
                (row, item): dict.fromkeys(range(1, int(copies[item]) + 1), 1)
                for row, rule in enumerate(rules)
                for item in rule.once
            },
            names=names,
            row_names=unique(rule.name for rule in rules),
            name=table.source.name,
            table={
                "columns": [table.columns[column] for column in table.filled],
                "rows": _kept_rows(table, used),
                "objective": objective.text,
                "limits": len(limits),
                "requirements": [" ".join(text.split()) for text in texts],
            },
        )


def _name_column(table: Table, used: set[int]) -> int | None:
    if table.grid.has_index and 0 not in used:
        return 0
    texts = [c for c in table.filled if c not in table.numeric and table.items[0][c] != ""]
    labelled = [column for column in texts if column in table.labels]
    numbered = [column for column in table.labels if column in table.numeric]
    return next((column for column in labelled + texts + numbered if column not in used), None)


def _names(table: Table, column: int | None) -> list[str]:
    given = ("" if column is None else text_of(row[column]) for row in table.items)
    return unique(name or f"x{number}" for number, name in enumerate(given, 1))


def _copies(table: Table, options: Options, column: int | None) -> list[float]:
    def of(row: Row, column: int) -> float:
        if copies_in(text_of(row[column])) == math.inf:
            return math.inf
        copies = table.amount(row, column)
        if copies < 0 or not copies.is_integer():
            raise table.error(f"copies must be a whole number from 0 up, not {plain(copies)}", row)
        return copies

    if column is None:
        return [copies_in(options.copies or "1") or 0] * len(table.items)
    return [of(row, column) for row in table.items]


def _limit(table: Table, roles: Roles, column: int) -> Rule:
    rates = [1.0] * len(table.items) if column == COUNT else table.amounts(column)
    return Rule(
        "count" if column == COUNT else table.columns[column],
        dict(enumerate(rates)),
        roles.lower.get(column, -math.inf),
        roles.upper.get(column, math.inf),
    )


def _matrix(rules: list[Rule], items: int) -> SparseRows:
    rows = np.repeat(np.arange(len(rules)), [len(rule.rates) for rule in rules])
    columns = np.fromiter((item for rule in rules for item in rule.rates), np.int64)
    values = np.fromiter((rate for rule in rules for rate in rule.rates.values()), np.float64)
    return SparseRows.from_entries(rows, columns, values, (len(rules), items))


def _kept_rows(table: Table, used: set[int]) -> list[list[Cell]]:
    """The table as it travels with the problem: numbers as numbers, and the rest as text."""
    numbers = used | (set(table.numeric) - set(table.labels))
    return [
        [table.number_or_text(row[c]) if c in numbers else row[c] for c in table.filled]
        for row in table.items
    ]


def _note_unused(table: Table, roles: Roles, used: set[int | None]) -> None:
    unused = [c for c in table.filled if c not in used and c not in roles.holders]
    if measures := [table.columns[column] for column in unused if column in roles.measures]:
        table.source.note(f"columns without a limit, left out: {listed(measures)}")
    if others := [table.columns[column] for column in unused if column not in roles.measures]:
        table.source.note(f"other columns left out: {listed(others)}")
    stock = headings.QUANTITY | {"available"}
    for column in unused if roles.copies is None else ():
        if column in roles.measures and headings.mentions(table.header[column], stock):
            table.source.note(
                f"--copies {table.columns[column]!r} would let each item be taken so often"
            )


def _note_odd_numbers(
    table: Table,
    roles: Roles,
    columns: list[int],
    limits: list[Rule],
    copies: list[float],
    profits: list[float],
) -> None:
    note, free, idle = table.source.note, dict[str, list[Row]](), list[str]()
    for limit in (limit for limit in limits if limit.upper < math.inf):
        rates = limit.rates.values()
        most = sum(rate * count for rate, count in zip(rates, copies, strict=True) if rate > 0)
        if most <= limit.upper:
            reason = (
                "its numbers are negative, and a cost must be above 0 to count"
                if not most and any(rates)
                else f"all the items together use {plain(float(f'{most:.12g}'))}"
            )
            idle.append(f"{limit.name} <= {plain(float(limit.upper))} cannot bind: {reason}")
        elif not set(rates) <= {0, 1} and (
            rows := [row for row, rate in zip(table.items, rates, strict=True) if rate <= 0]
        ):
            free[limit.name] = rows
    if not roles.maximise and (
        rows := [row for row, cost in zip(table.items, profits, strict=True) if cost <= 0]
    ):
        free[roles.objective.text] = rows
    for text in idle[:5]:
        note(f"the limit {text}")
    for name, rows in list(free.items())[:5]:
        note(f"{name} is 0 or less, which may be a fault in the data, in {table.places(rows)}")
    for column in (c for c in {*columns, *roles.objective.columns} if c != COUNT):
        shares = {
            text_of(row[column]).endswith("%")
            for row in table.items[:SAMPLE_ROWS]
            if text_of(row[column]) != "0"
        }
        if len(shares) > 1:
            note(
                f"only some cells of {table.columns[column]} have a % sign; 5% is 0.05, and 5 is 5"
            )
