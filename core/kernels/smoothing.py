"""The LP of a knapsack with very many items, by cooling its soft dual.

The least cost tends to the LP's value as the temperature falls. That takes some dozens of passes
over the weights, where the simplex method takes thousands.
"""

from collections.abc import Generator

import numpy as np

from core.encoding import BinaryForm
from core.kernels.soft_dual import SoftDual
from core.ordering.relaxation import Relaxation

LEAST_ITEMS, LEAST_ITEMS_PER_ROW, MOST_ROWS = 4000, 30, 300
COOLING = 4
MOST_STEPS = 150
PRECISION = 1e-7  # of the bound


def is_worth_smoothing(form: BinaryForm) -> bool:
    rows = len(form.rows)
    is_wide = form.size >= max(LEAST_ITEMS, LEAST_ITEMS_PER_ROW * rows)
    return form.is_knapsack and 10 < rows <= MOST_ROWS and is_wide and bool(form.profits.any())


class Smoother:
    """Stands in for an LpReviewer where only the root's relaxation is wanted."""

    def __init__(self, form: BinaryForm) -> None:
        self._form, self.work = form, 0
        profits, weights = form.profits.astype(float), form.weights.astype(float)
        capacities = np.maximum(form.row_upper, 1e-3)  # 0 would need an endless price
        prices, warmth = profits.sum() / len(weights) / (weights.sum(axis=1) + 1), profits.mean()
        self._dual = SoftDual(profits, weights, capacities, prices, warmth, warmth)
        self._steps = self._cool()

    def relax(self, max_work: int) -> Relaxation | None:
        try:
            self.work = next(self._steps)
        except StopIteration as end:
            return end.value
        return None

    def _cool(self) -> Generator[int, None, Relaxation]:
        dual = self._dual
        for _ in range(MOST_STEPS):
            if (yield from dual.improve(least_fall=dual.temperature)):
                continue
            value = dual.profits @ dual.values(dual.gains())
            if 2 * len(dual.prices) * dual.temperature <= PRECISION * value:
                break
            dual.temperature = dual.barrier = dual.temperature / COOLING
        dual.prices = np.where((dual.prices > 0) & (dual.prices < 1e100), dual.prices, 0.0)
        gains, everything = dual.gains(), (0, self._form.size)
        bound = self._bound(dual.prices, gains)
        return Relaxation(everything, bound, dual.values(gains), gains, dual.prices)

    def _bound(self, prices: np.ndarray, gains: np.ndarray) -> float:
        """It holds for any finite prices >= 0, so a poor convergence costs only tightness.

        With u = eps / 2, n items and m rows, a gain is off by (m + 2) u of its profit and charge,
        which are at most 2 * profit + |gain|. The sums have no negative term, and so lose at most
        (n + m + 2) u of the bound. The margin is 2 (n + m + 2) u of both.
        """
        bound = prices @ self._form.row_upper + gains.clip(0).sum()
        magnitude = bound + 2 * self._dual.profits.sum() + np.abs(gains).sum()
        return float(bound + (len(gains) + len(prices) + 2) * np.finfo(float).eps * magnitude)
