"""What follows from a row when each group gives it at most one item."""

import numpy as np

from core.base.sparse import SparseRows
from core.encoding.presolve.draft import NO_LOWER, Draft
from core.encoding.presolve.shapes import Groups, clique_rows, find_groups


class _Choices:
    """Rows cut into choices: a row's entries in one group, or a lone item's entry."""

    def __init__(self, weights: SparseRows, groups: Groups) -> None:
        count, group = len(groups.group_rows), groups.group_of.take(weights.columns)
        owners = count + weights.width
        keys = weights.entry_rows() * owners + np.where(group < 0, count + weights.columns, group)
        unique, self.of_entry, entries = np.unique(keys, return_inverse=True, return_counts=True)
        self.row, owner = np.divmod(unique, owners)
        self._rows = len(weights)
        # A choice can add 0 unless it is exact and every one of its items has a weight.
        exact_sizes = np.zeros(owners, np.int64)
        sizes = np.bincount(groups.group_of + 1, minlength=count + 1)[1:]
        exact_sizes[:count] = sizes * groups.group_is_exact
        self.least = np.zeros(len(unique), np.int64)
        self.least[self.of_entry] = weights.values
        self.least[entries != exact_sizes[owner]] = 0
        self.most = self.least.copy()
        np.minimum.at(self.least, self.of_entry, weights.values)
        np.maximum.at(self.most, self.of_entry, weights.values)

    def by_row(self, per_choice: np.ndarray) -> np.ndarray:
        sums = np.zeros(self._rows, np.int64)
        np.add.at(sums, self.row, per_choice)
        return sums


def tighten(draft: Draft) -> None:
    """Leave out items that never fit, drop rows that never bind, and shrink weights.

    Say a row can exceed its side by `excess` at most. An option that is lighter than the heaviest
    of its choice by more than that satisfies the row, and would with a gap of just `excess`.
    """
    rows = draft.rows
    picked = ~clique_rows(rows.weights, rows.lower, rows.upper)
    weights, lower, upper = rows.weights.take_rows(picked), rows.lower[picked], rows.upper[picked]
    if rows.impossible or not len(weights):
        return
    choices = _Choices(weights, find_groups(rows.weights, rows.lower, rows.upper))
    least, most = choices.by_row(choices.least), choices.by_row(choices.most)
    too_heavy = weights.values - choices.least[choices.of_entry] > weights.spread(upper - least)
    too_light = choices.most[choices.of_entry] - weights.values > weights.spread(most - lower)
    left_out = 2 * weights.columns[too_heavy | too_light]

    excess = most - upper
    floors = choices.most - np.maximum(excess, 0)[choices.row]
    shifts = np.maximum(floors, 0)
    values = np.maximum(weights.values, floors[choices.of_entry]) - shifts[choices.of_entry]
    is_changed = draft.rewritable()[picked] & (weights.sums(values != weights.values) > 0)
    is_idle = (excess <= 0) & (lower <= least)
    if (is_changed | is_idle).any():
        dropped, renewed = picked.copy(), is_changed & ~is_idle
        dropped[picked] = is_changed | is_idle
        sides = upper - choices.by_row(shifts)
        shrunk = weights.with_values(values).take_rows(renewed)
        draft.replace(dropped, shrunk, NO_LOWER, sides[renewed])
    draft.fix(left_out)
    draft.settle()
