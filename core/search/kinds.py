"""Which kind of search a 0-1 form calls for."""

import numpy as np

from core.encoding import BinaryForm

FEW_ROWS = 12
LEAST_FILL = 0.2


def is_sparse(form: BinaryForm) -> bool:
    """Whether a tableau of all rows would be mostly zeros."""
    rows = form.rows
    return len(rows) > FEW_ROWS and len(rows.values) < LEAST_FILL * len(rows) * form.size


def counting_helps(form: BinaryForm) -> bool:
    """Whether it is like a knapsack in that the number of chosen items is worth fixing."""
    is_zero_one = np.diff(form.owner).all()
    return bool(is_zero_one) and not (form.has_functions or form.impossible or is_sparse(form))
