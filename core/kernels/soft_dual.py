"""The dual of an LP over 0-1 ranges with its corners rounded off, and Newton's method on it.

At a temperature T and with a barrier B, positive prices y cost

    y @ limits + T * sum(softplus(gains / T)) - B * sum(log y),    gains = profits - y @ weights.

At the least cost an item's value is sigmoid(gain / T), and a row's slack is B / y.
"""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

_BLOCK_CELLS = 500_000
_STEP_WORK = 150_000
_RIDGE = 1e-13  # keeps rows that repeat each other solvable


@dataclass
class SoftDual:
    profits: np.ndarray  # float64[items]
    weights: np.ndarray  # float64[rows, items]
    limits: np.ndarray  # float64[rows], upper ones
    prices: np.ndarray  # float64[rows]
    temperature: float
    barrier: float

    def gains(self) -> np.ndarray:
        return self.profits - self.prices @ self.weights

    def values(self, gains: np.ndarray) -> np.ndarray:
        return 0.5 + 0.5 * np.tanh(gains / (2 * self.temperature))

    def cost(self, prices: np.ndarray, gains: np.ndarray) -> float:
        softened = self.temperature * np.logaddexp(0, gains / self.temperature).sum()
        return float(prices @ self.limits + softened - self.barrier * np.log(prices).sum())

    def improve(self, least_fall: float) -> Generator[int, None, bool]:
        """One step, unless it promises less than `least_fall`. It yields its work."""
        yield _STEP_WORK + 2 * self.weights.size
        gains = self.gains()
        values = self.values(gains)
        slope = self.limits - self.weights @ values - self.barrier / self.prices
        curvature = yield from self._curvature(values * (1 - values) / self.temperature)
        scale = np.diag(curvature) ** -0.5
        scaled = curvature * np.outer(scale, scale) + _RIDGE * np.eye(len(scale))
        step = -scale * np.linalg.solve(scaled, slope * scale)
        if not -slope @ step > least_fall:
            return False
        self._go_along(step, gains)
        return True

    def _curvature(self, softness: np.ndarray) -> Generator[int, None, np.ndarray]:
        curvature = np.diag(self.barrier / self.prices**2)
        soft = np.flatnonzero(softness > 1e-6 * softness.max())
        block = max(1, _BLOCK_CELLS // len(self.prices))
        for first in range(0, len(soft), block):
            items = soft[first : first + block]
            columns = self.weights[:, items] * np.sqrt(softness[items])
            curvature += columns @ columns.T
            yield columns.size * (len(columns) + 40) // 16
        return curvature

    def _go_along(self, step: np.ndarray, gains: np.ndarray) -> None:
        """As far as keeps the prices positive and lowers the cost."""
        charges, before = step @ self.weights, self.cost(self.prices, gains)
        length = 1 / max(1.0, float((-step / self.prices).max()) / 0.9)
        while length > 1e-6:
            if self.cost(self.prices + length * step, gains - length * charges) <= before:
                break
            length /= 3
        self.prices = self.prices + length * step
