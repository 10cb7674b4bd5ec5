"""The Solver: a search in background threads that emits events and takes commands."""

import atexit
import math
from collections.abc import Iterable, Iterator
from dataclasses import fields, replace
from functools import cached_property, partial
from threading import Thread
from typing import Any, Self
from weakref import WeakSet

import numpy as np
from numpy.typing import ArrayLike

from core.base.errors import InputError
from core.encoding import BinaryForm
from core.encoding.mixed import form_of
from core.encoding.scoring import functions_fingerprint
from core.engine import checkpoint as checkpoints
from core.engine.controller import Controller
from core.engine.doubt import WHY_DOUBTFUL, is_doubtful, releases_of
from core.engine.rules import Rules, change_rule, next_rule
from core.engine.scheme import Scheme
from core.engine.series import Series
from core.engine.short_ranges import carried_over
from core.engine.workers import ThreadWorkers
from core.messages import commands
from core.messages.commands import Command
from core.messages.event_log import Clock, EventLog
from core.messages.events import Event, Notice, RecordFound
from core.messages.result import Result
from core.messages.settings import LIMITS, Settings
from core.messages.snapshot import Snapshot
from core.model.problem import Problem
from core.search.state import Search
from core.strategies import STRATEGIES
from core.strategies.auto import hunt_left
from core.strategies.base import Strategy


class Solver:
    """`options` are the fields of `Settings`; they override those stored in `checkpoint`.

    `start` is a known feasible solution. `history` holds the events of the run so far, when it
    carries on from a checkpoint. `cluster` is "local", a scheduler's address or a Dask Client.
    The proof of a checkpoint that is in doubt begins again, unless `trust_checkpoint` is set.
    Every method can be called from any thread.
    """

    def __init__(
        self,
        problem: Problem,
        *,
        start: ArrayLike | None = None,
        rules: Rules | None = None,
        checkpoint: dict[str, Any] | None = None,
        history: Iterable[Event] = (),
        cluster: Any = None,
        trust_checkpoint: bool = False,
        **options: Any,
    ) -> None:
        if not isinstance(problem, Problem):
            raise InputError(f"a Solver needs a Problem, not a {type(problem).__name__}")
        if unknown := options.keys() - {field.name for field in fields(Settings)}:
            raise InputError(f"unknown option {min(unknown)!r}")
        stored = Settings() if checkpoint is None else checkpoints.settings_of(checkpoint)
        settings, earlier = replace(stored, **options), list(history)
        self.problem = problem
        self._search = search = Search(
            form_of(problem, settings.proof), settings.seed, EventLog(earlier)
        )
        self._releases: list[str] = []
        stored_series = None
        if checkpoint is not None:
            stored_series = self._restore(checkpoint, trust_checkpoint)["state"].get("series")
        elif not earlier:
            for note in search.form.notes:
                search.emit(Notice, note)
        self._catch_up(earlier)
        # A run that was killed early has no checkpoint that tells of HiGHS's work.
        had_highs = search.work["highs"] or (earlier and search.plan.highs == "proves")
        if settings.proof == "exact":
            search.highs_bound, search.highs_verdict = math.inf, None
        elif had_highs and not search.is_proved():
            search.emit(Notice, "The record and the bound are kept; HiGHS begins its tree again.")
        self._scheme = Scheme(search, settings, _checked(rules or Rules(), search.form))
        if start is not None:
            search.offer(self._feasible_bits(start, "the start"), "start", self._scheme.order)
        self._series = series = Series(search, settings)
        series.restore(stored_series)
        if series.search is not search:
            self._scheme.take_search(series.search)
        if cluster is None or series.proof():
            self._controller = Controller(self._scheme, series, ThreadWorkers)
        else:
            from core.cluster import ClusterWorkers

            self._controller = Controller(self._scheme, series, partial(ClusterWorkers, cluster))
        self._thread = Thread(target=self._controller.run, name="lextui solver", daemon=True)
        self._events_taken = 0
        reasons = ((name, self._scheme.objection_to(name)) for name in STRATEGIES)
        self._unsuitable = tuple((name, reason) for name, reason in reasons if reason)

    @property
    def settings(self) -> Settings:
        """As steered since the start."""
        return self._scheme.settings

    @property
    def failure(self) -> BaseException | None:
        """What ended the search, if it failed."""
        return self._controller.failure

    def start(self) -> Self:
        if self._thread.ident is None:
            _started.add(self)
            self._thread.start()
        return self

    def send(self, command: Command) -> None:
        """Takes effect within a slice of work. Raises InputError for one that cannot."""
        match command:
            case commands.SetOrder(order):
                self._search.names.check(order)
            case commands.SetOrderRules(change_order, next_order):
                change_rule(change_order)
                next_rule(next_order)
            case commands.SetStrategy(name):
                self._scheme.strategy_named(name)
            case commands.SetThreads(threads):
                Settings(threads=0 if threads is None else threads)  # Here None is refused too.
            case commands.SetLimit(name, value):
                if name not in LIMITS:
                    raise InputError(f"unknown limit {name!r}; choose from {', '.join(LIMITS)}")
                limit: dict[str, Any] = {name: value}
                command = commands.SetLimit(name, getattr(Settings(**limit), name))
            case commands.Pause() | commands.Resume() | commands.Stop() | commands.Appraise():
                pass
            case _:
                raise InputError(f"{command!r} is not a command")
        self._controller.inbox.put(command)

    def snapshot(self) -> Snapshot:
        with self._controller.turning:
            return self._snapshot(self._search, self._scheme.search)

    def _snapshot(self, first: Search, search: Search) -> Snapshot:
        scheme, series, workers = self._scheme, self._series, self._controller.views()
        is_unbounded = series.status() == "unbounded"
        with search.lock:
            orders = tuple(sweep.view() for sweep in search.sweeps.values())
            reviewed = max((order.reviewed for order in orders), default=0.0)
            prices, forecast = self._controller.appraiser.prices(), None
            # Of a list's further searches nobody knows how many will follow.
            if scheme.strategy.proves and search is first and not search.is_proved():
                # Until a new order has probes of its own, its price stands in.
                forecast = search.sweeps.forecast(scheme.threads) or dict(prices).get(scheme.order)
            return Snapshot(
                state=self._controller.state,
                seconds=search.clock.seconds,
                steps=search.steps,
                objective=first.record.objective if first.record and not is_unbounded else None,
                bound=None if is_unbounded else first.bound(),
                listed=series.listed,
                best=scheme.settings.best,
                seeking=series.seeking,
                strategy=scheme.wanted.name,
                order=scheme.order,
                threads=scheme.threads,
                change_order=scheme.settings.change_order,
                next_order=scheme.settings.next_order,
                workers=workers,
                orders=orders,
                unsuitable=self._unsuitable,
                reviewed=1.0 if search.is_proved() else reviewed,
                forecast=forecast,
                prices=prices,
                spent=tuple((part, round(took, 6)) for part, took in search.spent.items()),
                hunt_left=hunt_left(scheme.wanted, search, scheme.order),
                compiling=self._controller.compile_progress(),
                time_limit=scheme.settings.time_limit,
                step_limit=scheme.settings.step_limit,
                target=scheme.settings.target,
                gap_limit=scheme.settings.gap,
                confidence=scheme.settings.confidence,
                expected=first.expectation.expected(),
                bound_by=series.proof()
                or first.proof()
                or ("highs" if first.highs_bound < first.open_bound() else "exact"),
                mixed=first.plan.highs == "proves",
                own_variables=self.problem.own_size[0] if self.problem.helpers else None,
            )

    def new_events(self) -> list[Event]:
        """The events since the last call. Never waits."""
        with self._search.lock:
            events = self._search.history.since(self._events_taken)
            self._events_taken += len(events)
        return events

    def wait_for_event(self, timeout: float | None = None) -> bool:
        """Whether `new_events` has something, after waiting up to `timeout` for it."""
        return bool(self._search.history.since(self._events_taken, timeout))

    def events(self) -> Iterator[Event]:
        """Every event from the first, as it happens, until the search ends."""
        self.start()
        taken = 0
        while events := self._search.history.since(taken, None):
            taken += len(events)
            yield from events

    def wait(self, timeout: float | None = None) -> bool:
        """Whether the search has ended, after waiting up to `timeout` for it."""
        return self._controller.ended.wait(timeout)

    def result(self) -> Result:
        """The result so far. Never waits."""
        with self._controller.turning, self._scheme.search.lock:
            return Result.of(self.snapshot(), self._search.history.since(0), self.problem.names)

    def checkpoint(self) -> dict[str, Any]:
        """JSON data from which a new Solver carries on, with nothing reviewed twice."""
        with self._controller.turning:
            parts = self._scheme.settings, self._fingerprint, self._releases, self._series.to_json()
            return checkpoints.write(self._search, *parts)

    def __enter__(self) -> Self:
        return self.start()

    def __exit__(self, *exception: object) -> None:
        self.send(commands.Stop())
        self.wait()

    @cached_property
    def _fingerprint(self) -> str:
        form = self._search.form
        return form.fingerprint + functions_fingerprint(form)

    def _restore(self, checkpoint: dict[str, Any], trust: bool) -> dict[str, Any]:
        """Returns the checkpoint, less any proof that is in doubt."""
        search = self._search
        carried = carried_over(checkpoint, self.problem)
        doubted = carried or (not trust and is_doubtful(releases_of(checkpoint), search.form))
        if doubted:
            checkpoint = carried or checkpoints.without_proof(checkpoint)
        checkpoints.restore(checkpoint, search, self._fingerprint)
        self._releases = releases_of(checkpoint)
        if doubted:
            search.emit(Notice, f"{WHY_DOUBTFUL}; the proof begins again from the record")
        return checkpoint

    def _feasible_bits(self, solution: ArrayLike, what: str) -> np.ndarray:
        solution = self.problem.point(solution)
        check = self.problem.check(solution)
        if not check.feasible:
            raise InputError(f"{what} is not feasible: {check.violations[0]}")
        return self._search.form.encode(solution)

    def _catch_up(self, earlier: list[Event]) -> None:
        """Events reach the disk before checkpoints do, so they may be the newer."""
        search = self._search
        if earlier:
            search.clock = Clock(max(search.clock.seconds, earlier[-1].seconds))
            search.steps = max(search.steps, earlier[-1].step)
        records = [event for event in earlier if isinstance(event, RecordFound)]
        if records:
            search.adopt(self._feasible_bits(records[-1].solution, "the stored record"))
        announced = records[-1].objective if records else None
        if (record := search.record) and record.objective != announced:
            # A result is read from the events, so the checkpoint's record has to be among them.
            solution = search.form.decode(record.bits)
            search.emit(RecordFound, record.objective, "checkpoint", "", solution)


def _checked(rules: Rules, form: BinaryForm) -> Rules:
    if not isinstance(rules, Rules):
        raise InputError(f"rules must be a Rules, not {rules!r}")
    if not isinstance(rules.move, Strategy | None):
        raise InputError(f"the move must be a Strategy, not {rules.move!r}")
    if rules.move and (reason := rules.move.unsuitable(form)):
        raise InputError(f"the move {rules.move.name} does not suit this problem: {reason}")
    return rules


_started: WeakSet[Solver] = WeakSet()


@atexit.register
def _stop_all() -> None:
    """A kernel must not be running when the interpreter frees its code."""
    for solver in list(_started):
        solver.send(commands.Stop())
        solver.wait(timeout=2)
