"""A first record without kernels, so that there is one to show while they compile."""

import numpy as np

from core.base.sparse import SparseRows
from core.encoding import Program

_BLOCK = 256


def fill_greedily(form: Program, items: np.ndarray) -> np.ndarray:
    """Take each of `items` in turn if it fits. Only for a knapsack is the point sure to."""
    point, slack = np.zeros(form.size, np.int8), form.row_upper.copy()
    columns = form.rows.transposed
    if columns.values.min(initial=0) < 0 or slack.min(initial=0) < 0:
        point[_take_singly(columns, items, slack)] = 1
        return point
    # Slack only shrinks, so most blocks fit whole or have few items that fit at all.
    for first in range(0, len(items), _BLOCK):
        block = items[first : first + _BLOCK]
        use = columns.take_rows(block)
        rows = use.columns.astype(np.intp)
        before = slack[rows]
        np.subtract.at(slack, rows, use.values)
        if slack[rows].min(initial=0) >= 0:
            point[block] = 1
        else:
            slack[rows] = before
            fitting = block[~use.reduce(np.logical_or, use.values > before)]
            point[_take_singly(columns, fitting, slack)] = 1
    return point


def _take_singly(columns: SparseRows, items: np.ndarray, slack: np.ndarray) -> list[int]:
    taken, overfull = [], int(np.count_nonzero(slack < 0))
    for item in items.tolist():
        rows, weights = columns.row(item)
        before = slack.take(rows)
        left = before - weights
        if np.count_nonzero(left < 0) or (overfull and np.count_nonzero(before < 0) < overfull):
            continue
        slack.put(rows, left)
        taken.append(item)
        overfull = 0
    return taken


def first_point(form: Program) -> np.ndarray:
    items = np.argsort(-form.efficiency(), kind="stable")
    return fill_greedily(form, items[form.profits[items] > 0])
