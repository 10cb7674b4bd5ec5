"""Makes a process's search behave as that of a longer proof, without the processor time."""

import time
from collections.abc import Callable
from contextlib import ExitStack
from unittest.mock import patch

from core.engine import worker
from core.strategies.base import Strategy

SECONDS_PER_WORK = 1e-9
MOST_SHRINKING = 200  # of slices. Shorter ones would spend their time in Python.


def slowed(times: float, wait: Callable[[float], None]) -> ExitStack:
    """Until the stack is closed, slices hold less work and `wait` out the rest of their time."""
    advance, stack = worker.Worker.advance, ExitStack()

    def slowly(self: worker.Worker, strategy: Strategy, order: str) -> None:
        counted = self._context.search.work
        before = counted.total()
        advance(self, strategy, order)
        wait((counted.total() - before) * SECONDS_PER_WORK * (times - 1))

    stack.enter_context(patch.object(worker.Worker, "advance", slowly))
    for name in ("SHORTEST_SLICE", "LONGEST_SLICE"):
        work = int(getattr(worker, name) / min(times, MOST_SHRINKING))
        stack.enter_context(patch.object(worker, name, work))
    return stack


def slow_for_good(times: float) -> None:
    if times > 1:
        slowed(times, time.sleep)
