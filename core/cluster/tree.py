"""HiGHS's one tree cannot be shared out, so on a cluster it grows beside the coordinator."""

import time
from collections.abc import Callable
from dataclasses import replace

from core.base.slices import PATIENCE
from core.engine.scheme import Scheme
from core.engine.worker import Worker
from core.engine.workers import ThreadWorkers
from core.messages.snapshot import WorkerView
from core.strategies.auto import AUTO
from core.strategies.highs import HIGHS, has_turn

NAME = "0"  # The cluster's threads count from 1.


def has_tree(scheme: Scheme) -> bool:
    """Whether the strategy ever gives HiGHS a turn."""
    search = scheme.search
    is_asked = search.may_ask_highs and search.plan.highs != "never"
    return scheme.strategy is HIGHS or (scheme.strategy is AUTO and is_asked)


def is_all_tree(scheme: Scheme) -> bool:
    """Then the cluster has nothing to do."""
    team = scheme.search.plan.team
    return scheme.strategy is HIGHS or (scheme.strategy is AUTO and team.names == [HIGHS.name])


class TreeWorker(Worker):
    """It takes HiGHS's turns, and between them holds none of the run's steps."""

    def run(self, may_go_on: Callable[[], bool]) -> None:
        scheme, context = self._scheme, self._context
        while may_go_on() and not scheme.finished():
            context.threads = scheme.threads + scheme.beside
            if scheme.strategy is HIGHS or (scheme.strategy is AUTO and has_turn(context)):
                self.advance(HIGHS, scheme.order)
            else:
                context.shown = "idle", scheme.order, None
                time.sleep(4 * PATIENCE)

    def view(self, with_interval: bool) -> WorkerView:
        return replace(super().view(with_interval), name=NAME)


class TreeThread(ThreadWorkers):
    worker_type = TreeWorker

    @property
    def wanted(self) -> int:
        return int(has_tree(self._scheme))

    def go(self) -> None:
        self._scheme.beside = self.wanted
        super().go()

    def views(self) -> tuple[WorkerView, ...]:
        """Our own proof often ends before HiGHS would join."""
        return super().views() if self._scheme.search.work["highs"] else ()
