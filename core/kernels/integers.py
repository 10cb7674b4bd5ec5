"""A 0-1 form as bounded integers: presolved, or with each variable's bits made one column."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.base.sparse import SparseRows, runs, starts_of
from core.encoding import BinaryForm
from core.encoding.plan import plan_for
from core.encoding.presolve import presolve
from core.encoding.presolve.draft import FREE
from core.encoding.rows import Rows
from core.kernels.nonzeros import Nonzeros, both_ways

NO_COLUMN = NO_GROUP = -1


@dataclass(frozen=True, eq=False)
class IntegerProgram:
    """Maximise `offset + profits @ z`: `lower <= rows @ z <= upper`, whole `0 <= z <= widths`.

    It holds every feasible point of the form. Item i is bit `shifts[i]` of column `columns[i]`,
    or has the value `fixed[i]` if it has no column.
    """

    profits: np.ndarray  # int64[size]
    rows: SparseRows
    lower: np.ndarray  # int64[rows]
    upper: np.ndarray  # int64[rows]
    widths: np.ndarray  # int64[size]
    offset: int
    impossible: bool
    columns: np.ndarray  # int64[items]
    shifts: np.ndarray  # int64[items]
    fixed: np.ndarray  # int8[items]

    @property
    def size(self) -> int:
        return len(self.profits)

    def bits(self, point: np.ndarray) -> np.ndarray:
        bits, items = self.fixed.copy(), self.items
        bits[items] = point[self.columns[items]] >> self.shifts[items] & 1
        return bits

    def point(self, bits: np.ndarray) -> np.ndarray:
        """Also takes an LP's fractions."""
        point = np.zeros(self.size, np.result_type(bits, np.int64))
        items = self.items
        np.add.at(point, self.columns[items], bits[items] * (1 << self.shifts[items]))
        return point

    def score(self, point: np.ndarray) -> int:
        return self.offset + int(self.profits @ point)

    def broken_rows(self, point: np.ndarray) -> np.ndarray:
        activity = self.rows @ point
        return (activity < self.lower) | (activity > self.upper)

    @cached_property
    def items(self) -> np.ndarray:
        """Those that have a column."""
        return np.flatnonzero(self.columns != NO_COLUMN)

    @cached_property
    def units(self) -> np.ndarray:
        """The item of each column's lowest bit."""
        return self.items[self.shifts[self.items] == 0]

    @cached_property
    def activity_range(self) -> tuple[np.ndarray, np.ndarray]:
        rows = self.rows
        return rows.with_values(rows.values * self.widths[rows.columns]).activity_range()

    @cached_property
    def swings(self) -> np.ndarray:
        """The most that one column can move each row."""
        rows = self.rows
        return rows.reduce(np.maximum, np.abs(rows.values) * self.widths[rows.columns])

    @cached_property
    def nonzeros(self) -> tuple[Nonzeros, Nonzeros]:
        return both_ways(self.rows)

    @cached_property
    def groups(self) -> np.ndarray:
        """For each 0-1 column, a row that allows at most one of its columns, or NO_GROUP.

        These rows share no column. Where two do, one that needs exactly one wins, else the longer.
        """
        rows, groups = self.rows, np.full(self.size, NO_GROUP)
        is_one = (rows.values == 1) & (self.widths[rows.columns] == 1)
        able = np.flatnonzero((rows.sums(is_one) == rows.lengths) & (self.upper == 1))
        able = able[np.lexsort((-rows.lengths[able], -self.lower[able]))]
        members, winners = rows.take_rows(able), np.full(self.size, len(able))
        ranks = members.entry_rows()
        np.minimum.at(winners, members.columns, ranks)
        wins = members.spread(members.sums(winners[members.columns] != ranks) == 0)
        groups[members.columns[wins]] = able[ranks[wins]]
        return groups

    @cached_property
    def choices(self) -> np.ndarray:
        """`groups`, for those alone that need exactly one."""
        return np.where(np.append(self.lower, 0)[self.groups] == 1, self.groups, NO_GROUP)


def in_pieces(widths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each width cut into the amounts 1, 2, 4 and so on, and the rest: whose each is, and its size.

    Unlike bits, no choice of the pieces adds up to more than the width.
    """
    counts = np.searchsorted(1 << np.arange(63), widths, side="right")
    owners, powers = np.arange(len(widths)).repeat(counts), 1 << runs(np.zeros_like(counts), counts)
    return owners, np.minimum(powers, widths[owners] - powers + 1)


def presolved(form: BinaryForm) -> IntegerProgram:
    """One column for each item that the presolve leaves free, where one is worth its time."""
    rows, fixed = Rows.of_items(form.rows, form.row_lower, form.row_upper), np.full(form.size, FREE)
    if plan_for(form).presolves:
        draft = presolve(form)
        rows, fixed = draft.rows, draft.fixed
    is_free = fixed == FREE
    return IntegerProgram(
        profits=form.profits[is_free],
        rows=rows.weights if is_free.all() else rows.weights.take_columns(np.flatnonzero(is_free)),
        lower=rows.lower,
        upper=rows.upper,
        widths=rows.widths[is_free],
        offset=int(form.profits[fixed == 1].sum()),
        impossible=form.impossible or rows.impossible,
        columns=np.where(is_free, np.cumsum(is_free) - 1, NO_COLUMN),
        shifts=np.zeros(form.size, np.int64),
        fixed=(fixed == 1).astype(np.int8),
    )


def high_bits(form: BinaryForm) -> np.ndarray:
    """Which items are bits of an integer, and not its lowest."""
    return np.isnan(form.item_values) & (form.amounts > 1)


def with_bits_merged(form: BinaryForm) -> IntegerProgram:
    """The rows that only keep an integer's bits within its range give way to its width."""
    rows, is_high = form.rows, high_bits(form)
    ranges = (form.top.astype(np.int64) - form.base.astype(np.int64))[form.owner]
    is_own = _allows_range(form, ranges)
    is_high &= ~np.isin(form.owner, form.owner[_breaks_doubling(form, is_high, ~is_own)])
    is_merged = np.isin(form.owner, form.owner[is_high])
    kept = ~(is_own & (rows.sums(is_merged[rows.columns]) > 0))
    units = np.flatnonzero(~is_high)
    columns = starts_of((~is_high).astype(np.int64))[:-1]
    return IntegerProgram(
        profits=form.profits[units],
        rows=rows.take_rows(kept).take_columns(units),
        lower=form.row_lower[kept],
        upper=form.row_upper[kept],
        widths=np.where(is_merged, ranges, 1)[units],
        offset=0,
        impossible=form.impossible,
        columns=columns,
        shifts=units[columns] - np.arange(form.size),
        fixed=np.zeros(form.size, np.int8),
    )


def _allows_range(form: BinaryForm, ranges: np.ndarray) -> np.ndarray:
    """Which rows speak of one variable alone, and hold at both ends of its range."""
    rows, owners = form.rows, form.owner[form.rows.columns]
    allows = rows.reduce(np.minimum, owners) == rows.reduce(np.maximum, owners)
    for bits in (np.zeros(form.size, bool), ranges & form.amounts.astype(np.int64) != 0):
        activity = rows @ bits.astype(np.int64)
        allows &= (form.row_lower <= activity) & (activity <= form.row_upper)
    return allows


def _breaks_doubling(form: BinaryForm, is_high: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """The high bits that do not weigh twice the next, as when a row was tightened."""
    by_item, high = form.rows.take_rows(rows).transposed, np.flatnonzero(is_high)
    alike = by_item.lengths[high] == by_item.lengths[high + 1]
    bits, halves = by_item.take_rows(high[alike]), by_item.take_rows(high[alike] + 1)
    differs = (bits.columns != halves.columns) | (bits.values != 2 * halves.values)
    alike[alike] = bits.sums(differs) == 0
    return high[~alike]


def higher_bits(form: BinaryForm, items: np.ndarray) -> np.ndarray:
    """For each of the rising `items`, the place of the next higher bit among them, or -1."""
    has_higher = (np.diff(form.owner[items], prepend=-1) == 0) & np.isnan(form.item_values[items])
    return np.where(has_higher, np.arange(len(items)) - 1, -1)
