"""Works through the questions: first by short searches of all, then by a Solver for each."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from core.base.errors import InputError
from core.messages.commands import Stop
from core.messages.event_log import Clock
from core.messages.log import progress_words
from core.messages.result import Result
from core.messages.settings import Settings
from core.messages.text import figure
from core.messages.what_if import WhatIf
from core.model.helpers import with_helpers_set
from core.model.problem import Problem
from core.solver import Solver
from core.solving.sensitivity.answers import item_costs, limit_effects
from core.solving.sensitivity.questions import (
    OtherValue,
    Question,
    Questions,
    Worth,
    worth_at,
    worth_of,
)
from core.solving.sensitivity.quick import EVERYTHING, QuickSearch

FIRST_SHARE = 0.5  # of the time limit, for the optimum itself
# Work for each question, roughly in nanoseconds. A glance is only to give it a range.
GLANCE, SHORT_SEARCH, LONG_SEARCH = 3_000_000, 100_000_000, 1_000_000_000
EASY_SECONDS = 0.1  # of a proof
FIRST_PATIENCE = 4  # questions that a round may leave open, beyond those that it settles
LEAST_TURN_SECONDS = 0.2  # of a Solver
GRACE_SECONDS = 1.0  # for the first round, if the search for the optimum was cancelled
_POLL_SECONDS = 0.02


class Inquiry:
    """`cancelled` is asked every few milliseconds. `first` is for the Solver of the optimum."""

    def __init__(
        self, problem: Problem, settings: Settings, cancelled: Callable[[], bool], **first: Any
    ) -> None:
        if problem.has_functions:
            raise InputError("what-if needs a problem without functions")
        self._problem, self._cancelled, self._clock = problem, cancelled, Clock()
        self._deadline = math.inf if settings.time_limit is None else settings.time_limit
        self._options = replace(settings, time_limit=None).options()
        self.solver = Solver(problem, **first, **self._options)
        self.questions: Questions | None = None
        self._searched, self._grace_ends = 0.0, -math.inf
        self._by_highs = False
        self._error: str | None = None
        self._notes: dict[str, None] = {}

    def run(self) -> None:
        result = self._solve(self.solver, FIRST_SHARE * self._deadline, needs_record=True)
        if result.solution is None or result.error:
            return
        ceiling = _ceiling(self._problem, result)
        self.questions = questions = Questions(self._problem, result.solution, ceiling)
        if self._cancelled():
            self._grace_ends = self._seconds + GRACE_SECONDS
        if quick := QuickSearch.of(self._problem, self._clock, self._may_go_on):
            for work in _rounds(result):
                self._ask_all_quickly(questions, quick, work)
                self._grace_ends = -math.inf
        self._grace_ends, left = -math.inf, questions.all()
        while (left := [each for each in left if each.is_open]) and self._may_go_on():
            left = [
                each for k, each in enumerate(left) if self._ask(questions, each, len(left) - k)
            ]
        self._clock.halt()

    def answers(self) -> WhatIf:
        """As far as they are known."""
        result, questions = self.solver.result(), self.questions
        result = replace(result, error=self._error, notes=(*result.notes, *self._notes))
        if not questions:
            return WhatIf(result, (), (), result.proof, self._seconds)
        best = questions.best
        assert best.point is not None
        if (best.point != result.solution).any():  # A question's search has beaten the record.
            objective = self._problem.check(best.point).objective
            solution = best.point.astype(np.result_type(best.point, np.int64))
            result = replace(result, objective=objective, solution=solution, solutions=())
        is_open = not result.proof or any(each.is_open for each in questions.all())
        proof = None if is_open else "highs" if self._by_highs else "exact"
        figures = item_costs(questions), limit_effects(questions)
        return WhatIf(result, *figures, proof, self._seconds)

    def progress(self) -> str:
        if self.questions:
            is_open = [each.is_open for each in self.questions.all()]
            return f"{is_open.count(False):,} of {len(is_open):,} figures are settled"
        now = self.solver.snapshot()
        return f"seeking the optimum: record {figure(now.objective)}, {progress_words(now)}"

    @property
    def _seconds(self) -> float:
        return self._clock.seconds + self._searched

    def _may_go_on(self) -> bool:
        now = self._seconds
        is_cancelled = self._cancelled() and now >= self._grace_ends
        return now < self._deadline and not (is_cancelled or self._error)

    def _ask_all_quickly(self, questions: Questions, quick: QuickSearch, work: int) -> None:
        """It gives up where it settles few: a Solver has other means than the reviewer."""
        patience = FIRST_PATIENCE
        for question in reversed(questions.all()):  # The items' solutions are starts for limits.
            if question.is_open and (patience > 0 or work == GLANCE) and self._may_go_on():
                self._ask_quickly(questions, question, quick, work)
                patience += -1 if question.is_open else 1

    def _ask_quickly(
        self, questions: Questions, question: Question, shared: QuickSearch, work: int
    ) -> None:
        best = questions.best.point
        assert best is not None
        if isinstance(question, OtherValue):
            quick, boxes = shared, shared.other_values(question.variable, best)
        elif own := QuickSearch.of(questions.variants(question)[0], self._clock, self._may_go_on):
            quick, boxes = own, [EVERYTHING]
        else:
            return
        point, bound = quick.search(boxes, best, question.point, work)
        questions.enter(
            question, point, -math.inf if bound is None else worth_of(self._problem, bound)
        )

    def _ask(self, questions: Questions, question: Question, waiting: int) -> bool:
        """It gets its share of the time that is left. True if more time could tell more."""
        if not (question.is_open and self._may_go_on()):
            return False
        variants = questions.variants(question)
        share = (self._deadline - self._seconds) / waiting / max(len(variants), 1)
        results = []
        for variant in variants:
            start = None if question.point is None else with_helpers_set(variant, question.point)
            fits = start is not None and variant.check(start).feasible
            try:
                solver = Solver(variant, start=start if fits else None, **self._options)
            except InputError as refusal:
                self._notes[f"A changed problem could not be searched: {refusal}"] = None
                return False
            until = self._seconds + max(share, LEAST_TURN_SECONDS)
            results.append(self._solve(solver, until))
        ceiling = max(map(_ceiling, variants, results), default=-math.inf)
        points = (result.solution for result in results if result.solution is not None)
        best = max(points, key=partial(_worth, variants[0]), default=None) if variants else None
        questions.enter(question, best, ceiling)
        return any(result.reason == "stopped" for result in results)

    def _solve(self, solver: Solver, until: float, *, needs_record: bool = False) -> Result:
        """Meanwhile the time is the Solver's own, in which compiling does not count."""
        self._clock.halt()
        before = self._searched - solver.snapshot().seconds
        try:
            solver.start()
            while not solver.wait(_POLL_SECONDS):
                now = solver.snapshot()
                self._searched = before + now.seconds
                is_due = self._seconds >= until and not (needs_record and now.objective is None)
                if is_due or not self._may_go_on():
                    break
        finally:
            solver.send(Stop())
            solver.wait()
            self._searched = before + solver.snapshot().seconds
            self._clock.run()
        result = solver.result()
        self._by_highs |= result.proof == "highs" or result.bound_by == "highs"
        self._error = self._error or result.error
        return result


def _rounds(first: Result) -> tuple[int, ...]:
    """Without a proof of the optimum, the time is better spent on a Solver's hunts."""
    if not first.proof:
        return (GLANCE,)
    return (SHORT_SEARCH,) if first.seconds < EASY_SECONDS else (GLANCE, SHORT_SEARCH, LONG_SEARCH)


def _worth(problem: Problem, point: np.ndarray) -> Worth:
    return worth_at(problem, point, problem.check(point).objective)


def _ceiling(problem: Problem, result: Result) -> Worth:
    if result.status == "infeasible":
        return -math.inf
    if result.status == "optimal":  # as `enter` rates it, so that floor and ceiling meet
        assert result.solution is not None
        return _worth(problem, result.solution)
    return math.inf if result.bound is None else worth_of(problem, result.bound)
