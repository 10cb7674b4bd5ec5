"""What one order has proved, and what it has left. Nothing else of a sweep bears on a proof."""

import math
from collections.abc import Iterable
from threading import Condition

from core.ordering.intervals import Interval
from core.search.passes import NO_AIM, Pass


class Coverage:
    """`review` proves the record. `lowering` repeats what it has left with a higher aim."""

    def __init__(self, intervals: Iterable[Interval], lock: Condition) -> None:
        self._lock = lock
        self.review = Pass(intervals, lock)
        self.lowering: Pass | None = None
        self.ceiling = math.inf  # the bound that finished passes have proved, in any order

    def intervals(self) -> list[Interval]:
        """Every point that may beat the record and is not reviewed is in exactly one of them."""
        return self.review.intervals()

    def bound(self) -> float:
        with self._lock:
            lowered = self.lowering.bound() if self.lowering else math.inf
            return min(self.review.bound(), self.ceiling, lowered)

    def begin_lowering(self, aim: int) -> None:
        self.lowering = Pass((i for i in self.intervals() if i.bound >= aim), self._lock, aim)

    def end_lowering(self) -> None:
        """The bound that it has reached stays."""
        self.ceiling, self.lowering = self.bound(), None

    def adopt_lowering(self, cutoff: int) -> bool:
        """Make it the review, if the record has risen to its aim: then it has missed nothing."""
        if not (lowering := self.lowering) or lowering.aim > cutoff:
            return False
        self.end_lowering()
        self.review, lowering.aim = lowering, NO_AIM
        return True
