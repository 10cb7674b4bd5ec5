"""Drives `swaps` through rounds in a pool of items."""

from typing import NamedTuple

import numpy as np

from core.kernels.data import Data, aligned, example_data, round_up
from core.kernels.path import EXHAUSTED, RECORD
from core.kernels.simd import LANES, SHORT_LANES
from core.kernels.swapping.swaps import PROGRESS, Rounds, Shortlist, swap_items
from core.kernels.swapping.window import AS_PAIR, POINT, SHORT_MAX, ItemPool, Window

SEEN_POINTS = 1 << 16


class Strain(NamedTuple):
    """What the swaps keep low. Its rows are the upper limits, and last the cutoff."""

    row_weights: np.ndarray  # the strain of each unit that a row's slack is short of its margin
    margins: np.ndarray | float = 0.0
    merits: np.ndarray | float = 0.0  # by member, the strain of leaving it out


def _pool(
    data: Data, start: np.ndarray, items: np.ndarray, strain: Strain, keys: np.ndarray
) -> ItemPool:
    form, rows = data.form, len(strain.row_weights)
    padded, others = round_up(rows, LANES), start == 1
    others[items] = False
    weights, capacities = aligned((len(items), padded), np.int64), np.zeros(padded, np.int64)
    all_weights, limits = data.upper_limits
    weights[:, : rows - 1] = all_weights[items]
    weights[:, rows - 1] = -form.profits[items]
    capacities[: rows - 1] = limits - all_weights[others].sum(axis=0)
    capacities[rows - 1] = form.profits[others].sum()
    # A swap keeps the count, so only differences between weights, or merits, matter.
    differences, (scale, margins) = weights - weights.min(axis=0), np.zeros((2, padded))
    scale[:rows], margins[:rows] = strain.row_weights, strain.margins
    merits = np.zeros(len(items)) + (strain.merits - np.min(strain.merits))
    unit = SHORT_MAX // 2 / (((differences @ scale).max() or scale.max()) + 2 * merits.max())
    # Whole-number scales keep the 16-bit copies exact, where they cost little of the weighting.
    scale = np.where(scale * unit >= 8, np.floor(scale * unit), scale * unit)
    short_weights = (differences * scale).astype(np.uint16)
    short_merits = (merits * unit).astype(np.int64)
    return ItemPool(
        weights=weights,
        capacities=capacities,
        short_weights=short_weights,
        short_range=short_weights.max(axis=0).astype(np.int64),
        short_margins=np.minimum(margins * scale, SHORT_MAX).astype(np.int64),
        row_scale=scale,
        merits=short_merits,
        keys=keys,
        rows=rows,
        taken=int(start[items].sum()),
        most_merit=int(short_merits.max()),
    )


def _window(pool: ItemPool, chosen: int, unchosen: int) -> Window:
    lanes = round_up(max(chosen, unchosen), SHORT_LANES)
    rows, padded = pool.rows, len(pool.capacities)
    window = Window(
        point=aligned(1, POINT),
        members=aligned((2, lanes), np.uint16),
        chosen_weights=aligned((rows, lanes), np.uint32),
        unchosen_weights=aligned((lanes // SHORT_LANES, rows, SHORT_LANES), np.uint16),
        place_strains=aligned(lanes, np.uint32),
        lane_strains=aligned(lanes, np.uint16),
        slack=aligned(padded, np.int64),
        surplus=aligned(padded, np.uint32),
        deficit=aligned(padded, np.uint32),
        tight_rows=aligned(padded, np.int64),
        room=aligned((rows, lanes), np.uint32),
        overload=aligned(lanes, np.uint32),
        best_strains=aligned(lanes, np.uint16),
        best_places=aligned(lanes, np.uint16),
        chosen=chosen,
        unchosen=unchosen,
    )
    window.place_strains[chosen:], window.lane_strains[unchosen:] = SHORT_MAX * AS_PAIR, SHORT_MAX
    return window


class Swapper:
    def __init__(
        self,
        data: Data,
        start: np.ndarray,
        items: np.ndarray,
        strain: Strain,
        side: int,
        rng: np.random.Generator,
    ) -> None:
        """Swap among `items`, with up to `side` chosen and unchosen ones in a round's window.

        The other items stay as in `start`.
        """
        self._start, self._items = start, items
        keys = rng.integers(1 << 62, size=len(items))
        self._pool = pool = _pool(data, start, items, strain, keys)
        chosen, unchosen = min(side, pool.taken), min(side, len(items) - pool.taken)
        self._window = _window(pool, chosen, unchosen)
        self.step_work = 150 + chosen * len(self._window.overload) * (pool.rows + 6) // 64
        self._unit = strain.row_weights.sum() / pool.row_scale.sum()
        self.pair_rows = chosen * unchosen * (pool.rows - 1)
        self.steps = self.work = 0

    def load(self, orders: np.ndarray, steps: int, shortlist: int = 1) -> None:
        """One round of `steps` for each row of `orders`, a permutation of the pool."""
        violations, nearest = np.full(len(orders), 1 << 62), np.zeros(len(orders), np.int64)
        self._rounds = Rounds(aligned(1, PROGRESS), orders, violations, nearest, steps)
        self._progress, self.exhausted = self._rounds.progress[0], False
        self._progress["round"] = -1
        members = aligned((LANES, *self._window.members.shape), np.uint16)
        seen = aligned(SEEN_POINTS, np.uint16)
        self._shortlist = Shortlist(aligned(LANES), members, seen, min(shortlist, LANES))

    def advance(self, cutoff: np.ndarray, max_work: int, max_steps: int) -> np.ndarray | None:
        """Work for a slice. Returns a point worth `cutoff[0]` or more, if one ended the slice."""
        steps = min(max_steps, max_work // self.step_work + 1)
        status = swap_items(self._pool, self._rounds, self._window, self._shortlist, cutoff, steps)
        self.steps = int(self._progress["steps"])
        self.work, self.exhausted = self.steps * self.step_work, status == EXHAUSTED
        return self.point() if status == RECORD else None

    def window(self) -> np.ndarray:
        (chosen, unchosen), window = self._window.members, self._window
        return self._items[np.append(chosen[: window.chosen], unchosen[: window.unchosen])]

    def point(self) -> np.ndarray:
        chosen = self._window.members[0, : self._window.chosen]
        order = self._rounds.orders[self._progress["round"]]
        point = self._start.copy()
        point[self._items] = 0
        point[self._items[order[: self._pool.taken - len(chosen)]]] = 1
        point[self._items[chosen]] = 1
        return point

    def near_misses(self) -> tuple[np.ndarray, np.ndarray]:
        """Of each round's point nearest to a record: a hash, and the violation by `row_weights`."""
        return self._rounds.nearest, self._rounds.least_violations * self._unit


def compile_kernel() -> None:
    start, items, strain = np.array([1, 0, 0], np.int8), np.arange(3), Strain(np.ones(2))
    swapper = Swapper(example_data(), start, items, strain, 1, np.random.default_rng(0))
    swapper.load(np.zeros((1, 3), np.int64), 1)
    swapper.advance(np.zeros(1, np.int64), 0, 0)
