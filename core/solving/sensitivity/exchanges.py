"""Solutions a few exchanges away from a point, which are found sooner than by any search."""

from functools import cache
from itertools import combinations

import numpy as np

from core.encoding import Program

CANDIDATES, MOST_FLIPS, MOST_CELLS = 28, 3, 300_000


class Exchanges:
    """Every small set of flips among the items that the LP is least sure of."""

    def __init__(self, program: Program, bits: np.ndarray, gains: np.ndarray) -> None:
        self._program, self._bits = program, bits
        self._items = items = np.sort(np.argsort(np.abs(gains), kind="stable")[:CANDIDATES])
        self._sets = _small_sets(len(items))[: 1 + MOST_CELLS // (len(program.rows) + 1)]
        moves = self._sets * (1 - 2 * bits[items].astype(np.int64))
        self._shifts = program.rows.take_columns(items).dense() @ moves.T
        self._profits = moves @ program.profits[items]

    def best_with(self, items: np.ndarray, values: np.ndarray) -> np.ndarray | None:
        """The best feasible one in which these items have these values."""
        program, bits = self._program, self._bits.copy()
        bits[items] = values
        totals = self._shifts + (program.rows @ bits)[:, None]
        fits = (totals >= program.row_lower[:, None]) & (totals <= program.row_upper[:, None])
        is_held = (self._items[:, None] == items).any(axis=1)
        sets = np.flatnonzero(fits.all(axis=0) & ~self._sets[:, is_held].any(axis=1))
        if not len(sets):
            return None
        bits[self._items[self._sets[sets[self._profits[sets].argmax()]]]] ^= 1
        return bits


@cache
def _small_sets(count: int) -> np.ndarray:
    """A mask for each, the smallest first."""
    sets = [each for size in range(MOST_FLIPS + 1) for each in combinations(range(count), size)]
    masks = np.zeros((len(sets), count), bool)
    for row, members in enumerate(sets):
        masks[row, members] = True
    return masks
