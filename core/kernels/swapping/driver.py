"""Drives `kernels.swaps` through rounds in a pool of items."""

import numpy as np

from core.kernels.data import Data, aligned, example_data, round_up
from core.kernels.path import EXHAUSTED, RECORD
from core.kernels.simd import LANES, SHORT_LANES
from core.kernels.swapping.swaps import (
    AS_PAIR,
    PAIR_LANES,
    SHORT_MAX,
    SWAPPER,
    Pool,
    Rounds,
    Window,
    swap_items,
)

SEEN_POINTS = 1 << 16


def _pool(
    data: Data, start: np.ndarray, items: np.ndarray, row_weights: np.ndarray, keys: np.ndarray
) -> Pool:
    form, rows = data.form, len(row_weights)
    padded, others = round_up(rows, LANES), start == 1
    others[items] = False
    weights, capacities = aligned((len(items), padded), np.int64), np.zeros(padded, np.int64)
    all_weights, limits = data.upper_limits
    weights[:, : rows - 1] = all_weights[items]
    weights[:, rows - 1] = -form.profits[items]
    capacities[: rows - 1] = limits - all_weights[others].sum(axis=0)
    capacities[rows - 1] = form.profits[others].sum()
    # A swap keeps the count, so only differences between weights matter.
    differences, scale = weights - weights.min(axis=0), np.zeros(padded)
    scale[:rows] = row_weights
    scale *= SHORT_MAX // 2 / ((differences @ scale).max() or row_weights.max())
    # Whole-number scales keep the 16-bit copies exact, where they cost little of the weighting.
    scale = np.where(scale >= 8, np.floor(scale), scale)
    short_weights = (differences * scale).astype(np.uint16)
    short_range, taken = short_weights.max(axis=0).astype(np.int64), int(start[items].sum())
    return Pool(weights, capacities, short_weights, short_range, scale, keys, rows, taken)


def _window(pool: Pool, chosen: int, unchosen: int) -> Window:
    places, lanes = round_up(chosen, PAIR_LANES), round_up(unchosen, SHORT_LANES)
    rows, padded = pool.rows, len(pool.capacities)
    window = Window(
        swapper=aligned(1, SWAPPER),
        chosen=aligned(chosen, np.int64),
        unchosen=aligned(unchosen, np.int64),
        chosen_weights=aligned((rows, places), np.uint32),
        unchosen_weights=aligned((lanes // SHORT_LANES, rows, SHORT_LANES), np.uint16),
        place_padding=aligned(places, np.uint32),
        lane_padding=aligned(lanes, np.uint16),
        slack=aligned(padded, np.int64),
        surplus=aligned(padded, np.uint32),
        deficit=aligned(padded, np.uint32),
        room=aligned((rows, places), np.uint32),
        overload=aligned(places, np.uint32),
        violations=aligned((places, lanes), np.uint16),
        seen=aligned(SEEN_POINTS, np.uint16),
    )
    window.place_padding[chosen:], window.lane_padding[unchosen:] = SHORT_MAX * AS_PAIR, SHORT_MAX
    return window


class Swapper:
    def __init__(
        self,
        data: Data,
        start: np.ndarray,
        items: np.ndarray,
        row_weights: np.ndarray,
        side: int,
        rng: np.random.Generator,
    ) -> None:
        """Swap among `items`, with up to `side` chosen and unchosen ones in a round's window.

        The other items stay as in `start`. `row_weights` price the violation of each row, and
        last the shortfall from the cutoff.
        """
        self._start, self._items = start, items
        keys = rng.integers(1 << 62, size=len(items))
        self._pool = pool = _pool(data, start, items, row_weights, keys)
        chosen, unchosen = min(side, pool.taken), min(side, len(items) - pool.taken)
        self._window = _window(pool, chosen, unchosen)
        self._swapper = self._window.swapper[0]
        self.step_work = 150 + self._window.violations.size * (pool.rows + 6) // 64
        self._unit = row_weights.sum() / pool.row_scale.sum()
        self.pair_rows = chosen * unchosen * (pool.rows - 1)
        self.steps = self.work = 0

    def load(self, orders: np.ndarray, steps: int) -> None:
        """One round of `steps` for each row of `orders`, a permutation of the pool."""
        self._rounds, self.exhausted = Rounds(orders, steps), False
        self._swapper["round"], self._swapper["round_steps"] = -1, 0
        self._swapper["least_violation"] = 1 << 62

    def advance(self, cutoff: np.ndarray, max_work: int, max_steps: int) -> np.ndarray | None:
        """Work for a slice. Returns a point worth `cutoff[0]` or more, if one ended the slice."""
        steps = min(max_steps, max_work // self.step_work + 1)
        status = swap_items(self._pool, self._rounds, self._window, cutoff, steps)
        self.steps = int(self._swapper["steps"])
        self.work, self.exhausted = self.steps * self.step_work, status == EXHAUSTED
        return self.point() if status == RECORD else None

    def window(self) -> np.ndarray:
        return self._items[np.concatenate([self._window.chosen, self._window.unchosen])]

    def point(self) -> np.ndarray:
        chosen, order = self._window.chosen, self._rounds.orders[self._swapper["round"]]
        point = self._start.copy()
        point[self._items] = 0
        point[self._items[order[: self._pool.taken - len(chosen)]]] = 1
        point[self._items[chosen]] = 1
        return point

    def nearest_miss(self) -> tuple[int, float]:
        """The point that came nearest to a record: its hash, and its violation by `row_weights`."""
        return int(self._swapper["nearest"]), float(self._swapper["least_violation"] * self._unit)


def compile_kernel() -> None:
    start, items = np.array([1, 0, 0], np.int8), np.arange(3)
    swapper = Swapper(example_data(), start, items, np.ones(2), 1, np.random.default_rng(0))
    swapper.load(np.zeros((1, 3), np.int64), 1)
    swapper.advance(np.zeros(1, np.int64), 0, 0)
