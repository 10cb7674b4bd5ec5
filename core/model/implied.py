"""Bounds that every feasible point meets, whether its variables are whole or not."""

import numpy as np

from core.base.sparse import SparseRows

_ROUNDS = 100
# Well above the rounding error of a sum of a million floats.
_MARGIN = 1e-9


def implied_bounds(
    rows: SparseRows,
    row_lower: np.ndarray,
    row_upper: np.ndarray,
    lower: np.ndarray,
    upper: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """The given bounds, and whole ones for those that are missing and follow row by row."""
    both = SparseRows.stack([rows, rows.with_values(-rows.values)])
    sides, variables, rising = np.append(row_upper, -row_lower), both.columns, both.values > 0
    low, high = lower.copy(), upper.copy()
    for _ in range(_ROUNDS):
        # No term may use more than what the others leave when they use least.
        with np.errstate(over="ignore", invalid="ignore"):
            least = both.values * np.where(rising, low[variables], high[variables])
            endless = np.isinf(least)
            least[endless] = 0
            margin = _MARGIN * (both.sums(np.abs(least)) + np.abs(sides))
            room = both.spread(sides - both.sums(least) + margin) + least
            limits = np.ceil(room / np.abs(both.values))
        is_missing = np.isinf(np.where(rising, high[variables], low[variables]))
        found = is_missing & np.isfinite(limits) & (both.spread(both.sums(endless)) == endless)
        if not found.any():
            break
        np.minimum.at(high, variables[found & rising], limits[found & rising])
        np.maximum.at(low, variables[found & ~rising], -limits[found & ~rising])
    return low, high
