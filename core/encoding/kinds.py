"""Which kind of search a 0-1 form calls for."""

import numpy as np

from core.encoding.form import BinaryForm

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


def has_one_row(form: BinaryForm) -> bool:
    """Beside it there may be groups and the ranges of integers, which share no item."""
    rows = form.rows
    if len(rows.values) > 2 * form.size:
        return False
    owners = form.owner[rows.columns]
    is_own = rows.reduce(np.minimum, owners) == rows.reduce(np.maximum, owners)
    is_simple = is_own | ((rows.magnitudes() == 1) & (form.row_upper == 1))
    uses = np.bincount(rows.take_rows(is_simple).columns)
    return bool((~is_simple).sum() <= 1 and uses.max(initial=0) <= 1)
