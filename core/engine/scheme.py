"""The steering of a search: its strategy, order, rules and limits as they stand now."""

from dataclasses import replace
from typing import Any

import numpy as np

from core.base.cpus import available_cores
from core.base.errors import InputError
from core.engine.rules import AfterSteps, Progress, Rules, change_rule, next_rule
from core.messages.events import OrderChanged
from core.messages.settings import OrderSpec, Settings
from core.messages.snapshot import gap_between
from core.search.nearness import distance_to_record
from core.search.state import Search
from core.strategies import STRATEGIES
from core.strategies.base import Strategy

UNLIMITED = 1 << 62
# Each order past this many makes the least stay in an order half as long again.
FREE_ORDERS = 32


class Scheme:
    """Workers and the solver's own thread all go through the search's lock to change it."""

    def __init__(self, search: Search, settings: Settings, rules: Rules) -> None:
        self.search, self.settings, self._rules = search, settings, rules
        self._first_form = search.form
        self.strategy = rules.move or self.strategy_named(settings.strategy)
        self.wanted = self._chosen = self.strategy  # It takes over once its kernels are ready.
        self.threads = settings.threads or available_cores()
        self.beside = 0  # workers beside those of a cluster, who need steps too
        self.reason: str | None = None  # to end the search
        self._rng = np.random.default_rng([settings.seed, search.steps])
        self._reserved_steps = 0
        self._read_order_rules()
        self.set_order(settings.order)

    @property
    def is_automatic(self) -> bool:
        return self._chosen is STRATEGIES["auto"]

    def strategy_named(self, name: str) -> Strategy:
        if not isinstance(name, str) or name not in STRATEGIES:
            raise InputError(f"unknown strategy {name!r}; choose from {', '.join(STRATEGIES)}")
        if reason := self.objection_to(name):
            raise InputError(f"the strategy {name} does not suit this problem: {reason}")
        return STRATEGIES[name]

    def objection_to(self, strategy: str) -> str | None:
        if strategy == "highs" and self.settings.proof == "exact":
            return "it cannot give the exact proof that was asked for"
        return STRATEGIES[strategy].unsuitable(self._first_form)

    def set_strategy(self, name: str) -> None:
        self._chosen = self.strategy_named(name)
        self.wanted = self._suited()
        self._change(strategy=name)

    def take_search(self, search: Search) -> None:
        """Go on with the run's next search. Only while no worker runs."""
        self.search, self.reason, self._reserved_steps = search, None, 0
        self.strategy = self.wanted = self._suited()
        self._change()

    def _suited(self) -> Strategy:
        """Only `exact` misses no point of a ranking; and a later search may have other rows."""
        search, chosen = self.search, self._chosen
        if search.pool.ranking:
            return STRATEGIES["exact"]
        return STRATEGIES["auto"] if search.is_later and chosen.unsuitable(search.form) else chosen

    def set_threads(self, threads: int) -> None:
        self.threads = threads
        self._change(threads=threads)

    def set_order(self, order: str | OrderSpec) -> None:
        with self.search.lock:
            self.order = self.search.names.register(order)
            self._order_since = self.search.steps, self.search.records_found
            self._change(order=self.order)

    def set_order_rules(self, change_order: str | None, next_order: str) -> None:
        self._rules = replace(self._rules, change_order=None, next_order=None)
        self._change(change_order=change_order, next_order=next_order)
        self._read_order_rules()

    def set_limit(self, name: str, value: float | None) -> None:
        self._change(**{name: value})

    def advance_count(self) -> None:
        """Between slices, and outside the search's lock. A series of searches gets no count."""
        if self.settings.best in (None, 1) and not self._first_form.problem.then:
            self.search.expectation.advance(self.threads)

    def progress(self) -> Progress:
        search, record = self.search, self.search.record
        return Progress(
            seconds=search.clock.seconds,
            steps=search.steps,
            objective=record.objective if record else None,
            order=self.order,
            steps_in_order=search.steps - self._order_since[0],
            records_in_order=search.records_found - self._order_since[1],
            steps_since_record=search.steps - (record.step if record else 0),
            rng=self._rng,
            distance=lambda name: distance_to_record(search, name),
            bound=search.bound(),
        )

    def finished(self) -> bool:
        """The paper's CanFinished. A proof counts before any other reason."""
        with self.search.lock:
            if self.reason == "proved":  # A record may have refuted HiGHS since; workers have left.
                self.reason = "numerics"
            self.reason = "proved" if self.search.is_proved() else self.reason or self._limit()
            return self.reason is not None

    def should_change_order(self) -> bool:
        """The paper's CanOrderChanged.

        Theorem 2 needs a finite number of orders. Under a rule that never runs out of new ones,
        the stays grow until one of them ends the search.
        """
        if self._change_order is None:
            return False
        progress, surplus = self.progress(), len(self.search.sweeps) - FREE_ORDERS
        may_leave = surplus <= 0 or progress.steps_in_order >= 1.5 ** min(surplus, 200)
        return may_leave and self._change_order(progress)

    def take_next_order(self) -> None:
        """The paper's GetOrder."""
        before = self.order
        self.set_order(self._next_order(self.progress()))
        if self.order != before:
            self.search.emit(OrderChanged, self.order, True)

    def reserve_steps(self) -> int:
        """How many steps the next slice may take, so that all workers together keep the limit."""
        with self.search.lock:
            steps = self._check_every
            if self.settings.step_limit is not None:
                left = self.settings.step_limit - self.search.steps - self._reserved_steps
                steps = min(steps, max(0, -(-left // (self.threads + self.beside))))
            self._reserved_steps += steps
            return steps

    def release_steps(self, steps: int) -> None:
        with self.search.lock:
            self._reserved_steps -= steps

    def _limit(self) -> str | None:
        settings, search = self.settings, self.search
        is_alone = search.plan.highs == "proves" or self.strategy.name == "highs"
        if search.highs_verdict == "unproved" and is_alone:
            return "numerics"
        if settings.target is not None and search.record and not search.is_later:
            surplus = search.record.objective - settings.target
            if surplus >= 0 if search.form.problem.maximise else surplus <= 0:
                return "target"
        if settings.gap is not None and search.record and not search.is_later:
            gap = gap_between(search.record.objective, search.bound())
            if gap is not None and gap <= settings.gap:
                return "gap"
        confidence, must_repeat = settings.confidence, settings.step_limit is not None
        if confidence and search.expectation.is_confident(confidence, must_repeat):
            return "confidence"
        if settings.step_limit is not None and search.steps >= settings.step_limit:
            return "step limit"
        if settings.time_limit is not None and search.clock.seconds >= settings.time_limit:
            return "time limit"
        return "rule" if self._rules.finished and self._rules.finished(self.progress()) else None

    def _read_order_rules(self) -> None:
        rules, settings = self._rules, self.settings
        named = change_rule(settings.change_order), next_rule(settings.next_order)
        self._change_order = rules.change_order or named[0]
        self._next_order = rules.next_order or named[1]
        counted = self._change_order.steps if isinstance(self._change_order, AfterSteps) else None
        self._check_every = max(1, min(rules.check_every or UNLIMITED, counted or UNLIMITED))

    def _change(self, **changes: Any) -> None:
        with self.search.lock:
            self.settings = settings = replace(self.settings, **changes)
            # HiGHS goes by the clock, so it stays out of a run that has to repeat exactly.
            repeats = self.threads == 1 and settings.step_limit is not None
            is_needed = self.search.plan.highs == "proves"
            self.search.may_ask_highs = settings.proof != "exact" and (is_needed or not repeats)
