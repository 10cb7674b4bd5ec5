"""The solver's own thread: it applies commands between slices and ends the search."""

import contextlib
from collections.abc import Callable
from queue import Empty, SimpleQueue
from threading import Event as Flag
from threading import Thread

from core.base.errors import FunctionError, InputError
from core.engine.scheme import Scheme
from core.engine.workers import Alert, Workers
from core.messages import commands, events
from core.messages.commands import Command
from core.ordering.greedy import first_point
from core.strategies.base import Strategy


class Controller:
    def __init__(self, scheme: Scheme, hire: Callable[[Scheme, Alert], Workers]) -> None:
        self._scheme, self._search = scheme, scheme.search
        # None only wakes the thread.
        self.inbox: SimpleQueue[Command | BaseException | None] = SimpleQueue()
        self.workers = hire(scheme, self.inbox.put)
        self.state = "compiling"
        self.ended = Flag()
        self.failure: BaseException | None = None
        self._is_paused = False
        self._is_ready: dict[Strategy, bool] = {}

    def run(self) -> None:
        try:
            self._open()
            while not self._scheme.finished():
                self._settle()
                self._take(self._next_message())
        except BaseException as error:
            self.failure = error
        self.workers.dismiss()
        self._close(self.failure)

    def _open(self) -> None:
        search, form = self._search, self._search.form
        if search.record or not (self._scheme.strategy.opens_greedily or form.size == 0):
            return
        search.clock.run()
        point = first_point(form)
        if search.fits(point):
            # A faulty function is reported once it is compiled, and then by name.
            with contextlib.suppress(FunctionError):
                search.offer(point, "greedy", "efficiency")
        search.clock.halt()

    def _settle(self) -> None:
        """Let the workers work, unless the run is paused or its kernels are not ready."""
        strategy = self._scheme.strategy
        if strategy not in self._is_ready:
            self._is_ready[strategy] = False
            Thread(target=self._prepare, args=[strategy], name="lextui jit", daemon=True).start()
        if self._is_paused or not self._is_ready[strategy]:
            self._search.clock.halt()
            self.state = "paused" if self._is_paused else "compiling"
        elif self.inbox.empty():
            self._search.clock.run()
            self.state = "running"
            self.workers.go()

    def _prepare(self, strategy: Strategy) -> None:
        try:
            self.workers.prepare(strategy)
            self._is_ready[strategy] = True
            self.inbox.put(None)
        except BaseException as error:
            self.inbox.put(error)

    def _next_message(self) -> Command | BaseException | None:
        limit, timeout = self._scheme.settings.time_limit, None
        if limit is not None and self.state == "running":
            timeout = min(max(limit - self._search.clock.seconds, 0.0), 3600.0)
        with contextlib.suppress(Empty):
            return self.inbox.get(timeout=timeout)
        return None

    def _take(self, message: Command | BaseException | None) -> None:
        if isinstance(message, BaseException):
            raise message
        if message is not None:
            self.workers.halt()
            self._apply(message)

    def _apply(self, command: Command) -> None:
        scheme, emit = self._scheme, self._search.emit
        match command:
            case commands.Pause() if not self._is_paused:
                self._search.clock.halt()
                self._is_paused, self.state = True, "paused"
                emit(events.Paused)
            case commands.Resume() if self._is_paused:
                self._is_paused = False
                self.state = "running" if self._is_ready.get(scheme.strategy) else "compiling"
                emit(events.Resumed)
            case commands.Stop():
                scheme.reason = scheme.reason or "stopped"
            case commands.SetOrder(order):
                scheme.set_order(order)
                emit(events.OrderChanged, scheme.order)
            case commands.SetOrderRules(change_order, next_order):
                scheme.set_order_rules(change_order, next_order)
                emit(events.OrderRulesChanged, change_order, next_order)
            case commands.SetLimit(name, value):
                scheme.set_limit(name, value)
                emit(events.LimitChanged, name, value)
            case commands.SetStrategy(name):
                scheme.set_strategy(name)
                emit(events.StrategyChanged, name)
            case commands.SetThreads(threads):
                scheme.set_threads(threads)
                emit(events.ThreadsChanged, threads)

    def _close(self, failure: BaseException | None) -> None:
        search, record = self._search, self._search.record
        search.clock.halt()
        now = search.clock.seconds, search.steps
        with search.lock:
            if failure:
                is_explained = isinstance(failure, InputError | ConnectionError)
                message = str(failure) if is_explained else f"{type(failure).__name__}: {failure}"
                self.state, last = "failed", events.Failed(*now, message)
                search.history.add(last, last=True)
            else:
                proved, reason = search.is_proved(), self._scheme.reason or "stopped"
                self.state = ("optimal" if record else "infeasible") if proved else "stopped"
                status = self.state if proved else "feasible" if record else "unknown"
                objective = record.objective if record else None
                reason = "proved" if proved else reason
                finished = events.Finished(*now, status, reason, objective, search.bound())
                search.history.add(finished, last=True)
        self.ended.set()
