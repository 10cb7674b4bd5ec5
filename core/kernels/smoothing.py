"""The LP of a knapsack with very many items, by Newton's method on its smoothed dual.

At a temperature T, prices y cost  y @ capacities + T * sum(softplus(gains / T)) - T * sum(log y).
The least cost tends to the LP's value as T falls. That takes some dozens of passes over the
weights, where the simplex method takes thousands.
"""

from collections.abc import Generator

import numpy as np

from core.base.slices import SLICE_WORK
from core.encoding import BinaryForm
from core.ordering.relaxation import Relaxation

LEAST_ITEMS, LEAST_ITEMS_PER_ROW, MOST_ROWS = 4000, 30, 300
COOLING = 4
MOST_STEPS = 150
PRECISION = 1e-7  # of the bound
_BLOCK_CELLS = 500_000


def is_worth_smoothing(form: BinaryForm) -> bool:
    rows = len(form.rows)
    is_wide = form.size >= max(LEAST_ITEMS, LEAST_ITEMS_PER_ROW * rows)
    return form.is_knapsack and 10 < rows <= MOST_ROWS and is_wide and bool(form.profits.any())


class Smoother:
    """Stands in for a LpReviewer where only the root's relaxation is wanted."""

    work = SLICE_WORK

    def __init__(self, form: BinaryForm) -> None:
        self._form, self._profits = form, form.profits.astype(float)
        self._weights = form.weights.astype(float)
        self._capacities = np.maximum(form.row_upper, 1e-3)  # 0 would need an endless price
        self._steps = self._cool()

    def relax(self, max_work: int) -> Relaxation | None:
        try:
            return next(self._steps)
        except StopIteration as end:
            return end.value

    def _cool(self) -> Generator[None, None, Relaxation]:
        rows, temperature = len(self._weights), float(self._profits.mean())
        prices = self._profits.sum() / rows / (self._weights.sum(axis=1) + 1)
        for _ in range(MOST_STEPS):
            gains = self._profits - prices @ self._weights
            values = 0.5 + 0.5 * np.tanh(gains / (2 * temperature))
            slope = self._capacities - self._weights @ values - temperature / prices
            curvature = yield from self._curvature(values * (1 - values) / temperature)
            curvature += np.diag(temperature / prices**2)
            scale = np.diag(curvature) ** -0.5
            step = -scale * np.linalg.lstsq(curvature * np.outer(scale, scale), slope * scale)[0]
            if -slope @ step > temperature:
                prices = self._along(prices, gains, step, temperature)
            elif 2 * rows * temperature > PRECISION * (self._profits @ values):
                temperature /= COOLING
            else:
                break
            yield None
        gains = self._profits - prices @ self._weights
        return Relaxation((0, self._form.size), self._bound(prices, gains), values, gains, prices)

    def _curvature(self, softness: np.ndarray) -> Generator[None, None, np.ndarray]:
        rows, soft = len(self._weights), np.flatnonzero(softness > 1e-6 * softness.max())
        curvature = np.zeros((rows, rows))
        for items in np.array_split(soft, 1 + len(soft) * rows // _BLOCK_CELLS):
            columns = self._weights[:, items] * np.sqrt(softness[items])
            curvature += columns @ columns.T
            yield None
        return curvature

    def _along(
        self, prices: np.ndarray, gains: np.ndarray, step: np.ndarray, temperature: float
    ) -> np.ndarray:
        """The prices after as much of `step` as keeps them positive and lowers the cost."""
        charges = step @ self._weights

        def cost(length: float) -> float:
            moved = prices + length * step
            softened = np.logaddexp(0, (gains - length * charges) / temperature).sum()
            return moved @ self._capacities + temperature * (softened - np.log(moved).sum())

        length, before = 1 / max(1.0, float((-step / prices).max()) / 0.9), cost(0)
        while length > 1e-6 and cost(length) > before:
            length /= 3
        return prices + length * step

    def _bound(self, prices: np.ndarray, gains: np.ndarray) -> float:
        """It holds for any positive prices, so a poor convergence costs only tightness."""
        bound = prices @ self._form.row_upper + gains.clip(0).sum()
        magnitude = bound + 2 * self._profits.sum() + np.abs(gains).sum()
        return float(bound + (len(gains) + len(prices)) * np.finfo(float).eps * magnitude)
