"""A first record without kernels, so that there is one to show while they compile."""

import numpy as np

from core.encoding import BinaryForm
from core.ordering.orders import efficiency


def fill_greedily(form: BinaryForm, items: np.ndarray) -> np.ndarray:
    """Take each of `items` in turn if it fits. Only for a knapsack is the point sure to."""
    point, slack = np.zeros(form.size, np.int8), form.row_upper.copy()
    columns = form.weights.T
    for item in items.tolist():
        left = slack - columns[item]
        if left.min(initial=0) >= 0:
            point[item], slack = 1, left
    return point


def first_point(form: BinaryForm) -> np.ndarray:
    items = np.argsort(-efficiency(form), kind="stable")
    return fill_greedily(form, items[form.profits[items] > 0])
