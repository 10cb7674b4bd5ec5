"""Intervals: what an order has left to review, in O(n) numbers each."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

Counts = tuple[int, int]

# Fitted to the work that boxes took in proofs of knapsacks.
GAP_POWER, SHRINKING_PER_LEVEL = 4, 0.82
WIDEST_GAP = 1e30


@dataclass(frozen=True, eq=False)
class Interval:
    """A cursor, and the points from it down to the interval's lower end.

    The cursor is a path: at level d, `items[d]` has `values[d]`. The interval holds the box of
    points that agree with the whole path, and for each `pending` level the box that agrees above
    that level and differs at it. Only points with `counts[0]` to `counts[1]` chosen items belong.

    `bounds[d]` and `shares[d]` are a pending box's proven bound and its estimated share of the
    order's work. Their extra last entry is for the box at the cursor.
    """

    items: np.ndarray  # int64[depth]
    values: np.ndarray  # int8[depth]
    pending: np.ndarray  # bool[depth]
    bounds: np.ndarray  # float64[depth + 1]
    shares: np.ndarray  # float64[depth + 1]
    counts: Counts

    @classmethod
    def whole(cls, counts: Counts, bound: float = np.inf, share: float = 1.0) -> Self:
        """Every point with that many chosen items."""
        path = np.zeros(0, np.int64), np.zeros(0, np.int8), np.zeros(0, bool)
        return cls(*path, np.array([bound], float), np.array([share], float), counts)

    @property
    def depth(self) -> int:
        return len(self.items)

    @cached_property
    def bound(self) -> float:
        """Kept, as a cluster's sweep has thousands of intervals to compare for each task."""
        return float(self.bounds[:-1].max(where=self.pending, initial=self.bounds[-1]))

    def share(self, cutoff: float) -> float:
        """Of the boxes that may still hold a point worth `cutoff`."""
        is_open = self.bounds >= cutoff
        is_open[:-1] &= self.pending
        return float(self.shares.sum(where=is_open))

    def size(self, cutoff: float) -> float:
        """A guess at its work beside others of the sweep, mostly within a factor of 2 or 3."""
        if cutoff not in self._sizes:
            gaps = np.minimum(self.bounds - max(cutoff, -WIDEST_GAP), WIDEST_GAP)
            is_open = gaps >= 0
            is_open[:-1] &= self.pending
            depths = np.minimum(np.flatnonzero(is_open) + 1, self.depth)
            sizes = (gaps[is_open] + 1e-9) ** GAP_POWER * SHRINKING_PER_LEVEL**depths
            self._sizes[cutoff] = float(sizes.sum())
        return self._sizes[cutoff]

    @cached_property
    def _sizes(self) -> dict[float, float]:
        return {}

    def split(self, cutoff: float) -> "tuple[Interval, Interval] | None":
        """(upper part, lower part), cut at the shallowest branch still worth a review.

        The upper part keeps the cursor.
        """
        levels = np.flatnonzero(self.pending & (self.bounds[:-1] >= cutoff))
        if not len(levels):
            return None
        level = int(levels[0])
        end = level + 1
        pending, values = self.pending.copy(), self.values[:end].copy()
        pending[:end] = False
        values[level] ^= 1
        lower = Interval(
            self.items[:end].copy(),
            values,
            np.zeros(end, bool),
            np.full(end + 1, self.bounds[level]),
            np.full(end + 1, self.shares[level]),
            self.counts,
        )
        return replace(self, pending=pending), lower

    def carries_on(self, earlier: "Interval") -> bool:
        """Whether this is `earlier`, less any branches that have been split off."""
        return (
            self.counts == earlier.counts
            and np.array_equal(self.items, earlier.items)
            and np.array_equal(self.values, earlier.values)
            and not (self.pending & ~earlier.pending).any()
        )

    def __reduce__(self) -> tuple:
        """As plain bytes, which a cluster's coordinator pickles several times as fast as arrays."""
        arrays = self.items, self.values, self.pending, self.bounds, self.shares
        packed = [(each.tobytes(), each.dtype.char) for each in arrays]
        return _from_bytes, (packed, self.counts), {"bound": self.bound, "_sizes": self._sizes}

    def __contains__(self, point: np.ndarray) -> bool:
        differing = np.flatnonzero(point[self.items] != self.values)
        has_count = self.counts[0] <= int(np.count_nonzero(point)) <= self.counts[1]
        return has_count and (not len(differing) or bool(self.pending[differing[0]]))


def _from_bytes(packed: list[tuple[bytes, str]], counts: Counts) -> Interval:
    arrays = (np.frombuffer(bytearray(content), kind) for content, kind in packed)
    items, values, pending, bounds, shares = arrays
    return Interval(items, values, pending, bounds, shares, counts)
