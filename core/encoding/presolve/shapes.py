"""What kinds of rows a program has."""

import numpy as np

from core.base.sparse import SparseRows
from core.encoding.rows import Rows

NO_GROUP = -1


def clique_rows(rows: SparseRows, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
    """The rows of ones and minus ones that allow at most one of their literals."""
    least, most = rows.activity_range()
    return (most - least == rows.lengths) & ((upper - least == 1) | (most - lower == 1))


def find_groups(rows: Rows) -> np.ndarray:
    """For each 0-1 column, a row that allows at most one of its columns, or NO_GROUP.

    These rows share no column. Where two do, one that needs exactly one wins, else the longer.
    """
    weights, groups = rows.weights, np.full(len(rows.widths), NO_GROUP)
    is_one = (weights.values == 1) & (rows.widths[weights.columns] == 1)
    able = np.flatnonzero((weights.sums(is_one) == weights.lengths) & (rows.upper == 1))
    able = able[np.lexsort((-weights.lengths[able], -rows.lower[able]))]
    members, winners = weights.take_rows(able), np.full(len(groups), len(able))
    ranks = members.entry_rows()
    np.minimum.at(winners, members.columns, ranks)
    wins = members.spread(members.sums(winners[members.columns] != ranks) == 0)
    groups[members.columns[wins]] = able[ranks[wins]]
    return groups
