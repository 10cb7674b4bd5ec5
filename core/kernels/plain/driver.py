"""Drives `jumps` through an interval of a fixed order."""

import numpy as np

from core.kernels.data import Data, aligned, empty_path, example_data, pack_constraints
from core.kernels.path import EXHAUSTED, RECORD, Constraints
from core.kernels.plain.jumps import WALKER, Walk, walk_down
from core.ordering.intervals import Counts, Interval
from core.ordering.orders import Order


class PlainReviewer:
    def __init__(self, data: Data) -> None:
        size = data.form.size
        self._most_score = int(data.form.profits.sum(where=data.form.profits > 0))
        self._charges, self._room = data.charges
        self._walk = Walk(
            walker=aligned(1, WALKER),
            path=empty_path(size),
            preferred=aligned(size, np.int8),
            slack=aligned(self._charges.stride, np.int64),
            point=aligned(size, np.int8),
        )
        self._walker = self._walk.walker[0]
        self._constraints = pack_constraints()
        self._interval = Interval.whole((0, size))
        self._is_current = False
        self.steps = self.work = 0
        self.exhausted = False

    def follow(self, order: Order, constraints: Constraints, useful_counts: Counts) -> None:
        self._walk.path.items[:] = order.items
        self._walk.preferred[:] = order.preferred[order.items]
        self._constraints, self._is_current = constraints, False

    def load(self, interval: Interval) -> None:
        path, depth = self._walk.path, interval.depth
        path.pending[:depth] = interval.pending
        if not (self._is_current and interval.carries_on(self._interval)):
            path.values[:depth] = interval.values
            taken = interval.items, interval.values
            self._walk.slack[:] = self._room - self._charges.use[taken].sum(axis=0)
            self._walker["ceiling"] = self._most_score - self._charges.loss[taken].sum()
            self._walker["depth"] = depth
        self._interval, self._is_current, self.exhausted = interval, False, False

    def advance(self, cutoff: np.ndarray, max_work: int, max_steps: int) -> np.ndarray | None:
        """Work for a slice. Returns a point worth `cutoff[0]` or more, if one ended the slice."""
        state = self._charges, self._walk, self._constraints
        status = walk_down(*state, cutoff, max_work, max_steps)
        self.steps, self.work = int(self._walker["steps"]), int(self._walker["work"])
        self.exhausted = status == EXHAUSTED
        return self._walk.point if status == RECORD else None

    def remainder(self) -> Interval | None:
        """The kernel keeps no bounds or shares: new levels inherit those of the box they are in."""
        if self.exhausted:
            return None
        before, path, depth = self._interval, self._walk.path, int(self._walker["depth"])
        box = min(int(self._walker["shallowest"]), before.depth)
        kept = min(box + 1, before.depth)
        bounds, shares = np.empty(depth + 1), np.empty(depth + 1)
        bounds[:kept], bounds[kept:] = before.bounds[:kept], before.bounds[box]
        halves = np.exp2(-np.minimum(np.arange(1, depth - kept + 2), 500.0))
        halves[-1] *= 2
        shares[:kept], shares[kept:] = before.shares[:kept], before.shares[box] * halves
        levels = path.items[:depth].copy(), path.values[:depth].copy(), path.pending[:depth].copy()
        self._interval, self._is_current = Interval(*levels, bounds, shares, before.counts), True
        return self._interval


def compile_kernel() -> None:
    PlainReviewer(example_data()).advance(np.zeros(1, np.int64), 0, 0)
