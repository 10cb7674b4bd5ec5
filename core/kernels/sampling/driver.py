"""Drives `trials` in an interval of a fixed order."""

import numpy as np

from core.kernels.data import Data, aligned, example_data
from core.kernels.sampling.trials import CHAIN, NOISES, TICKETS, Sampling, Terrain, make_trials
from core.ordering.orders import Order

PROFIT_WEIGHT = 3
FIRST_TEMPERATURE = 0.05
LEAST_PROPOSALS = 512


class Sampler:
    """Its points are digits by level of the order, where 1 is the preferred value."""

    def __init__(self, data: Data, order: Order) -> None:
        form, (self._charges, room) = data.form, data.charges
        size, rows, stride = form.size, len(form.weights), self._charges.stride
        scales = 1 / np.maximum(form.weights.mean(axis=1), 1e-9)
        loads, limits = aligned((size, stride)), np.zeros(stride)
        loads[:, :rows], limits[:rows] = form.weights.T * scales, form.row_upper * scales
        # More rows overfill together, so profit has to weigh more to hold z above the record.
        profit_scale = PROFIT_WEIGHT * np.sqrt(max(rows, 1)) / max(float(form.profits.mean()), 1e-9)
        self._order = order
        profits = np.array(form.profits)
        by_level = order.items.astype(np.int64), order.preferred[order.items]
        self._terrain = Terrain(profits, loads, limits, room, profit_scale, *by_level)
        points = "lower", "upper", "z", "y", "sample", "nearest", "best"
        self._sampling = Sampling(
            chain=aligned(1, CHAIN),
            tickets=aligned(TICKETS, np.int64),
            noises=-np.log((np.arange(NOISES) + 0.5) / NOISES),
            excess=aligned(stride),
            slack=aligned(stride, np.int64),
            **{name: aligned(size, np.int8) for name in points},
        )
        self._chain = self._sampling.chain[0]
        self._chain["temperature"] = FIRST_TEMPERATURE
        self._proposals = max(LEAST_PROPOSALS, 2 * size)
        self.steps = self.work = 0

    @property
    def z(self) -> np.ndarray:
        return self._sampling.z.copy()

    @property
    def sample(self) -> np.ndarray:
        """The last feasible point drawn in the interval, or the start if there was none."""
        return self._sampling.sample.copy()

    def load(self, lower: np.ndarray, upper: np.ndarray, start: np.ndarray) -> None:
        """Until `stir` is called, a trial only repairs `start`."""
        sampling = self._sampling
        sampling.lower[:], sampling.upper[:] = lower, upper
        sampling.z[:] = sampling.sample[:] = start
        self._chain["proposals"] = 0
        self.take_nearest()

    def stir(self, doubts: np.ndarray, acceptance: float, rng: np.random.Generator) -> None:
        """Let z wander, proposing each level in proportion to its doubt."""
        ends = np.cumsum(doubts)
        places = (np.arange(TICKETS) + rng.random()) * (ends[-1] / TICKETS)
        self._sampling.tickets[:] = np.searchsorted(ends[:-1], places, side="right")
        self._chain["random"], self._chain["acceptance"] = rng.integers(1 << 63), acceptance
        self._chain["proposals"] = self._proposals

    def advance(self, cutoff: np.ndarray, max_work: int, max_steps: int) -> np.ndarray | None:
        """Make trials for a slice. Returns the best point worth `cutoff[0]` or more, by item."""
        make_trials(self._charges, self._terrain, self._sampling, cutoff, max_work, max_steps)
        self.steps, self.work = int(self._chain["steps"]), int(self._chain["work"])
        return self._order.point(self._sampling.best) if self._chain["best_score"] >= 0 else None

    def take_nearest(self) -> tuple[float, np.ndarray]:
        """The least miss since the last call, and its z. The miss is inf if z never moved."""
        nearest = float(self._chain["least_miss"]), self._sampling.nearest.copy()
        self._chain["least_miss"], self._sampling.nearest[:] = np.inf, self._sampling.z
        return nearest


def compile_kernel() -> None:
    order = Order("natural", np.arange(3), np.ones(3, np.int8), 3)
    Sampler(example_data(), order).advance(np.zeros(1, np.int64), 0, 0)
