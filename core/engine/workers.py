"""The workers of a search, and the threads that they run in."""

from collections.abc import Callable
from functools import partial
from threading import Condition
from typing import Protocol

from core.base.processes import NoThreadError, start_thread
from core.engine.scheme import Scheme
from core.engine.worker import Worker
from core.messages.events import Notice, ThreadsChanged
from core.messages.snapshot import WorkerView
from core.strategies.base import Strategy

WORKERS_WITH_INTERVALS = 8

# Called from any thread: with None when the search may have ended, else with what went wrong.
Alert = Callable[[BaseException | None], None]


class Workers(Protocol):
    def prepare(self, strategy: Strategy) -> None:
        """Get ready for a strategy. May take long, so it has a thread of its own."""

    def go(self) -> None:
        """Work as the scheme stands now."""

    def halt(self) -> None:
        """Returns once no worker changes the search any more."""

    def take_search(self) -> bool:
        """Turn to the scheme's next search, while halted. True if that needs no `prepare`."""

    def dismiss(self) -> None: ...

    def views(self) -> tuple[WorkerView, ...]: ...


class ThreadWorkers:
    worker_type = Worker

    def __init__(self, scheme: Scheme, alert: Alert) -> None:
        self._scheme, self._alert = scheme, alert
        self._workers: list[Worker] = []
        self._gate = Condition()
        self._is_open = self._is_dismissed = False
        self._busy: set[Worker] = set()

    @property
    def wanted(self) -> int:
        return self._scheme.threads

    def prepare(self, strategy: Strategy) -> None:
        strategy.compile(self._scheme.search.form)

    def go(self) -> None:
        with self._gate:
            self._is_open = True
            del self._workers[self.wanted :]
            while len(self._workers) < self.wanted:
                worker = self.worker_type(len(self._workers) + 1, self._scheme)
                try:
                    start_thread(partial(self._run, worker), "lextui worker")
                    self._workers.append(worker)
                except NoThreadError:
                    if not self._workers:
                        raise
                    self._make_do("the system refuses more threads")
            self._gate.notify_all()

    def halt(self) -> None:
        with self._gate:
            self._is_open = False
            self._gate.wait_for(lambda: not self._busy)

    def take_search(self) -> bool:
        with self._gate:
            self._workers = []  # Their threads end at the gate.
        return self._scheme.strategy.is_loaded(self._scheme.search.form)

    def dismiss(self) -> None:
        self.halt()
        with self._gate:
            self._is_dismissed = True
            self._gate.notify_all()

    def views(self) -> tuple[WorkerView, ...]:
        workers = self._workers[: self.wanted]
        return tuple(worker.view(worker.number <= WORKERS_WITH_INTERVALS) for worker in workers)

    def _run(self, worker: Worker) -> None:
        failure: BaseException | None = None
        try:
            worker.run(partial(self._pass_gate, worker))
        except MemoryError as error:
            with self._gate:
                if worker in self._workers and len(self._workers) > 1:
                    self._workers.remove(worker)
                    self._make_do("there is not enough memory for so many workers")
                elif worker in self._workers:
                    failure = error
        except BaseException as error:
            failure = error
        self._alert(failure)
        with self._gate:
            self._busy.discard(worker)
            self._gate.notify_all()

    def _make_do(self, cause: str) -> None:
        scheme, threads = self._scheme, len(self._workers)
        scheme.threads = threads
        scheme.search.emit(Notice, f"{cause}; the search goes on with {threads}")
        scheme.search.emit(ThreadsChanged, threads)

    def _pass_gate(self, worker: Worker) -> bool:
        with self._gate:
            if not self._is_open:
                self._busy.discard(worker)
                self._gate.notify_all()
                self._gate.wait_for(lambda: self._is_open or self._is_dismissed)
            if self._is_dismissed or worker not in self._workers:
                return False
            self._busy.add(worker)
            return True
