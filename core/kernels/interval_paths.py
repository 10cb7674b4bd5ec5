"""An interval's path, carried between the form's items and those of a compact program."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from core.kernels.layout import FREE
from core.kernels.path import Constraints
from core.ordering.intervals import Interval


def levels_of(interval: Interval, levels: np.ndarray) -> Interval:
    """The path through these levels alone, to the same cursor."""
    path = interval.items[levels], interval.values[levels], interval.pending[levels]
    ends = np.append(levels, interval.depth)
    return Interval(*path, interval.bounds[ends], interval.shares[ends], interval.counts)


def joined(upper: Interval, lower: Interval) -> Interval:
    """`upper`, with `lower` in place of the box at its cursor."""
    return Interval(
        np.append(upper.items, lower.items),
        np.append(upper.values, lower.values),
        np.append(upper.pending, lower.pending),
        np.append(upper.bounds[:-1], lower.bounds),
        np.append(upper.shares[:-1], lower.shares),
        upper.counts,
    )


def deepened(
    interval: Interval, items: np.ndarray, values: np.ndarray, pending: np.ndarray
) -> Interval:
    """With more levels. Each branch has the cursor's bound, and half of the share that is left."""
    halvings = np.append(np.cumsum(pending), pending.sum()).clip(max=600)
    bounds = np.full(len(halvings), interval.bounds[-1])
    shares = interval.shares[-1] * 0.5**halvings
    return joined(interval, Interval(items, values, pending, bounds, shares, interval.counts))


def backtracked(interval: Interval, depth: int) -> Interval | None:
    """Without the box that the first `depth` levels lead to."""
    levels = np.flatnonzero(interval.pending[:depth])
    if not len(levels):
        return None
    left = levels_of(interval, np.arange(levels[-1] + 1))
    left.values[-1], left.pending[-1] = 1 - left.values[-1], False
    left.bounds[-1], left.shares[-1] = left.bounds[-2], left.shares[-2]
    return left


def within(interval: Interval, fixed: np.ndarray) -> Interval | None:
    """The points that agree with `fixed` where it is not FREE, by a path of the free items."""
    wanted = fixed[interval.items]
    pending = interval.pending & (wanted != interval.values)
    left: Interval | None = replace(interval, pending=pending)
    differing = np.flatnonzero(wanted == 1 - interval.values)
    if left and len(differing):
        left = backtracked(left, differing[0] + 1)
    return left and levels_of(left, np.flatnonzero(fixed[left.items] == FREE))


def with_head(interval: Interval, head: np.ndarray, fixed: np.ndarray) -> Interval:
    """Undoes `within` for the items that an order prescribes, so that the path is its prefix."""
    places = np.flatnonzero(fixed[head] == FREE)[: interval.depth]
    if len(places) == interval.depth:
        head = head[: places.max(initial=-1) + 1]
    is_fixed = fixed[head] != FREE
    before = np.cumsum(~is_fixed)[is_fixed]
    return Interval(
        np.insert(interval.items, before, head[is_fixed]),
        np.insert(interval.values, before, fixed[head[is_fixed]]),
        np.insert(interval.pending, before, False),
        np.insert(interval.bounds, before, -np.inf),
        np.insert(interval.shares, before, 0.0),
        interval.counts,
    )


def shifted(bounds: np.ndarray, offset: int) -> np.ndarray:
    """They must stay bounds. The offset and two additions round by eps / 2 of the size each."""
    magnitudes = np.abs(bounds, where=np.isfinite(bounds), out=np.zeros_like(bounds)) + abs(offset)
    return bounds + offset + (2 * np.finfo(float).eps * magnitudes if offset else 0)


def unpacked(constraints: Constraints) -> list[list[Interval]]:
    """Each order's intervals, without their bounds and shares."""
    intervals = []
    for start, end in pairwise(constraints.level_starts):
        items, values, pending = (levels[start:end] for levels in constraints[:3])
        bounds, shares = np.zeros((2, end - start + 1))
        intervals.append(Interval(items, values, pending, bounds, shares, (0, 0)))
    return [intervals[start:end] for start, end in pairwise(constraints.interval_starts)]
