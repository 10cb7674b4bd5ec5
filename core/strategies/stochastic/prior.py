"""Where the optimum probably lies in an order, before any sample is drawn."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from core.ordering.orders import Order
from core.ordering.relaxation import Relaxation
from core.strategies.stochastic.sampled_interval import SampledInterval

# No digit is taken for certain, so every point can be drawn.
LEAST_CHANCE = 1e-4
HAND_PICKED_CHANCE = 0.9


@dataclass(frozen=True, eq=False)
class Prior:
    """The optimum's digits are taken as independent, each 1 with its own chance."""

    chances: np.ndarray  # float64[size], by level

    @classmethod
    def of(cls, order: Order, relaxation: Relaxation, cutoff: int, hand_picked: int = 0) -> Self:
        """A record can give up at most the LP's gap in reduced profits.

        Of all distributions that give up half of it on average, this has the greatest entropy.
        """
        costs, values = np.abs(relaxation.gains), relaxation.values
        allowance = max(relaxation.bound - cutoff, 1.0) / 2
        cold, hot = allowance * 1e-6, allowance * 1e3
        for _ in range(16):
            temperature = np.sqrt(cold * hot)
            flips = 0.5 - 0.5 * np.tanh(costs / (2 * temperature))
            cold, hot = (temperature, hot) if flips @ costs < allowance else (cold, temperature)
        # An item of no reduced cost is drawn half by its LP value and half by a coin.
        ones = np.where(costs > 1e-9, np.abs(values.round() - flips), 0.25 + values / 2)
        chances = np.where(order.preferred, ones, 1 - ones)[order.items]
        chances[:hand_picked] = np.maximum(chances[:hand_picked], HAND_PICKED_CHANCE)
        return cls(np.clip(chances, LEAST_CHANCE, 1 - LEAST_CHANCE))

    @property
    def doubts(self) -> np.ndarray:
        return self.chances * (1 - self.chances)

    def below(self, point: np.ndarray, given: int = 0) -> float:
        """The chance that the optimum is below `point`, if they share the first `given` digits."""
        return self._below_and_at(point, given)[0]

    def mass(self, interval: SampledInterval, given: int = 0) -> float:
        """The chance that the optimum is in `interval`, if it has its first `given` digits."""
        mass = sum(self._below_and_at(interval.upper, given)) - self.below(interval.lower, given)
        return min(max(mass, 0.0), 1.0)

    def place(self, point: np.ndarray, interval: SampledInterval) -> float:
        """The chance that the optimum is below `point`, if it is in `interval`."""
        frozen = interval.frozen
        mass = self.mass(interval, frozen)
        under = self.below(point, frozen) - self.below(interval.lower, frozen)
        return min(max(under / mass, 0.0), 1.0) if mass > 1e-12 else 0.5

    def point_at(self, place: float, interval: SampledInterval) -> np.ndarray:
        """The inverse of `place`. Past a float's precision, digits take their likelier value."""
        frozen = interval.frozen
        left = self.below(interval.lower, frozen) + place * self.mass(interval, frozen)
        point, box = (self.chances >= 0.5).astype(np.int8), 1.0
        point[:frozen] = interval.lower[:frozen]
        for level, chance in enumerate(self.chances[frozen:].tolist(), frozen):
            if box < 1e-13:
                break
            zeros = box * (1 - chance)
            point[level] = left >= zeros
            left, box = (left - zeros, box - zeros) if left >= zeros else (left, zeros)
        return point if point in interval else interval.upper

    def _below_and_at(self, point: np.ndarray, given: int) -> tuple[float, float]:
        chances, digits = self.chances[given:], point[given:]
        agrees = np.cumprod(np.append(1.0, np.where(digits, chances, 1 - chances)))
        return float(agrees[:-1] @ (digits * (1 - chances))), float(agrees[-1])
