"""Drives `flips` through a round in a 0-1 program."""

from typing import NamedTuple

import numpy as np

from core.base.sparse import SparseRows
from core.encoding import Program
from core.kernels.data import aligned, example_data, round_up
from core.kernels.integers import both_ways
from core.kernels.path import RECORD
from core.kernels.simd import LANES
from core.kernels.tabu.flips import GROUP, WALK, Landscape, State, flip_items

BLOCK = GROUP * LANES
DENSE_FROM = 0.25  # of the items in a row


class Temper(NamedTuple):
    """How a round behaves."""

    growth: float  # of a broken row's penalty, against its first
    greed_growth: float
    tenure: int
    guidance: float  # how much of the dense rows' prices is charged to the items' profits


class Flipper:
    def __init__(
        self,
        program: Program,
        start: np.ndarray,
        prices: np.ndarray,
        temper: Temper,
        rng: np.random.Generator,
    ) -> None:
        size, padded = program.size, round_up(program.size, BLOCK)
        rows, limits, prices = _upper_limits(program, prices)
        dense = rows.take_rows(rows.lengths >= DENSE_FROM * size)
        count, signs = len(dense), 1 - 2 * start.astype(np.int64)
        gains = program.profits - temper.guidance * prices[:count] @ dense.dense()
        typical = np.abs(program.profits).sum() / max(size, 1) or 1.0
        sizes = rows.sums(np.abs(rows.values)) / np.maximum(rows.lengths, 1)
        penalties = rng.uniform(0.95, 1.05, len(rows)) / np.maximum(sizes, 1)
        self._land = Landscape(
            *both_ways(rows),
            np.array(program.profits),
            rows.magnitudes(),
            penalties * temper.growth,
            count,
        )
        slacks, uses = limits - rows @ start.astype(np.int64), np.zeros((count, padded))
        uses[:, :size] = dense.dense() * signs
        broken = np.flatnonzero(slacks < 0)
        self._state = state = State(
            walk=aligned(1, WALK),
            signs=signs,
            gains=aligned(padded),
            uses=aligned((padded // BLOCK, count, BLOCK)),
            merits=aligned(padded),
            free_at=aligned(padded, np.int64),
            slacks=slacks,
            penalties=penalties,
            broken=np.resize(broken, len(rows)),
            places=np.cumsum(slacks < 0) - 1,
        )
        state.gains[:size], state.free_at[size:] = gains * signs / typical, 1 << 62
        state.uses[:] = uses.reshape(count, padded // BLOCK, BLOCK).swapaxes(0, 1)
        before = rows.spread(slacks)
        reliefs = np.minimum(before - rows.values * signs[rows.columns], 0) - np.minimum(before, 0)
        is_sparse = np.arange(len(rows)) >= count
        state.merits[:size] = rows.column_sums(reliefs * rows.spread(penalties * is_sparse))
        self._walk = walk = state.walk[0]
        walk["score"], walk["broken"] = program.profits @ start, len(broken)
        walk["greed"], walk["greed_growth"] = 0.5, 1 + temper.greed_growth
        walk["tenure"], walk["random"] = min(temper.tenure, size // 3), rng.integers(1 << 62)
        self.steps = self.work = 0
        self.exhausted = False

    def advance(self, cutoff: np.ndarray, max_work: int, max_steps: int) -> np.ndarray | None:
        """Work for a slice. Returns a point worth `cutoff[0]` or more, if one ended the slice."""
        status = flip_items(self._land, self._state, int(cutoff[0]), max_work, max_steps)
        self.steps, self.work = int(self._walk["steps"]), int(self._walk["work"])
        return self.point() if status == RECORD else None

    def point(self) -> np.ndarray:
        return (self._state.signs < 0).astype(np.int8)


def _upper_limits(
    program: Program, prices: np.ndarray
) -> tuple[SparseRows, np.ndarray, np.ndarray]:
    """Each side that can bind as a row of its own, the longest first; its limit and its price."""
    rows = program.rows
    least, most = rows.activity_range()
    binds = np.flatnonzero(np.append(program.row_upper < most, program.row_lower > least))
    binds = binds[np.argsort(-np.tile(rows.lengths, 2)[binds], kind="stable")]
    both = SparseRows.stack([rows, rows.with_values(-rows.values)])
    limits = np.append(program.row_upper, -program.row_lower)
    return both.take_rows(binds), limits[binds], np.append(prices, -prices).clip(0)[binds]


def compile_kernel() -> None:
    form, rng = example_data().form, np.random.default_rng(0)
    start, prices = np.zeros(form.size, np.int8), np.zeros(len(form.rows))
    Flipper(form, start, prices, Temper(0, 0, 1, 0), rng).advance(np.zeros(1, np.int64), 0, 0)
