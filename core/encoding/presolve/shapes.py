"""What kinds of rows a program has."""

from dataclasses import dataclass

import numpy as np

from core.base.sparse import SparseRows


@dataclass(frozen=True, eq=False)
class Groups:
    """Disjoint sets of items, of which at most one is taken, or exactly one."""

    group_rows: np.ndarray  # int64[groups], the exact ones first
    group_is_exact: np.ndarray  # bool[groups]
    group_of: np.ndarray  # int32[size], or -1


def clique_rows(rows: SparseRows, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
    """The rows of ones and minus ones that allow at most one of their literals."""
    least, most = rows.activity_range()
    return (most - least == rows.lengths) & ((upper - least == 1) | (most - lower == 1))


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
