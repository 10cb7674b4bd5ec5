"""Drives `moves` through a round in a 0-1 program."""

from typing import NamedTuple

import numpy as np

from core.base.sparse import SparseRows
from core.encoding import Program
from core.kernels.data import aligned, example_data, round_up
from core.kernels.integers import NO_GROUP
from core.kernels.nonzeros import both_ways
from core.kernels.path import RECORD
from core.kernels.tabu.moves import BLOCK, NEVER, WALK, FlipState, Limits, flip_items

FIRST_PROFIT_WEIGHT = 0.5
DENSE_FROM = 0.25  # of the items in a row


class Tuning(NamedTuple):
    """How a round behaves."""

    growth: float  # of a broken row's penalty, against its first
    weight_growth: float  # of the profit's weight, while the point is below the cutoff
    tenure: int  # the most steps for which a flip is not undone
    guidance: float  # how much of the weighted rows' prices is charged to the items' profits
    simple_guidance: float  # and of the other rows'


class Flipper:
    exhausted = False  # A walk has no end of its own.

    def __init__(
        self,
        program: Program,
        groups: np.ndarray,
        start: np.ndarray,
        prices: np.ndarray,
        tuning: Tuning,
        rng: np.random.Generator,
    ) -> None:
        """Beside the rows, exactly one item is 1 of those with the same number in `groups`."""
        self._items = items = np.lexsort((-start, groups, groups == NO_GROUP))
        groups = groups[items[: np.count_nonzero(groups != NO_GROUP)]]
        ends = np.stack([np.searchsorted(groups, groups, side) for side in ("left", "right")], 1)
        start, profits = start[items].astype(np.int64), program.profits[items]
        start[: len(groups)] = ends[:, 0] == np.arange(len(groups))
        rows, limits, prices = _upper_limits(program, prices)
        rows = rows.take_columns(items)
        dense = rows.take_rows(rows.lengths >= DENSE_FROM * program.size).dense()
        is_weighted = (rows.magnitudes() > 1) | (rows.lengths >= DENSE_FROM * program.size)
        prices = prices * np.where(is_weighted, tuning.guidance, tuning.simple_guidance)
        gains = profits - rows.column_sums(rows.values * rows.spread(prices))
        gains /= np.abs(profits).sum() / max(program.size, 1) or 1.0
        sizes = rows.sums(np.abs(rows.values)) / np.maximum(rows.lengths, 1)
        penalties = rng.uniform(0.95, 1.05, len(rows)) / np.maximum(sizes, 1)
        swings, raises = rows.magnitudes(), penalties * tuning.growth
        counts = len(dense), len(groups)
        self._limits = Limits(*both_ways(rows), profits, swings, raises, *counts, ends)
        self._state = _state(rows, limits, penalties, np.vstack([gains, dense]), start, ends[:, 0])
        self._walk = walk = self._state.walk[0]
        walk["score"], walk["broken"] = profits @ start, np.count_nonzero(self._state.slacks < 0)
        walk["profit_weight"], walk["weight_growth"] = FIRST_PROFIT_WEIGHT, 1 + tuning.weight_growth
        walk["tenure"], walk["random"] = min(tuning.tenure, len(start) // 3), rng.integers(1 << 62)
        self.steps = self.work = 0

    def advance(self, cutoff: np.ndarray, max_work: int, max_steps: int) -> np.ndarray | None:
        """Work for a slice. Returns the best point worth `cutoff[0]` or more that it met."""
        status = flip_items(self._limits, self._state, int(cutoff[0]), max_work, max_steps)
        self.steps, self.work = int(self._walk["steps"]), int(self._walk["work"])
        if status != RECORD:
            return None
        point = np.empty(len(self._items), np.int8)
        point[self._items] = self._state.best
        return point


def _state(
    rows: SparseRows,
    limits: np.ndarray,
    penalties: np.ndarray,
    lines: np.ndarray,
    start: np.ndarray,
    mates: np.ndarray,
) -> FlipState:
    """`lines` are the items' gains, and below them the dense rows."""
    size, padded, dense_rows = len(start), round_up(len(start), BLOCK), len(lines) - 1
    signs, slacks = 1 - 2 * start, limits - rows @ start
    changes = np.zeros((len(lines), padded))
    changes[:, :size] = lines * signs
    changes[:, : len(mates)] = lines[:, : len(mates)] - lines[:, mates]
    state = FlipState(
        walk=aligned(1, WALK),
        signs=signs,
        best=np.zeros(size, np.int8),
        gains=aligned(padded),
        uses=aligned((padded // BLOCK, dense_rows, BLOCK)),
        merits=aligned(padded),
        mates=mates.copy(),
        mates_merits=aligned(padded),
        free_at=aligned(padded, np.int64),
        slacks=slacks,
        penalties=penalties,
        broken=np.resize(np.flatnonzero(slacks < 0), len(rows)),
        places=np.cumsum(slacks < 0) - 1,
    )
    state.gains[:] = changes[0]
    state.uses[:] = changes[1:].reshape(dense_rows, padded // BLOCK, BLOCK).swapaxes(0, 1)
    state.free_at[size:] = state.free_at[mates] = NEVER
    before = rows.spread(slacks)
    reliefs = np.minimum(before - rows.values * signs[rows.columns], 0) - np.minimum(before, 0)
    is_short = np.arange(len(rows)) >= dense_rows
    state.merits[:size] = rows.column_sums(reliefs * rows.spread(penalties * is_short))
    return state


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
    flipper = Flipper(form, np.full(form.size, NO_GROUP), start, prices, Tuning(0, 0, 1, 0, 0), rng)
    flipper.advance(np.zeros(1, np.int64), 0, 0)
