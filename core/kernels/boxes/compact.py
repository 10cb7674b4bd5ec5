"""The 0-1 program that is left in a box: its free columns, and the rows that can still break."""

from dataclasses import dataclass

import numpy as np

from core.base.sizes import MAX_ROW_SUM
from core.base.sparse import SparseRows
from core.encoding import Program
from core.encoding.rows import Rows
from core.kernels.boxes.driver import IntegerBox
from core.kernels.integers import NO_COLUMN, NO_GROUP, in_pieces


@dataclass(frozen=True, eq=False)
class Compact:
    """Item i adds `amounts[i]` to `columns[i]` of `base`, and takes 1 from `partners[i]`."""

    program: Program
    offset: int  # the score of `base`
    base: np.ndarray
    columns: np.ndarray
    amounts: np.ndarray
    partners: np.ndarray  # or NO_COLUMN
    sources: np.ndarray  # each row's number in the integer program

    @property
    def higher(self) -> np.ndarray:
        """For each item the next one of the same column, or -1."""
        has_next = np.diff(self.columns, append=-1) == 0
        return np.where(has_next, np.arange(len(has_next)) + 1, -1)

    def point(self, bits: np.ndarray) -> np.ndarray:
        point, taken = self.base.copy(), np.flatnonzero(bits)
        np.add.at(point, self.columns[taken], self.amounts[taken])
        point[self.partners[taken][self.partners[taken] != NO_COLUMN]] = 0
        return point

    def bits(self, point: np.ndarray) -> np.ndarray:
        """Of a point of the box near to `point`."""
        left, bits = point - self.base, np.zeros(len(self.columns), np.int8)
        ranks = np.arange(len(bits)) - np.searchsorted(self.columns, self.columns)
        for rank in range(ranks.max(initial=0), -1, -1):
            items = np.flatnonzero(ranks == rank)
            bits[items] = left[self.columns[items]] >= self.amounts[items]
            left[self.columns[items]] -= self.amounts[items] * bits[items]
        return bits


def compact(box: IntegerBox, rows: np.ndarray, likelihood: np.ndarray | None = None) -> Compact:
    """With the `rows` of a mask. The box must be propagated, and not empty.

    Given a `likelihood` of the columns, a group that needs exactly one loses its likeliest, which
    is 1 unless another is: so a choice between two takes one item and no row. A column whose
    likelihood is -inf stays.
    """
    whole, free, base = box.program, box.free, box.low.copy()
    partners = np.full(len(free), NO_COLUMN)
    if likelihood is not None:
        partners = _partners(box, free, likelihood)
        base[partners[partners != NO_COLUMN]] = 1
        free, partners = free[partners != free], partners[partners != free]
    owners, amounts = in_pieces((box.high - box.low)[free])
    columns, partners = free[owners], partners[owners]
    paired = np.flatnonzero(partners != NO_COLUMN)

    items = np.append(np.arange(len(columns)), paired)
    terms = np.append(columns, partners[paired])
    factors = np.append(amounts, np.full_like(paired, -1))
    profits = np.zeros(len(columns), np.int64)
    np.add.at(profits, items, whole.profits[terms] * factors)
    entries, sources = whole.rows.transposed.take_rows(terms), np.flatnonzero(rows)
    # A group's row is kept for its other columns, of which at most one may be 1.
    is_group = np.zeros(len(rows), bool)
    is_group[whole.groups[partners[paired]]] = True
    kept = rows[entries.columns] & ~(is_group[entries.columns] & entries.spread(factors < 0))
    weights = SparseRows.from_entries(
        (np.cumsum(rows) - 1)[entries.columns[kept]],
        entries.spread(items)[kept],
        (entries.values * entries.spread(factors))[kept],
        (len(sources), len(columns)),
    )
    used = (whole.rows @ base)[sources]
    lower, upper = whole.lower[sources] - used, whole.upper[sources] - used + is_group[sources]
    left = Rows.of_items(weights, lower, upper)
    least, most = left.activity_range()
    left.lower, left.upper = np.maximum(lower, least), np.minimum(upper, most)
    left.keep((lower > least) | (upper < most))
    left.shrink_weights()
    program = Program(profits, left.weights, left.lower, left.upper, impossible=False)
    origins = sources[left.source]
    return Compact(program, whole.score(base), base, columns, amounts, partners, origins)


def _partners(box: IntegerBox, free: np.ndarray, likelihood: np.ndarray) -> np.ndarray:
    whole = box.program
    groups, by_group = whole.choices[free], np.full(len(whole.rows) + 1, NO_COLUMN)
    able = free[(groups != NO_GROUP) & (likelihood[free] > -np.inf)]
    # Each item of a group repeats its partner's numbers, so a line's sum of magnitudes can grow
    # by the group's length, and has to stay within the limit.
    least, most = whole.activity_range
    largest = max((most - least).max(initial=1), np.abs(whole.profits) @ whole.widths)
    able = able[whole.rows.lengths[whole.groups[able]] <= MAX_ROW_SUM // largest]
    able = able[np.argsort(-likelihood[able], kind="stable")]
    rows, firsts = np.unique(whole.groups[able], return_index=True)
    by_group[rows] = able[firsts]
    return by_group[groups]
