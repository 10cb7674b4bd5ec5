"""The loop of every hunt (primal heuristic): a round sets up a searcher, and runs it in slices."""

import math
from collections.abc import Callable, Generator
from typing import Protocol

import numpy as np

from core.base.slices import Slice
from core.search.digits import IntervalDigits
from core.strategies.base import MoveContext

Digits = Callable[[], IntervalDigits]


class Searcher(Protocol):
    """`steps` and `work` are those of its last slice."""

    steps: int
    work: int

    @property
    def exhausted(self) -> bool: ...

    def advance(self, cutoff: np.ndarray, max_work: int, max_steps: int) -> np.ndarray | None:
        """Work for a slice. Returns a feasible point, if it met a good one."""


class Round:
    """It ends when the worker's order changes. `digits` is what the monitor shows of it."""

    def __init__(self, context: MoveContext, hunt: str, digits: Digits | None = None) -> None:
        self._context, self._hunt, self.digits = context, hunt, digits
        self._first_order = self.order = context.order  # The log gives its records this `order`.
        self.work_before = context.search.work[hunt]

    def report(self, steps: int, work: int, point: np.ndarray | None = None) -> Slice:
        return self._context.report(self._hunt, self.order, Slice(steps, work), point, self.digits)

    def run(
        self,
        searcher: Searcher,
        slice_work: int = 0,
        budget: float = math.inf,
        encore: float = 0,
        is_stale: Callable[[], bool] = lambda: False,
        redraw: Callable[[], Digits] | None = None,
    ) -> Generator[Slice, None, np.ndarray | None]:
        """Until it is exhausted, stale or has spent the `budget`. Returns its last point.

        Each slice costs `slice_work` beside the searcher's own. After a point is found, at least
        the share `encore` of the budget is left. `redraw` gives new digits after each slice.
        """
        context, last, left = self._context, None, budget
        while left > 0 and context.order == self._first_order:
            if searcher.exhausted or is_stale():
                break
            work = int(min(context.max_work, left))
            point = searcher.advance(context.search.shared_cutoff, work, context.max_steps)
            left -= searcher.work + slice_work
            if point is not None:
                last, left = point, max(left, encore and encore * budget)
            self.digits = redraw() if redraw else self.digits
            yield self.report(searcher.steps, searcher.work + slice_work, point)
        return last
