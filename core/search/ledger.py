"""What every search keeps, whatever its kind of problem: record, bound, clock, log and orders."""

import math
from collections import Counter, defaultdict
from contextlib import ExitStack
from threading import Condition
from typing import Any, Literal

import numpy as np

from core.encoding import BinaryForm
from core.encoding.plan import plan_for
from core.encoding.scoring import scoring_for
from core.messages.event_log import Clock, EventLog
from core.messages.events import Event, Notice, Number, RecordFound
from core.ordering.order_names import OrderNames
from core.search.pool import Pool, Ranking, Record


class Ledger:
    """Whoever changes it holds `lock`."""

    def __init__(self, form: BinaryForm, seed: int, history: EventLog | None = None) -> None:
        self.form, self.plan, self.seed = form, plan_for(form), seed
        self.history, self.clock = history or EventLog(), Clock()
        self.lock = Condition()
        self.names = OrderNames(form)
        self.pool, self.scoring = Pool(), scoring_for(form)
        self.shared_cutoff = self.scoring.shared_cutoff
        self.ceiling = -math.inf if form.impossible else self.scoring.most_score
        # HiGHS's word is kept apart from what we have proved, and prunes nothing.
        self.highs_bound = math.inf
        self.highs_verdict: Literal["proved", "unbounded", "unproved"] | None = None
        self.may_ask_highs = False
        # A later search of a run has other rows or another objective, so its records are its own.
        self.is_later, self.began = False, 0.0
        self.at_end = ExitStack()  # closes the processes of the run
        self.steps = self.records_found = 0
        self.work: Counter[str] = Counter()  # by strategy
        self.spent = defaultdict[str, float](float)  # the workers' seconds, by part
        self.work_at_record: Counter[str] = Counter()  # as it stood at the last record

    @property
    def record(self) -> Record | None:
        return self.pool.record

    @property
    def cutoff(self) -> int:
        """No lower score is a record. It is a float where there is an objective function."""
        return self.scoring.cutoff

    def emit(self, kind: type[Event], *fields: Any) -> None:
        with self.lock:
            self.history.add(kind(self.clock.seconds, self.steps, *fields))

    def fits(self, bits: np.ndarray) -> bool:
        return self.form.fits(bits)

    def carry_on(self, earlier: "Ledger") -> None:
        """Become the next search of the same run."""
        self.history, self.clock, self.steps = earlier.history, earlier.clock, earlier.steps
        self.names.specs, self.records_found = earlier.names.specs, earlier.records_found
        self.is_later, self.began, self.spent = True, earlier.clock.seconds, earlier.spent

    def spend(self, part: str, seconds: float) -> None:
        with self.lock:
            self.spent[part] += seconds

    def raise_cutoff(self, cutoff: int) -> None:
        with self.lock:
            self.shared_cutoff[0] = self.scoring.cutoff = max(self.cutoff, cutoff)

    def enlist(self, bits: np.ndarray, ranking: Ranking) -> bool:
        """Once the ranking is full, only a point that beats its last is still of use."""
        if not self.fits(bits):
            raise RuntimeError("a strategy offered a point that breaks a row")
        score, bits = int(self.form.profits @ bits), bits.astype(np.int8)
        with self.lock:
            is_new = score >= self.cutoff and ranking.add(score, bits, self.form.decode(bits))
            if ranking.is_full:
                self.raise_cutoff(ranking.entries[-1][0] + 1)
        return is_new

    def adopt(self, bits: np.ndarray) -> Record | None:
        """Make a point the record if it is better, after checking it in whole numbers."""
        if not self.scoring.may_be_record(bits):
            return None
        if not self.fits(bits):
            raise RuntimeError("a strategy offered a point that breaks a row")
        rating = self.scoring.rate(bits)
        with self.lock:
            if rating is None or not self.scoring.accept(rating):
                return None
            bits = bits.astype(self.form.point_type)
            if rating.score > self.highs_bound or not self.record:
                self._refute_highs(rating.score)
            self.pool.record = Record(bits, rating.score, rating.objective, self.steps)
            return self.record

    def _refute_highs(self, score: float) -> None:
        """Another worker's last slice, or a start, may show its word to be false."""
        if score > self.highs_bound:
            self.highs_bound = math.inf
        if self.highs_verdict == "proved":
            self.give_up_highs("a checked point refutes its proof")

    def give_up_highs(self, why: str) -> None:
        with self.lock:
            self.emit(Notice, f"HiGHS cannot prove this model: {why}.")
            self.highs_verdict = "unproved"

    def offer(self, bits: np.ndarray, strategy: str, order: str) -> bool:
        """`adopt`, and announce the record."""
        with self.lock:
            if self.pool.ranking:
                return self.enlist(bits, self.pool.ranking)
            record = self.adopt(bits)
            if record:
                self.work_at_record = self.work.copy()
                self.records_found += 1
            if record and not self.is_later:
                solution = self.form.decode(record.bits)
                self.emit(RecordFound, record.objective, strategy, order, solution)
        return record is not None

    def lower_ceiling(self, bound: float) -> None:
        """Enter a proof that no point which beats the record scores more."""
        with self.lock:
            self.ceiling = min(self.ceiling, bound)

    def open_bound(self) -> float:
        """No point that beats the record scores more than this."""
        return self.ceiling

    def proof(self) -> Literal["exact", "highs"] | None:
        """Whose proof has ended the search.

        Past 2**53 a bound still needs no margin against a cutoff. Python compares them exactly,
        and where NumPy rounds the cutoff, it never passes a float that was at or above it.
        """
        with self.lock:
            if self.open_bound() < self.cutoff:
                return "exact"
            return "highs" if self.highs_verdict in ("proved", "unbounded") else None

    def is_proved(self) -> bool:
        return self.proof() is not None

    def status(self) -> str:
        """As in a `Result`."""
        if not self.is_proved():
            return "feasible" if self.record else "unknown"
        if self.highs_verdict == "unbounded":
            return "unbounded"
        return "optimal" if self.record else "infeasible"

    def bound(self) -> Number | None:
        """The bound in the user's units; None if there is none, or no feasible point."""
        with self.lock:
            if self.is_proved():
                return self.record.objective if self.record and self.status() == "optimal" else None
            least = self.record.score if self.record else -math.inf
            bound = self.scoring.objective(max(min(self.open_bound(), self.highs_bound), least))
            if bound is None or not self.record:
                return bound
            # The two are rounded apart, and must not cross.
            return (max if self.form.problem.maximise else min)(bound, self.record.objective)
