"""An item table as a problem, with a note on all that was left out or looks wrong."""

import math
from collections.abc import Callable, Iterable

from core.base.decimals import plain
from core.base.sparse import SparseRows
from core.formats.tables import oddities
from core.formats.tables.amounts import DASHES, is_missing
from core.formats.tables.arithmetic import Quantity
from core.formats.tables.cells import SAMPLE_ROWS, Cell, Row, text_of
from core.formats.tables.headings import SERIAL
from core.formats.tables.options import TableOptions
from core.formats.tables.requirements import Requirements, Rule
from core.formats.tables.roles import Roles, copies_in
from core.formats.tables.stated import COUNT
from core.formats.tables.table import Table
from core.formats.text.names import unique
from core.model.problem import Problem


def problem_of(
    table: Table, options: TableOptions, own_rules: Callable[[Table], Iterable[Rule]] = lambda _: ()
) -> Problem:
    """`own_rules` gives the limits that a format states apart from its table."""
    roles = Roles(table, options)
    objective = roles.objective
    if left_out := _without_value(table, roles):
        is_empty = all(any(row[c] == "" for c in objective.columns) for row in left_out)
        lack = f"an empty cell in {objective.text}" if is_empty else "a missing number"
        table.leave_out(left_out, f"for {lack}")
    if not table.items:
        raise table.error(f"no item has a number for {objective.text}", table.header)
    limited = sorted({*roles.lower, *roles.upper})
    used = {*objective.columns, *limited, *([] if roles.copies is None else [roles.copies])}
    used |= roles.ranking
    name_column = _name_column(table, used)
    names, texts = _names(table, name_column), dict.fromkeys(options.require)
    requirements = Requirements(table, names)
    table.skipped = requirements.skipped(texts)
    copies = _copies(table, options, roles.copies)
    table.skipped |= {row.line for row, most in zip(table.items, copies, strict=True) if not most}
    limits = [_limit(table, roles, column) for column in limited]
    own = list(own_rules(table))
    rules = limits + own + [rule for text in texts for rule in requirements.rules(text, copies)]
    profits = [objective.of(row) for row in table.items]
    then = [(sense, [*map(goal.of, table.items)], goal.text) for sense, goal in roles.goals]
    named = set() if name_column is None else {name_column}
    oddities.note_unused(table, roles, used | requirements.used | named)
    oddities.note_spellings(table, (used | requirements.used) & set(table.numeric))
    oddities.note_odd_costs(table, limits, copies)
    if not roles.maximise:
        oddities.note_free_items(table, objective.text, profits)
    with table.source.blamed():
        return Problem(
            profits,
            SparseRows.from_terms([rule.rates for rule in rules], len(profits)),
            [rule.upper for rule in rules],
            row_lower=[rule.lower for rule in rules],
            maximise=roles.maximise,
            upper=copies,
            row_tables={
                (row, item): dict.fromkeys(range(1, int(copies[item]) + 1), 1)
                for row, rule in enumerate(rules)
                for item in rule.once
            },
            then=then,
            names=names,
            row_names=unique(rule.name for rule in rules),
            name=table.source.name,
            table={
                "columns": [table.columns[column] for column in table.filled],
                "rows": _kept_rows(table, used),
                "objective": objective.text,
                "limits": len(limits) + len(own),
                "requirements": [" ".join(text.split()) for text in texts],
            },
        )


def _without_value(table: Table, roles: Roles) -> list[Row]:
    """The items with no number for the value, or with none at all where some are needed."""
    measures = [c for c in roles.measures if c in roles.in_use or table.keys[c] not in SERIAL]
    is_needed = len(measures) > 1 and bool(roles.in_use)

    def lacks_value(row: Row) -> bool:
        if is_needed and all(is_missing(row[column]) for column in measures):
            return True
        # A dash for a cost, beside other numbers, may as well mean that the item is free.
        cells = (row[column] for column in roles.objective.columns)
        return any(is_missing(cell) and (roles.maximise or cell not in DASHES) for cell in cells)

    return [*filter(lacks_value, table.items)]


def _name_column(table: Table, used: set[int]) -> int | None:
    if table.grid.has_index and 0 not in used:
        return 0
    worded = sorted({*table.filled}.difference(table.numeric).union(table.units))
    top = table.items[:SAMPLE_ROWS]
    kinds = {
        c: len({row[c] for row in top if not is_missing(row[c])}) for c in worded if c not in used
    }
    texts = [c for c, count in kinds.items() if count and (top[0][c] != "" or 2 * count > len(top))]
    # A column that sorts the items into a few kinds yields to one that tells them apart.
    most = max((kinds[column] for column in texts), default=0)
    labels = set(table.labels)
    labelled = [column for column in texts if column in labels]
    # So does one that says None or NA for some items.
    gappy = [c for c in texts if kinds[c] < most and any(r[c] and is_missing(r[c]) for r in top)]
    texts.sort(key=lambda c: (c in table.units, 3 * kinds[c] < 2 * most or c in gappy))
    numbered = sorted(labels.intersection(table.numeric))
    return next((column for column in labelled + texts + numbered if column not in used), None)


def _names(table: Table, column: int | None) -> list[str]:
    given = ("" if column is None else text_of(row[column]) for row in table.items)
    return unique(name or f"x{number}" for number, name in enumerate(given, 1))


def _copies(table: Table, options: TableOptions, column: int | None) -> list[float]:
    def of(row: Row, column: int) -> float:
        if copies_in(text_of(row[column])) == math.inf:
            return math.inf
        copies = Quantity.of_column(table, column).of(row)
        if copies < 0 or not copies.is_integer():
            raise table.error(f"copies must be a whole number from 0 up, not {plain(copies)}", row)
        return copies

    if column is None:
        return [copies_in(options.copies or "1") or 0] * len(table.items)
    return [of(row, column) for row in table.items]


def _limit(table: Table, roles: Roles, column: int) -> Rule:
    rates = (
        [1.0] * len(table.items)
        if column == COUNT
        else map(Quantity.of_column(table, column).of, table.items)
    )
    return Rule(
        roles.name(column),
        dict(enumerate(rates)),
        roles.lower.get(column, -math.inf),
        roles.upper.get(column, math.inf),
    )


def _kept_rows(table: Table, used: set[int]) -> list[list[Cell]]:
    """The table as it travels with the problem: numbers as numbers, and the rest as text."""
    numbers = used | (set(table.numeric) - set(table.labels))
    return [
        [table.number_or_text(row[c]) if c in numbers else row[c] for c in table.filled]
        for row in table.items
    ]
