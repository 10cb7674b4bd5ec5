"""Joins HiGHS processes to a search: records pass both ways, and are checked again here."""

import math
import time
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.base.errors import InputError
from core.base.slices import Slice
from core.encoding.mixed import MixedForm
from core.highs.messages import Advanced, Ended, Found, LinearModel, Prove, Verdict
from core.highs.process import HighsProcess
from core.messages.events import Notice
from core.search.ledger import Ledger
from core.search.pool import Record

MOST_RESTARTS = 2
# Past this, HiGHS's floats cannot tell one score from the next.
MOST_SCORES = 1e13
LEAST_STEP = 1e-7


class HighsError(ConnectionError):
    pass


class Heard(NamedTuple):
    done: Slice
    point: np.ndarray | None  # of the form
    bound: float  # on the score
    answer: object  # to the request; None while HiGHS works, and `Ended` if it has died


class HighsLink:
    """One process, which begins on first use and again if it dies."""

    def __init__(self, ledger: Ledger, seed: int = 0) -> None:
        self._ledger, self._seed = ledger, ledger.seed + seed
        self._process: HighsProcess | None = None
        self._known: Record | None = None
        self._deaths = self._steps = 0
        ledger.at_end.callback(self.close)

    @cached_property
    def model(self) -> LinearModel:
        form = self._ledger.form
        problem = form.problem
        costs = problem.objective if problem.maximise else -problem.objective
        # Long decimals have a step too, but one that means nothing.
        step, sizes = abs(form.profit_unit), np.abs(costs)
        if isinstance(form, MixedForm) or step < LEAST_STEP * sizes.min(where=sizes > 0, initial=1):
            step = math.inf
        sides = problem.row_lower, problem.row_upper, problem.lower, problem.upper
        return LinearModel(costs, problem.rows, *sides, problem.continuous, step, self._seed)

    def ask(self, request: object) -> None:
        self._informed().send(request)

    def listen(self, max_steps: int) -> Heard:
        """Lets HiGHS work for a slice."""
        ledger, point, bound, answer = self._ledger, None, math.inf, None
        began = time.perf_counter()
        for message in self._informed().answers():
            if isinstance(message, Advanced):
                self._steps, bound = self._steps + message.steps, min(bound, message.bound)
            elif not isinstance(message, Found):
                answer = answer or message
            elif ledger.form.problem.check(message.point).feasible:
                with suppress(InputError):  # A grid has no point that fits only by the tolerance.
                    bits = ledger.form.encode(message.point)
                    point = bits if ledger.fits(bits) else point
        steps = min(self._steps, max_steps)
        self._steps -= steps
        done = Slice(steps, int(1e9 * (time.perf_counter() - began)))
        return Heard(done, point, ledger.scoring.bound_by_worth(bound), answer)

    def recover(self, ended: Ended) -> None:
        """Raises HighsError once it has died too often."""
        self.close()
        self._deaths += 1
        if self._deaths > MOST_RESTARTS:
            raise HighsError(f"HiGHS has failed {self._deaths} times: {ended.why}")
        self._ledger.emit(
            Notice, f"HiGHS has failed: {ended.why}. It begins again from the record."
        )

    def close(self) -> None:
        if process := self._process:
            self._process = self._known = None
            process.close()

    def _informed(self) -> HighsProcess:
        form, record = self._ledger.form, self._ledger.record
        if not self._process:
            self._process = HighsProcess(self.model)
        if record and record is not self._known:
            self._known = record
            self._process.send(Found(form.decode(record.bits).astype(float)))
        return self._process


class HighsProver:
    """The run's one tree. It outlasts a change of strategy, but not the process of the run."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger, self._link = ledger, HighsLink(ledger)
        self.has_begun = False

    def advance(self, max_steps: int) -> Heard:
        """The caller offers the point, and then calls `conclude`."""
        if not self.has_begun:
            self.has_begun = True
            self._link.ask(Prove())
        return self._link.listen(max_steps)

    def conclude(self, heard: Heard) -> None:
        ledger = self._ledger
        with ledger.lock:
            # A bound below the record is refuted, or else only the record's last digits.
            least = ledger.record.score if ledger.record else ledger.cutoff
            if self._is_fine and heard.bound >= least:
                ledger.highs_bound = min(ledger.highs_bound, heard.bound)
        if isinstance(heard.answer, Ended):
            self.has_begun = False
            self._link.recover(heard.answer)
        elif isinstance(heard.answer, Verdict):
            self._link.close()
            with ledger.lock:  # No record may come between the check and the verdict.
                self._enter(heard.answer)

    @cached_property
    def _is_fine(self) -> bool:
        form, model = self._ledger.form, self._link.model
        if model.step == math.inf:
            return True
        start = np.abs(model.costs) @ np.abs(form.base * form.units) / model.step
        return bool(start + np.abs(form.profits).sum() <= MOST_SCORES)

    def _enter(self, verdict: Verdict) -> None:
        ledger = self._ledger
        if why := verdict.why or self._objection(verdict):
            if verdict.kind == "proved" or verdict.is_refuted:
                ledger.highs_bound = math.inf
            return ledger.give_up_highs(why)
        ledger.highs_verdict = verdict.kind
        if verdict.kind == "proved" and ledger.record:
            # A later record that passes this refutes the proof.
            spare = self._link.model.tolerance(ledger.form.decode(ledger.record.bits) + 0.0)
            ledger.highs_bound = ledger.scoring.bound_by_worth(verdict.worth + spare)

    def _objection(self, verdict: Verdict) -> str:
        """The process has judged its own best point; this makes sure that the record is that."""
        form, record, model = self._ledger.form, self._ledger.record, self._link.model
        if verdict.kind == "unbounded":
            is_shown = record and isinstance(form, MixedForm)
            return "" if is_shown else "no checked point shows that it is unbounded"
        if record and not self._is_fine:
            return "the objective has more digits than it can tell apart"
        is_met = verdict.worth == -math.inf
        if record:
            point = form.decode(record.bits).astype(float)
            rounding = 0 if form.has_exact_objective else form.problem.scaling.tolerances[-1]
            is_met = abs(verdict.worth - model.costs @ point) <= model.tolerance(point) + rounding
        return "" if is_met else "its proof does not meet the checked record"
