"""One worker, whose loop is the paper's general scheme (Fig. 5)."""

import time
from collections.abc import Callable

import numpy as np

from core.base.slices import PATIENCE
from core.engine.scheme import Scheme
from core.messages.snapshot import WorkerView
from core.strategies.base import Move, MoveContext, Strategy

# Slices start short, so that a quick proof is shared out and ends at once, and grow with the run.
SHORTEST_SLICE, LONGEST_SLICE = 500_000, 8_000_000


class Worker:
    def __init__(self, number: int, scheme: Scheme) -> None:
        search = scheme.search
        self.number, self._scheme = number, scheme
        # The steps so far keep a resumed run from repeating its random choices.
        rng = np.random.default_rng([search.seed, number, search.steps])
        self._context = MoveContext(search, rng, number)
        self._running: tuple[Strategy, Move] | None = None
        self._work = 0

    def run(self, may_go_on: Callable[[], bool]) -> None:
        """`may_go_on` blocks while the search is paused, and is false when this worker must end."""
        scheme = self._scheme
        while may_go_on() and not scheme.finished():
            self.advance(scheme.strategy, scheme.order)
            scheme.advance_count()
            with scheme.search.lock:
                if scheme.should_change_order():
                    scheme.take_next_order()

    def advance(self, strategy: Strategy, order: str) -> None:
        """One slice of the strategy's move, from the cursor that the order was left at."""
        context = self._context
        # The first slice after a switch is short too, so that the switch shows at once.
        grown = self._work // 20 if order == context.order else 0
        if self._running is None or self._running[0] is not strategy:
            self._running, context.shown, grown = (strategy, strategy.move(context)), None, 0
        context.order, context.max_steps = order, self._scheme.reserve_steps()
        context.threads = self._scheme.threads
        context.max_work = min(max(grown, SHORTEST_SLICE), LONGEST_SLICE)
        clock = self._scheme.search.clock  # which leaves out suspensions
        context.part, began = strategy.name, clock.seconds
        try:
            if context.max_steps == 0:
                context.part = None
                time.sleep(PATIENCE / 10)  # The other workers hold the last steps of the limit.
            elif done := next(self._running[1], None):
                self._work += done.work
            else:
                self._scheme.reason = self._scheme.reason or "rule"  # A user's move has ended.
        finally:
            self._scheme.release_steps(context.max_steps)
        if context.part:
            context.search.spend(context.part, clock.seconds - began)

    def view(self, with_interval: bool) -> WorkerView:
        scheme, search = self._scheme, self._scheme.search
        strategy, order, digits = self._context.shown or (scheme.strategy.name, scheme.order, None)
        record = search.record.bits if search.record else None
        interval = digits().view(search.form, record) if digits and with_interval else None
        return WorkerView(str(self.number), strategy, order, self._context.steps, interval)
