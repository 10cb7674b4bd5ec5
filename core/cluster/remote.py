"""A run's state in one Dask worker, and the functions that the coordinator calls there."""

import pickle
import time
from dataclasses import replace
from threading import Condition

from core.base.processes import start_thread
from core.cluster.messages import KnownOrders, News, Report, Setup, Task
from core.cluster.part import LentPass, PartSearch
from core.encoding.mixed import form_of
from core.engine.rules import Rules
from core.engine.scheme import Scheme
from core.engine.worker import Worker
from core.messages.event_log import Clock
from core.messages.settings import Settings
from core.search.forecast import Pace
from core.search.state import Search
from core.strategies import STRATEGIES
from core.strategies.base import Strategy

# A task returns early with a record. Those that follow within this time share the journey.
RECORD_SECONDS = 0.1
STARVED_SLICES = 3
SPLITTING_STEPS, SPLITTING_SECONDS = 5, 0.04
# A killed coordinator never calls `forget`. One that was only paused sends its setup again.
FORGOTTEN_SECONDS = 3600.0
IDLE_SECONDS = 30.0  # without a task, after which the windows' processes end
WATCH_SECONDS = 0.2


class RemoteRun:
    def __init__(self, setup: bytes) -> None:
        self.news = News(0, None, 0)
        self.last_used = time.monotonic()
        self._sealed = setup
        self._opened: tuple[Setup, Search] | None = None
        self._known_orders = KnownOrders(0, {}, {})
        self._slots: dict[int, TaskRunner] = {}
        self._lock = Condition()
        self._tasks_running, self._is_forgotten = 0, False

    def strategy(self, name: str | None) -> Strategy:
        strategy = STRATEGIES[name] if name else self._open()[0].own_move
        assert strategy
        return strategy

    def prepare(self, name: str | None) -> bool:
        """False while it compiles, so that the worker's thread is free for the old strategy."""
        strategy, form = self.strategy(name), self._open()[1].form
        if not strategy.begin_compile(form):
            return False
        strategy.compile(form)
        return True

    def perform(self, task: Task) -> Report:
        whole, strategy = self._open()[1], self.strategy(task.strategy)
        with self._lock:
            self.last_used = time.monotonic()
            if (
                task.known_orders
                and (known_orders := pickle.loads(task.known_orders)).edition
                > self._known_orders.edition
            ):
                self._known_orders = known_orders
            if task.slot not in self._slots:
                if whole.plan.highs == "proves" and not self._slots:
                    start_thread(self._end_processes, "lextui windows")
                self._slots[task.slot] = TaskRunner(self, whole, strategy, task)
            self._tasks_running += 1
        try:
            return self._slots[task.slot].perform(task, strategy, self._known_orders)
        finally:
            with self._lock:
                self._tasks_running, self.last_used = self._tasks_running - 1, time.monotonic()

    def forget(self) -> None:
        self._is_forgotten = True

    def _end_processes(self) -> None:
        """Between tasks, as one would begin its process again. A later task gets a new runner."""
        with self._lock:
            while self._tasks_running or not (
                self._is_forgotten or time.monotonic() > self.last_used + IDLE_SECONDS
            ):
                self._lock.wait(WATCH_SECONDS)
            runners, self._slots = self._slots, {}
        for runner in runners.values():
            runner.close()

    def _open(self) -> tuple[Setup, Search]:
        with self._lock:
            if self._opened is None:
                setup = pickle.loads(self._sealed)
                self._opened = setup, Search(form_of(setup.problem), setup.seed)
                self._opened[1].pool.ranking, self._sealed = setup.ranking, b""
            return self._opened


class TaskRunner:
    """One thread's Worker, whose move carries on from task to task."""

    def __init__(
        self, remote_run: RemoteRun, whole: Search, strategy: Strategy, first: Task
    ) -> None:
        self._remote_run, self._search = remote_run, PartSearch(whole)
        self._search.steps = first.steps
        # An exact proof starts no tree of HiGHS. The run's one tree is with the coordinator.
        settings = Settings(threads=1, proof="exact")
        self._scheme = Scheme(self._search, settings, Rules(move=strategy))
        self._worker = Worker(first.slot, self._scheme)
        self._news = 0

    def close(self) -> None:
        self._search.at_end.close()

    def perform(self, task: Task, strategy: Strategy, known_orders: KnownOrders) -> Report:
        search, began = self._search, time.monotonic()
        self._take_up(task, strategy, known_orders)
        self._work(task, began)
        left, loan_work, findings = [], 0, []
        if task.loan:
            part = search.parts[task.loan.name]
            self._split_ahead(task, part.review, task.loan.parts)
            left, loan_work = part.review.return_loan(), part.review.work
            findings = part.return_findings()
        # The last find goes with every report. Were its own report lost, later tasks would
        # otherwise rule out points by a record that the coordinator never saw.
        finds, search.finds = search.finds, search.finds[-1:]
        relaxations = search.relaxations
        sends_root = task.wants_root and relaxations.is_root_solved
        return Report(
            steps=search.steps - task.steps,
            work=search.work - task.work,
            spent=dict(search.spent),
            finds=finds,
            left=left,
            loan_work=loan_work,
            pace=search.sweeps.pace,
            findings=findings,
            wish=search.wish,
            begun=list(search.begun.values()),
            skipped={name: part.skipped for name, part in search.parts.items()},
            bound=relaxations.bound,
            root=relaxations.solved_root if sends_root else None,
            edition=search.edition,
            has_ended=self._scheme.reason == "rule",
            view=self._worker.view(task.wants_digits),
            seconds=time.monotonic() - began,
        )

    def _take_up(self, task: Task, strategy: Strategy, known_orders: KnownOrders) -> None:
        search, scheme = self._search, self._scheme
        search.read(known_orders)
        self._adopt(task)
        search.steps, search.wish, search.is_starved = task.steps, None, False
        search.sweeps.pace, search.clock = Pace(), Clock(task.clock)
        search.clock.run()
        search.spent.clear()
        search.work, search.work_at_record = task.work.copy(), task.work_at_record.copy()
        if task.loan:
            search.parts[task.loan.name].take_loan(task.loan)
        scheme.strategy, scheme.order, scheme.reason = strategy, task.order, None
        scheme.settings = replace(scheme.settings, step_limit=task.steps + task.max_steps)

    def _work(self, task: Task, began: float) -> None:
        search, old_finds, starved = self._search, len(self._search.finds), 0
        # Empty-handed, `auto` may still turn to a strategy that needs no interval.
        patience = 1 if task.loan and task.loan.intervals else STARVED_SLICES

        def may_go_on() -> bool:
            nonlocal starved
            starved, search.is_starved = starved + 1 if search.is_starved else 0, False
            news = self._remote_run.news
            if news.number > self._news:
                self._news = news.number
                self._adopt(news)
            seconds = task.seconds
            if len(search.finds) > old_finds:
                seconds = min(seconds, RECORD_SECONDS)
            is_due = time.monotonic() - began >= seconds or task.number <= news.recalled
            return not is_due and starved < patience

        self._worker.run(may_go_on)

    def _split_ahead(self, task: Task, lent: LentPass, parts: int) -> None:
        """A few steps in a box give it branches to be cut at."""
        search, scheme, end = self._search, self._scheme, time.monotonic() + SPLITTING_SECONDS

        def may_go_on() -> bool:
            limit = min(search.steps + SPLITTING_STEPS, task.steps + task.max_steps)
            scheme.settings = replace(scheme.settings, step_limit=limit)
            is_due = time.monotonic() > end or task.number <= self._remote_run.news.recalled
            return not is_due and lent.split_ahead(parts)

        search.is_splitting = True
        self._worker.run(may_go_on)
        search.is_splitting = False

    def _adopt(self, told: Task | News) -> None:
        if told.record is not None:
            self._search.adopt(told.record)
        if told.cutoff is not None:
            self._search.raise_cutoff(told.cutoff)


_runs: dict[str, RemoteRun] = {}


def install(run: str, setup: bytes) -> None:
    for other, remote_run in list(_runs.items()):
        if time.monotonic() - remote_run.last_used > FORGOTTEN_SECONDS:
            forget(other)
    forget(run)
    _runs[run] = RemoteRun(setup)


def forget(run: str) -> None:
    """Whichever of the run's searches this worker has; see `Link.run`."""
    for other in list(_runs):
        if other.partition("/")[0] == run.partition("/")[0]:
            _runs.pop(other).forget()


def post(run: str, news: News) -> None:
    if (remote_run := _runs.get(run)) and news.number > remote_run.news.number:
        remote_run.news = news


def prepare(run: str, strategy: str | None) -> bool | str:
    """False, as is `perform`'s None, from a worker that does not know the run (any more)."""
    remote_run = _runs.get(run)
    return remote_run is not None and (remote_run.prepare(strategy) or "compiling")


def perform(run: str, task: bytes) -> bytes | None:
    """Bytes both ways, so that Dask does not look through them for its own objects."""
    remote_run = _runs.get(run)
    return pickle.dumps(remote_run.perform(pickle.loads(task))) if remote_run else None
