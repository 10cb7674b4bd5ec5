"""Drives `kernels.swaps` inside a window of a knapsack's items."""

import numpy as np

from core.drivers.program import Data, aligned, example_data, round_up
from core.kernels.path import EXHAUSTED, RECORD
from core.kernels.simd import SHORT_LANES
from core.kernels.swaps import GROUP, ROW_LANES, SHORT_MAX, SWAPPER, Window, swap_items

SEEN_POINTS = 1 << 17


class Swapper:
    def __init__(
        self,
        data: Data,
        point: np.ndarray,
        items: np.ndarray,
        row_weights: np.ndarray,
        rng: np.random.Generator,
    ) -> None:
        """Start at `point` and swap among `items`; `row_weights` price each row's violation."""
        self._program, rows = data.program, len(row_weights)
        weights, profits = data.program.weights[items, :rows], data.form.profits[items]
        chosen, unchosen = np.flatnonzero(point[items]), np.flatnonzero(point[items] == 0)
        places, lanes = round_up(len(chosen), GROUP), round_up(len(unchosen), SHORT_LANES)
        padded_rows = round_up(rows, ROW_LANES)
        row_scale = row_weights * ((SHORT_MAX - 1) / max((weights @ row_weights).max(), 1e-300))
        # Whole-number scales keep the 16-bit copies exact, where they cost little of the weighting.
        row_scale = np.where(row_scale >= 8, np.floor(row_scale), row_scale)
        self._window = window = Window(
            swapper=aligned(1, SWAPPER),
            items=items,
            profits=profits,
            keys=rng.integers(1 << 62, size=len(items)),
            short_weights=aligned((len(items), padded_rows), np.int32),
            row_scale=row_scale,
            chosen=chosen,
            unchosen=unchosen,
            unchosen_weights=aligned((lanes // SHORT_LANES, rows, SHORT_LANES), np.uint16),
            unchosen_profits=aligned(lanes, np.uint16),
            slack=data.form.row_upper - data.program.weights[point == 1, :rows].sum(axis=0),
            short_slack=aligned(padded_rows, np.int32),
            room=aligned((places, padded_rows), np.int32),
            # The padding's overload rules it out of every scan.
            overload=np.full(places, 1 << 41, np.int64),
            needed=np.ones(places, np.uint16),
            seen=np.zeros(SEEN_POINTS, np.uint16),
            point=point.copy(),
        )
        window.short_weights[:, :rows] = weights * row_scale
        self._swapper = swapper = window.swapper[0]
        swapper["value"] = data.form.profits @ point
        swapper["chosen"], swapper["unchosen"] = len(chosen), len(unchosen)
        swapper["profit_scale"] = min(1.0, (SHORT_MAX - 2) / max(int(profits.max()), 1))
        self.pair_rows = len(chosen) * len(unchosen) * rows
        self._step_work = 150 + places * (8 + lanes * (rows + 6) // 64)
        self.point = window.point
        self.steps = self.work = 0
        self.exhausted = False

    def advance(self, target: np.ndarray, max_work: int, max_steps: int) -> np.ndarray | None:
        """Work for a slice. Returns a point worth `target[0]` or more, if one ended the slice."""
        steps = min(max_steps, max_work // self._step_work + 1)
        status = swap_items(self._program, self._window, target, steps)
        self.steps = int(self._swapper["steps"])
        self.work, self.exhausted = self.steps * self._step_work, status == EXHAUSTED
        return self.point if status == RECORD else None


def compile_kernel() -> None:
    point, rng = np.array([1, 0, 0], np.int8), np.random.default_rng(0)
    Swapper(example_data(), point, np.arange(3), np.ones(1), rng).advance(
        np.zeros(1, np.int64), 0, 0
    )
