"""A pass: intervals under review, which workers borrow for a slice at a time."""

import math
from collections.abc import Iterable
from threading import Condition

from core.ordering.intervals import Interval

NO_AIM = -math.inf


class Pass:
    """Every point worth `aim` or more that it has not reviewed is in exactly one interval.

    A borrowed interval stays in the pass until what is left of it comes back, so a checkpoint, a
    bound or a lost worker never misses one.
    """

    def __init__(self, intervals: Iterable[Interval], lock: Condition, aim: float = NO_AIM) -> None:
        self.aim, self.work = aim, 0
        self._lock = lock
        self._idle = list(intervals)
        self._borrowed: list[Interval] = []
        self._waiting = 0
        self.is_wanted = False  # by a worker that found none idle and did not wait

    @property
    def idle(self) -> int:
        return len(self._idle)

    @property
    def is_over(self) -> bool:
        return not (self._idle or self._borrowed)

    def intervals(self) -> list[Interval]:
        with self._lock:
            return self._borrowed + self._idle

    def idle_intervals(self) -> list[Interval]:
        with self._lock:
            return list(self._idle)

    def bound(self) -> float:
        """What lies below the aim was never looked at."""
        return max([self.aim - 1, *(interval.bound for interval in self.intervals())])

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

    def give_back(
        self, borrowed: Interval, left: Interval | None, cutoff: float
    ) -> Interval | None:
        """Replace an interval by what is left of it. Returns the part that keeps the cursor."""
        with self._lock:
            self._borrowed.remove(borrowed)
            wanted, self.is_wanted = self._waiting + self.is_wanted, False
            while left and len(self._idle) < wanted and (parts := left.split(cutoff)):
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
