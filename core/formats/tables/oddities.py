"""Notes on the columns that a problem leaves out, and on numbers that look like faults."""

import math
import shlex

from core.base.decimals import plain
from core.base.words import listed
from core.formats.tables.amounts import currency_of
from core.formats.tables.cells import SAMPLE_ROWS, text_of
from core.formats.tables.headings import MAXIMUM, QUANTITY, UPPER, words_of
from core.formats.tables.requirements import Rule
from core.formats.tables.roles import Roles
from core.formats.tables.table import Table

_MOST_ALIKE = 5
_STOCK = QUANTITY | UPPER | MAXIMUM | {"in"}


def note_unused(table: Table, roles: Roles, used: set[int]) -> None:
    unused = set(table.filled).difference(used, roles.holders)
    measures, others = (
        sorted(unused.intersection(roles.measures)),
        sorted(unused.difference(roles.measures)),
    )
    for kind, columns in (("columns without a limit", measures), ("other columns", others)):
        if columns:
            table.source.note(f"left out {kind}: {listed([table.columns[c] for c in columns], 30)}")
    for column in measures if roles.copies is None else ():
        if (words := words_of(table.header[column])) and words <= _STOCK:
            option = shlex.join(["--copies", table.columns[column]])
            table.source.note(f"{option} would let each item be taken that many times")


def note_odd_costs(table: Table, limits: list[Rule], copies: list[float]) -> None:
    idle, binding = [], []
    for limit in (limit for limit in limits if limit.upper < math.inf):
        rates = limit.rates.values()
        most = sum(rate * count for rate, count in zip(rates, copies, strict=True) if rate > 0)
        if most > limit.upper:
            binding.append(limit)
            continue
        reason = f"all the items together use {most:.12g}"
        if not most and any(rates):
            reason = "its numbers are negative, and a cost must be above 0 to count"
        idle.append(f"the limit {limit.name} <= {plain(limit.upper)} cannot bind: {reason}")
    for text in idle[:_MOST_ALIKE]:
        table.source.note(text)
    # A column of 0 and 1 only marks the items of some kind.
    costs = [limit for limit in binding if set(limit.rates.values()) != {0, 1}]
    for limit in [limit for limit in costs if min(limit.rates.values()) <= 0][:_MOST_ALIKE]:
        note_free_items(table, limit.name, list(limit.rates.values()))


def note_free_items(table: Table, name: str, costs: list[float]) -> None:
    if rows := [
        row
        for row, cost in zip(table.items, costs, strict=True)
        if cost <= 0 and row.line not in table.skipped
    ]:
        places = table.places(rows)
        table.source.note(f"{name} is 0 or less, which may be a fault in the data, in {places}")


def note_spellings(table: Table, columns: set[int]) -> None:
    for column in sorted(columns):
        name, cells = table.columns[column], [row[column] for row in table.items[:SAMPLE_ROWS]]
        if len(signs := sorted(set(map(currency_of, cells)) - {""})) > 1:
            table.source.note(f"{name} mixes {listed(signs)}, which are not converted")
        if len({text.endswith("%") for text in map(text_of, cells) if text.strip("0")}) > 1:
            table.source.note(f"only some cells of {name} have a % sign; 5% is 0.05, and 5 is 5")
        if unit := table.units.get(column):
            table.source.note(f"{name} is counted in {unit!r}, and so are its limits")
