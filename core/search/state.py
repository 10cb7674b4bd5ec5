"""What all workers share: the record, each order's sweep, and the bound that follows from them."""

import math
from collections import Counter
from collections.abc import Generator
from dataclasses import dataclass
from threading import Condition
from typing import TYPE_CHECKING, Any

import numpy as np

from core.base.slices import Slice
from core.encoding import BinaryForm
from core.encoding.scoring import scoring_for
from core.messages.event_log import Clock, EventLog
from core.messages.events import Event, Number, RecordFound
from core.ordering.intervals import Counts, Interval
from core.ordering.order_names import OrderNames
from core.ordering.orders import ORDERS, Material, Order, make_order
from core.ordering.relaxation import Relaxation
from core.search.relaxations import Relaxations
from core.search.sweep import Sweep, shares_of

if TYPE_CHECKING:
    from core.kernels.data import Data


@dataclass(frozen=True, eq=False)
class Record:
    """`score` is always maximised; see `core.encoding.scoring`."""

    bits: np.ndarray
    score: Number
    objective: Number
    step: int


class Search:
    def __init__(self, form: BinaryForm, seed: int, history: EventLog | None = None) -> None:
        self.form, self.seed = form, seed
        self.history, self.clock = history or EventLog(), Clock()
        self.lock = Condition()
        self.names = OrderNames(form)
        self.sweeps: dict[str, Sweep] = {}
        self.record: Record | None = None
        self.steps = self.records_found = 0
        self.work: Counter[str] = Counter()  # by strategy
        self.work_at_record: Counter[str] = Counter()  # as it stood at the last record
        self.scoring = scoring_for(form)
        self.shared_cutoff = self.scoring.shared_cutoff
        self._data: Data | None = None
        self._relaxations: Relaxations | None = None

    @property
    def cutoff(self) -> int:
        """No lower score is a record. It is a float where there is an objective function."""
        return self.scoring.cutoff

    @property
    def data(self) -> "Data":
        """Made on first use, as it imports numba."""
        if self._data is None:
            from core.kernels.data import Data

            self._data = Data(self.form)
        return self._data

    @property
    def relaxations(self) -> Relaxations:
        with self.lock:
            self._relaxations = self._relaxations or Relaxations(self.data, self.lock)
            return self._relaxations

    def emit(self, kind: type[Event], *fields: Any) -> None:
        with self.lock:
            self.history.add(kind(self.clock.seconds, self.steps, *fields))

    def fits(self, bits: np.ndarray) -> bool:
        form = self.form
        activity = form.weights @ bits.astype(np.int64)
        inside = (form.row_lower <= activity) & (activity <= form.row_upper)
        return bool(inside.all()) and not form.impossible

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
            self.record = Record(bits.astype(np.int8), rating.score, rating.objective, self.steps)
            return self.record

    def offer(self, bits: np.ndarray, strategy: str, order: str) -> bool:
        """`adopt`, and announce the record."""
        with self.lock:
            record = self.adopt(bits)
            if record:
                self.work_at_record = self.work.copy()
                self.records_found += 1
                solution = self.form.decode(record.bits)
                self.emit(RecordFound, record.objective, strategy, order, solution)
        return record is not None

    def open_bound(self) -> float:
        """No point that beats the record scores more than this."""
        with self.lock:
            bounds = [self.scoring.most_score, *(sweep.bound() for sweep in self.sweeps.values())]
            if self._relaxations:
                bounds.append(self.scoring.bound_from(self._relaxations.bound))
            return -math.inf if self.form.impossible else min(bounds)

    def is_proved(self) -> bool:
        with self.lock:
            return self.open_bound() < self.cutoff

    def bound(self) -> Number | None:
        """The proven bound in the user's units; None if there is none, or no feasible point."""
        with self.lock:
            if self.is_proved():
                return self.record.objective if self.record else None
            return self.scoring.objective(self.open_bound())

    def sweep(self, name: str) -> Generator[Slice, None, Sweep]:
        """The order's sweep: at its cursor if it was used before, else at its very top."""
        if name not in self.sweeps:
            spec, root = self.names.specs[name], (yield from self.relaxations.root())
            parts = [root]
            if ORDERS[spec.base].adaptive and self.form.is_knapsack:
                hyperplanes = yield from self.relaxations.hyperplanes(self.cutoff)
                parts = hyperplanes if self._counting_helps(root, hyperplanes) else parts
            sweep = Sweep(self.make_order(name), self._intervals(parts), self.lock)
            with self.lock:
                self.sweeps.setdefault(name, sweep)
        return self.sweeps[name]

    def make_order(self, name: str) -> Order:
        """Only once the root relaxation is solved."""
        record = self.record.bits if self.record else None
        material = Material(self.form, self.relaxations.solved_root, record, self.seed)
        return make_order(name, self.names.specs[name], material)

    def constraints_on(self, sweep: Sweep) -> list[list[Interval]]:
        """The direct constraints: for each other order that has begun, what it has left."""
        with self.lock:
            others = [other.intervals() for other in self.sweeps.values() if other is not sweep]
        everything = (0, self.form.size)
        return [
            left
            for left in others
            if all(interval.depth or interval.counts != everything for interval in left)
        ]

    def useful_counts(self) -> Generator[Slice, None, Counts]:
        """The fewest and most chosen items that a point beating the record can have."""
        if not self.form.is_knapsack:
            return 0, self.form.size
        hyperplanes = (yield from self.live_hyperplanes()) or (
            yield from self.relaxations.hyperplanes(0)
        )
        return min(hyperplane.counts[0] for hyperplane in hyperplanes), max(
            hyperplane.counts[1] for hyperplane in hyperplanes
        )

    def live_hyperplanes(self) -> Generator[Slice, None, list[Relaxation]]:
        """The hyperplanes that no bound and no order has ruled out, best bound first."""
        hyperplanes = yield from self.relaxations.hyperplanes(self.cutoff)
        with self.lock:
            remainders = [sweep.intervals() for sweep in self.sweeps.values()]

        def is_left(hyperplane: Relaxation, intervals: list[Interval]) -> bool:
            fewest, most = hyperplane.counts
            return any(left.counts[0] <= most and fewest <= left.counts[1] for left in intervals)

        return [
            hyperplane
            for hyperplane in hyperplanes
            if hyperplane.bound >= self.cutoff
            and all(is_left(hyperplane, intervals) for intervals in remainders)
        ]

    def _counting_helps(self, root: Relaxation, hyperplanes: list[Relaxation]) -> bool:
        """Hyperplanes multiply the work unless the bound falls off from one to the next."""
        third_best = hyperplanes[min(2, len(hyperplanes) - 1)].bound
        return third_best < self.cutoff or root.bound - third_best >= 1

    def _intervals(self, parts: list[Relaxation]) -> list[Interval]:
        cutoff = self.cutoff
        if self.form.problem.has_functions:
            return [Interval.whole(parts[0].counts, self.scoring.bound_from(parts[0].bound))]
        live = [part for part in parts if part.bound >= cutoff]
        shares = shares_of([part.bound for part in live], cutoff)
        return [
            Interval.whole(part.counts, part.bound, share)
            for part, share in zip(live, shares, strict=True)
        ]
