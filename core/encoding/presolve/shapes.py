"""What kinds of rows a program has."""

from dataclasses import dataclass

import numpy as np

from core.base.sparse import SparseRows
from core.encoding.program import Program

# A row counts as dense when it has one item in so many. Rows of ones are cheap to keep apart.
_DENSE_WITH_WEIGHTS, _DENSE_WITH_ONES = 32, 4


@dataclass(frozen=True, eq=False)
class Groups:
    """Disjoint sets of items, of which at most one is taken, or exactly one."""

    group_rows: np.ndarray  # int64[groups], the exact ones first
    group_is_exact: np.ndarray  # bool[groups]
    group_of: np.ndarray  # int32[size], or -1


@dataclass(frozen=True, eq=False)
class Structure(Groups):
    is_dense: np.ndarray  # bool[rows]: long, and more than a choice of one
    # bool[size]: the items that only ever help a row. Writing 1 - x for each makes a covering a
    # packing again.
    to_complement: np.ndarray


def structure(program: Program) -> Structure:
    rows, lower, upper = program.rows, program.row_lower, program.row_upper
    is_weighted = rows.magnitudes() > 1
    share = np.where(is_weighted, _DENSE_WITH_WEIGHTS, _DENSE_WITH_ONES)
    is_dense = (rows.lengths * share >= program.size) & ~clique_rows(rows, lower, upper)
    hurts, helps = locks(rows, lower, upper)
    to_complement = ~hurts & (helps | (program.profits < 0))
    groups = find_groups(rows, lower, upper)
    return Structure(**vars(groups), is_dense=is_dense, to_complement=to_complement)


def clique_rows(rows: SparseRows, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
    """The rows of ones and minus ones that allow at most one of their literals."""
    least, most = rows.activity_range()
    return (most - least == rows.lengths) & ((upper - least == 1) | (most - lower == 1))


def locks(rows: SparseRows, lower: np.ndarray, upper: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """By item, whether taking it can break a row, and whether leaving it out can."""
    least, most = rows.activity_range()
    capped, floored, rises = rows.spread(upper < most), rows.spread(lower > least), rows.values > 0
    hurts, helps = np.where(rises, capped, floored), np.where(rises, floored, capped)
    return rows.column_sums(hurts) > 0, rows.column_sums(helps) > 0


def find_groups(rows: SparseRows, lower: np.ndarray, upper: np.ndarray) -> Groups:
    """Greedily: exact choices before the others, and long ones before short ones."""
    (least, most), lengths = rows.activity_range(), rows.lengths
    of_ones = (least == 0) & (most == lengths) & (upper == 1)
    candidates = np.flatnonzero(of_ones | ((most == 0) & (least == -lengths) & (lower == -1)))
    is_exact = lower == upper
    candidates = candidates[np.lexsort((-lengths[candidates], ~is_exact[candidates]))]
    members = rows.take_rows(candidates)
    items, starts = members.columns.tolist(), members.starts.tolist()
    taken: set[int] = set()
    chosen = np.zeros(len(candidates), bool)
    for place in range(len(candidates)):
        if taken.isdisjoint(own := items[starts[place] : starts[place + 1]]):
            taken.update(own)
            chosen[place] = True
    members, group_of = members.take_rows(chosen), np.full(rows.width, -1, np.int32)
    group_of[members.columns] = members.entry_rows()
    return Groups(candidates[chosen], is_exact[candidates[chosen]], group_of)
