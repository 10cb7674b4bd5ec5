"""When a row with continuous variables holds. It is light to import, for a child process.

The tolerance grows with the row, so that scaling a row changes no verdict, and no coefficient of
an integer is part of it, so that a big M cannot widen it. It is the sum of:

- 1e-6 of the least |coefficient| of a continuous variable: what that one adds by moving 1e-6;
- 1e-9 of each continuous term, its value capped at 1: an LP solver's own tolerance;
- 1e-12 of each continuous term: the rounding of large values.

The integers' terms are summed apart. That is exact if they are whole and below 2**53 in all, and
otherwise they are allowed the last bits of a float.
"""

import numpy as np

from core.base.sparse import SparseRows

ABSOLUTE = 1e-6
RELATIVE = 1e-12
LAST_BITS = 2.0**-49
_OF_SOLVER = 1e-9


def broken_rows(
    rows: SparseRows,
    row_lower: np.ndarray,
    row_upper: np.ndarray,
    continuous: np.ndarray,
    point: np.ndarray,
    relative: float = RELATIVE,
) -> np.ndarray:
    """A mask of the rows that `point` misses. A larger `relative` suits values with few digits."""
    is_continuous, values = continuous[rows.columns], point[rows.columns]
    with np.errstate(over="ignore", invalid="ignore"):
        terms = rows.values * values
        real, whole = np.where(is_continuous, terms, 0), np.where(is_continuous, 0, terms)
        rates = np.abs(rows.values)
        least = rows.reduce(np.minimum, np.where(is_continuous, rates, np.inf))
        tolerance = ABSOLUTE * np.where(np.isinf(least), 0, least)
        sizes = np.abs(real)
        tolerance += rows.sums(_OF_SOLVER * np.minimum(sizes, rates) + relative * sizes)
        size = rows.sums(np.abs(whole))
        is_exact = (size < 2.0**53) & ~rows.reduce(np.logical_or, whole != np.rint(whole))
        tolerance += np.where(is_exact, 0, LAST_BITS * size)
        fixed, use = rows.sums(whole), rows.sums(real)
        # The side less the integers' terms first, where a big M cancels without loss.
        holds = (use - (row_upper - fixed) <= tolerance) & ((row_lower - fixed) - use <= tolerance)
    return np.asarray(~(holds & np.isfinite(tolerance)))
