"""The distribution of greatest entropy over choices, and the number of points that it implies.

At given prices an option's chance falls exponentially with what it uses, and so does a slack's.
All points that fill the rows exactly, slacks included, are then equally likely, so their number
is the chance of doing so over the chance of one. That chance is nearly Gaussian when the mean
fills the rows (Barvinok and Hartigan 2010). The score's price picks how good the points are.
"""

import math
from collections.abc import Generator

import numpy as np

from core.search.expected.choices import CALL_WORK, Choices

MOST_STEPS = 25
# Slacks are skewed, so the Gaussian is too high at the mean. Edgeworth's correction to its
# logarithm is close to this for each row, from 5 rows to 60.
SKEW = 0.06
RIDGE = 1e-11  # keeps rows that repeat each other solvable


class Tilt:
    """Several distributions side by side, one for each line of `prices`.

    With `counts`, each lies on the hyperplane with that count of items. `scores`, the
    least of the points that are counted, and the moments are those of the last `settle`.
    """

    def __init__(self, choices: Choices, prices: np.ndarray, counts: np.ndarray | None) -> None:
        self.choices, self.counts = choices, counts
        self._limits = np.tile(choices.limits, (len(prices), 1))
        self._limits[:, -1] += 0 if counts is None else counts
        self.priced = slice(0, -1 if counts is None else None)
        self._free = slice(1, self.priced.stop)
        self._weigh(prices)

    def settle(
        self, least_fall: float, behind: float = math.inf
    ) -> Generator[int, None, np.ndarray]:
        """Newton's method on all prices but the score's. Returns which lines have settled.

        A line whose cost falls so far `behind` the highest is given up.
        """
        rows, options = self.choices.uses.shape
        for _ in range(MOST_STEPS):
            yield 4 * CALL_WORK + len(self.prices) * (options + rows) * (rows + 20) ** 2 // 7
            self._take_moments()
            excess = (self.means - self._limits)[:, self._free]
            step = self._solve(excess)
            falls = (excess * step).sum(axis=1) / 2
            # The last step is taken only on paper.
            shift = (self.covariance[:, 0, self._free] * step).sum(axis=1)
            self.scores = self._limits[:, 0] - self.means[:, 0] + shift
            self._entropy = self._cost - falls - self.prices[:, 0] * self.scores
            is_live = self._cost > self._cost.max() - behind
            if not (is_open := is_live & (falls > least_fall)).any():
                break
            self._go_along(step * is_open[:, None])
        return is_live & ~is_open

    def sharpen(self, factors: np.ndarray) -> None:
        """Multiply the score's price. The others follow by the tangent, and must settle again."""
        prices, rise = self.prices.copy(), self.prices[:, 0] * (factors - 1)
        prices[:, self._free] -= rise[:, None] * self._solve(self.covariance[:, self._free, 0])
        prices[:, 0] += rise
        self._weigh(np.where(self.choices.has_slack, np.maximum(prices, self.prices / 3), prices))

    @property
    def log_points(self) -> np.ndarray:
        covariance = self.covariance[:, self.priced, self.priced]
        width = np.linalg.slogdet(2 * math.pi * covariance)[1] / 2
        return self._entropy - width - SKEW * np.count_nonzero(self.choices.has_slack)

    def variance_left(self, row: int) -> np.ndarray:
        """Of the first or the last row, once all the others that have a price are held."""
        rows = self.priced if row == 0 else slice(None)
        return 1 / np.linalg.inv(self.covariance[:, rows, rows])[:, row, row]

    def _weigh(self, prices: np.ndarray) -> None:
        choices = self.choices
        costs = prices @ choices.uses
        least = np.minimum.reduceat(costs, choices.starts, axis=1)
        odds = np.exp(choices.spread(least) - costs)
        totals = choices.sums(odds)
        self.prices, self.chances = prices, odds / choices.spread(totals)
        self._slacks = 1 / np.expm1(np.where(choices.has_slack, prices.clip(None, 50), np.inf))
        by_rows = prices * self._limits + np.log1p(self._slacks)
        self._cost = by_rows.sum(axis=1) + (np.log(totals) - least).sum(axis=1)

    def _take_moments(self) -> None:
        uses, slacks = self.choices.uses, self._slacks
        weighted = uses * self.chances[:, None]
        means = self.choices.sums(weighted)
        self.means = means.sum(axis=2) + slacks
        self.covariance = weighted @ uses.T - means @ means.transpose(0, 2, 1)
        diagonal = self.covariance.reshape(len(slacks), -1)[:, :: len(uses) + 1]
        diagonal += slacks * (1 + slacks) + RIDGE * (1 + diagonal)

    def _solve(self, sides: np.ndarray) -> np.ndarray:
        covariance = self.covariance[:, self._free, self._free]
        return np.linalg.solve(covariance, sides[..., None])[..., 0]

    def _go_along(self, free_step: np.ndarray) -> None:
        """As far as keeps the prices of slacks positive and lowers the cost."""
        prices, cost, step = self.prices, self._cost, np.zeros_like(self.prices)
        step[:, self._free] = free_step
        falls = -step[:, self.choices.has_slack] / prices[:, self.choices.has_slack]
        lengths = 0.8 / falls.max(axis=1, initial=0.8)
        for _ in range(8):
            self._weigh(prices + lengths[:, None] * step)
            if not (is_worse := self._cost > cost + 1e-6).any():
                break
            lengths[is_worse] /= 4
