"""One order's way through all points, and the intervals that it has left."""

import math
from collections.abc import Iterable, Sequence
from threading import Condition

from core.messages.snapshot import OrderView
from core.ordering.intervals import Counts, Interval
from core.ordering.orders import Order

# Measured on knapsacks: a hyperplane's work grows with about this power of its gap.
SHARE_POWER = 8

Hyperplanes = dict[Counts, tuple[float, float]]  # the bound and the share that each one began with


def shares_of(bounds: Sequence[float], cutoff: float) -> list[float]:
    """A guess at how the work divides between hyperplanes with these bounds."""
    widest = max(max(bounds, default=cutoff) - cutoff, 0) + 1
    sizes = [(max(bound - cutoff + 1, 0) / widest) ** SHARE_POWER for bound in bounds]
    return [size / (sum(sizes) or 1) for size in sizes]


class Sweep:
    """Every point that this order has not reviewed is in exactly one of its intervals.

    A worker borrows an interval for one slice and returns what is left of it. A borrowed interval
    stays in the sweep, so a checkpoint, a bound or a lost worker never misses one.
    """

    def __init__(self, order: Order, intervals: Iterable[Interval], lock: Condition) -> None:
        self.order = order
        self.skipped = 0.0  # the share that a stochastic strategy has passed over
        self.work = 0  # spent on reviewing, roughly in nanoseconds
        self._lock = lock
        self._idle = list(intervals)
        self._borrowed: list[Interval] = []
        self._waiting = 0
        self.hyperplanes: Hyperplanes = {}
        if len(self._idle) > 1 and not any(interval.depth for interval in self._idle):
            self.hyperplanes = {
                each.counts: (each.bound, each.share(-math.inf)) for each in self._idle
            }

    @property
    def idle(self) -> int:
        return len(self._idle)

    def intervals(self) -> list[Interval]:
        with self._lock:
            return self._borrowed + self._idle

    def bound(self) -> float:
        return max((interval.bound for interval in self.intervals()), default=-math.inf)

    def reviewed(self, cutoff: int) -> float:
        return min(1.0, max(0.0, 1.0 - self._share_of(self.intervals(), cutoff)))

    def _share_of(self, intervals: list[Interval], cutoff: int) -> float:
        """The hyperplanes are weighed anew, since a better record shrinks the poorer ones most."""
        now = shares_of([bound for bound, _ in self.hyperplanes.values()], cutoff)
        pairs = zip(self.hyperplanes.items(), now, strict=True)
        weights = {counts: share / (first or 1) for (counts, (_, first)), share in pairs}
        return sum(each.share(cutoff) * weights.get(each.counts, 1) for each in intervals)

    def view(self, cutoff: int) -> OrderView:
        """What a later review has covered no longer counts as skipped."""
        reviewed = self.reviewed(cutoff)
        return OrderView(self.order.name, reviewed, min(self.skipped, 1 - reviewed))

    def borrow(self, own: Interval | None = None, patience: float = 0.0) -> Interval | None:
        """`own` if it is idle, else the idle interval with the best bound.

        With none idle, waits up to `patience` seconds for another worker to split theirs.
        """
        with self._lock:
            if not self._idle and self._borrowed and patience:
                self._waiting += 1
                self._lock.wait(patience)
                self._waiting -= 1
            if not self._idle:
                return None
            if own is None or own not in self._idle:
                own = max(self._idle, key=lambda interval: interval.bound)
            self._idle.remove(own)
            self._borrowed.append(own)
            return own

    def next_hyperplane(self, own: Interval) -> Interval:
        """The interval on another hyperplane that has waited longest, or else `own`."""
        with self._lock:
            return next((other for other in self._idle if other.counts != own.counts), own)

    def give_back(self, borrowed: Interval, left: Interval | None, cutoff: int) -> Interval | None:
        """Replace an interval by what is left of it. Returns the part that keeps the cursor."""
        with self._lock:
            self._borrowed.remove(borrowed)
            while left and len(self._idle) < self._waiting and (parts := left.split(cutoff)):
                left = parts[0]
                self._idle.append(parts[1])
            if left:
                self._idle.append(left)
            self._lock.notify_all()
            return left

    def exchange(self, borrowed: Iterable[Interval], left: Iterable[Interval]) -> None:
        """`give_back` for several intervals at once, whose remainders are already split."""
        with self._lock:
            for interval in borrowed:
                self._borrowed.remove(interval)
            self._idle += left
