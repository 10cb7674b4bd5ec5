"""The solver's own thread: it applies commands between slices and ends the search."""

import contextlib
import math
import time
from collections.abc import Callable
from functools import partial
from queue import Empty, SimpleQueue
from threading import Event as Flag
from threading import RLock

from core.base.errors import FunctionError, InputError
from core.base.processes import NoThreadError, start_thread
from core.engine.appraiser import Appraiser
from core.engine.scheme import Scheme
from core.engine.series import Series
from core.engine.workers import Alert, ThreadWorkers, Workers
from core.messages import commands, events
from core.messages.commands import Command
from core.messages.event_log import CLOCK_READING_SECONDS
from core.messages.snapshot import WorkerView
from core.ordering.greedy import first_point
from core.strategies.base import Strategy
from core.strategies.opening import is_tiny, opening_for, search_tiny

COMPILE_POLL_SECONDS = 0.05


class Controller:
    def __init__(
        self, scheme: Scheme, series: Series, hire: Callable[[Scheme, Alert], Workers]
    ) -> None:
        self._scheme, self._series, self._search = scheme, series, scheme.search
        self.turning = RLock()  # held while one search gives way to the next
        # None only wakes the thread.
        self.inbox: SimpleQueue[Command | BaseException | None] = SimpleQueue()
        self.workers = hire(scheme, self.inbox.put)
        self.state = "compiling"
        self.ended = Flag()
        self.failure: BaseException | None = None
        self._is_paused = self._is_stopped = False
        self._is_ready: dict[Strategy, bool] = {}
        self._may_be_tiny = True
        self._loading_since: float | None = None
        self.appraiser = Appraiser(scheme)

    def run(self) -> None:
        try:
            self._open()
            while not self._scheme.finished() or self._take_next_search():
                if self._may_be_tiny:
                    self._try_as_tiny()
                    continue
                self._settle()
                self._take(self._next_message())
        except BaseException as error:
            self.failure = error
        self.workers.dismiss()
        self._leave_search()
        self._close()

    def _leave_search(self) -> None:
        self.appraiser.dismiss()
        self._search.at_end.close()

    def _take_next_search(self) -> bool:
        scheme = self._scheme
        while self._search.is_proved() and self._series.proof() is None:
            self.workers.halt()
            self._leave_search()
            with self.turning:
                if not self._series.advance():
                    break
                self._search = self._series.search
                scheme.take_search(self._search)
                self.appraiser, self._may_be_tiny = Appraiser(scheme), True
                self._is_ready = {scheme.strategy: True} if self.workers.take_search() else {}
            if self._is_stopped:
                scheme.reason = "stopped"
            elif not scheme.finished():
                return True
        return False

    def _open(self) -> None:
        search, form = self._search, self._search.form
        is_wanted = self._scheme.strategy.opens_greedily or form.size == 0
        if search.record or not is_wanted or search.plan.highs == "proves":
            return
        search.clock.run()
        point = first_point(form)
        if search.fits(point):
            # A faulty function is reported once it is compiled, and then by name.
            with contextlib.suppress(FunctionError):
                search.offer(point, "greedy", "efficiency")
        search.clock.halt()

    def _try_as_tiny(self) -> None:
        """Before any kernel is asked for. It depends on what is loaded, so it does not repeat."""
        scheme, search = self._scheme, self._search
        is_free = scheme.is_automatic and scheme.settings.step_limit is None
        is_local = isinstance(self.workers, ThreadWorkers)
        if not (is_free and is_local and is_tiny(search)) or scheme.wanted.is_loaded(search.form):
            self._may_be_tiny = False
        elif self._is_paused or not self.inbox.empty():
            self._take(self.inbox.get())
        else:
            self._may_be_tiny, self.state = False, "running"
            search.clock.run()
            search_tiny(search, scheme.finished)

    def views(self) -> tuple[WorkerView, ...]:
        return self.workers.views()

    def compile_progress(self) -> tuple[str, float] | None:
        wanted = self._scheme.wanted
        is_due = not (self._is_ready.get(wanted) or self.ended.is_set())
        share = wanted.compiled_share(self._search.form) if is_due else None
        return None if share is None else (wanted.name, share)

    def _settle(self) -> None:
        """Let the workers work; while a strategy compiles, in the old one or in the opening."""
        scheme = self._scheme
        if scheme.wanted not in self._is_ready:
            self._is_ready[scheme.wanted] = False
            start_thread(partial(self._prepare, scheme.wanted), "lextui jit")
        if self._is_ready[scheme.wanted] and scheme.strategy is not scheme.wanted:
            self.workers.halt()
            scheme.strategy = scheme.wanted
        clock, since, self._loading_since = self._search.clock, self._loading_since, None
        is_compiling = not self._is_ready.get(scheme.strategy) and self._is_compiling()
        if is_compiling and not self._is_paused:
            # A time limit holds: the vain look into the cache counts, and so does mere waiting.
            clock.add(time.monotonic() - since if since else 0)
            clock.run()
        if is_compiling and self._may_open():
            scheme.strategy = opening_for(scheme.wanted, may_join=scheme.is_automatic)
            self._is_ready[scheme.strategy] = True
        if self._is_paused or not self._is_ready.get(scheme.strategy):
            self.state = "paused" if self._is_paused else "compiling"
            if self._is_paused or not is_compiling:
                clock.halt()
                self._loading_since = None if self._is_paused else since or time.monotonic()
        elif self.inbox.empty():
            clock.run()
            self.state = "running"
            self.workers.go()

    def _is_compiling(self) -> bool:
        """Rather than loading from the cache, which is short and stays off the clock."""
        share = self._scheme.wanted.compiled_share(self._search.form)
        return share is not None and share < 1 and isinstance(self.workers, ThreadWorkers)

    def _may_open(self) -> bool:
        """Not in a run that has to repeat; and the paper's schemes only to meet a time limit."""
        settings = self._scheme.settings
        is_wanted = self._scheme.wanted.opens_greedily or settings.time_limit is not None
        return is_wanted and settings.step_limit is None

    def _prepare(self, strategy: Strategy) -> None:
        is_ready = self._is_ready  # The next search has its own.
        try:
            self.workers.prepare(strategy)
            is_ready[strategy] = True
            self.inbox.put(None)
        except BaseException as error:
            self.inbox.put(error)

    def _next_message(self) -> Command | BaseException | None:
        limit, timeout = self._scheme.settings.time_limit, None
        while self.state == "running":
            left = (math.inf if limit is None else limit) - self._search.clock.seconds
            with contextlib.suppress(Empty):
                return self.inbox.get(timeout=min(max(left, 0.0), CLOCK_READING_SECONDS))
            if left <= 0:
                return None
        if self.state == "compiling":
            timeout = COMPILE_POLL_SECONDS
        with contextlib.suppress(Empty):
            return self.inbox.get(timeout=timeout)
        return None

    def _take(self, message: Command | BaseException | None) -> None:
        if isinstance(message, BaseException):
            raise message
        if isinstance(message, commands.Appraise):
            self.appraiser.ask()
        elif message is not None:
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
                scheme.reason, self._is_stopped = scheme.reason or "stopped", True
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

    def _close(self) -> None:
        search = self._search
        search.clock.halt()
        self._series.list_unproved()
        if not (self.failure or search.is_later or search.is_proved()):
            search.expectation.finish()
        with search.lock:
            self.state, last = self._ending()
            search.history.add(last, last=True)
        self.ended.set()

    def _ending(self) -> tuple[str, events.Event]:
        """The final state, and the last event."""
        series, record = self._series, self._series.first.record
        now = self._search.clock.seconds, self._search.steps
        if self.failure:
            return "failed", events.Failed(*now, _in_words(self.failure))
        status, figures = (
            series.status(),
            (record.objective if record else None, series.first.bound()),
        )
        if proof := series.proof():
            figures = (None, None) if status == "unbounded" else figures
            return status, events.Finished(*now, status, "proved", *figures, proof)
        return "stopped", events.Finished(*now, status, self._scheme.reason or "stopped", *figures)


def _in_words(failure: BaseException) -> str:
    if isinstance(failure, MemoryError):
        return "there is not enough memory to go on; the record and the cursors are kept"
    is_explained = isinstance(failure, InputError | ConnectionError | NoThreadError)
    return str(failure) if is_explained else f"{type(failure).__name__}: {failure}"
