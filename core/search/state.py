"""What all workers share: the record, each order's sweep, and the bound that follows from them."""

import heapq
import math
from collections import Counter
from collections.abc import Generator
from dataclasses import dataclass, replace
from threading import Condition
from typing import TYPE_CHECKING, Any

import numpy as np

from core.base.slices import Slice
from core.encoding import BinaryForm
from core.encoding.kinds import counting_helps
from core.encoding.scoring import scoring_for
from core.messages.event_log import Clock, EventLog
from core.messages.events import Event, Number, RecordFound
from core.messages.settings import OrderSpec
from core.messages.snapshot import Forecast
from core.ordering.intervals import Counts, Interval
from core.ordering.order_names import OrderNames
from core.ordering.orders import ORDERS, Material, Order, make_order
from core.ordering.relaxation import Relaxation
from core.search.forecast import Pace, bound_path, forecast_of
from core.search.relaxations import Relaxations
from core.search.sweep import Sweep, shares_of

if TYPE_CHECKING:
    from core.kernels.data import Data


# Direct constraints cost time, so only the orders that have done most are heeded.
HEEDED_ORDERS = 5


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
        self.ceiling = math.inf  # the lowest bound that a sweep, or an earlier process, proved
        self.proving: Sweep | None = None  # the sweep that was last worked on
        self.pace = Pace()
        self.is_splitting = False  # For the moment, slices are only to give intervals branches.
        self._orders: dict[str, Order] = {}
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
        return self.form.fits(bits)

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
        """No point that beats the record scores more than this.

        Past 2**53 a bound still needs no margin against a cutoff. Python compares them exactly,
        and where NumPy rounds the cutoff, it never passes a float that was at or above it.
        """
        with self.lock:
            bounds = [self.scoring.most_score, self.ceiling]
            if self._relaxations:
                bounds.append(self.scoring.bound_from(self._relaxations.bound))
            return -math.inf if self.form.impossible else min(bounds)

    def note_progress(self, sweep: Sweep, seconds: float, work: float) -> None:
        """After a worker has spent that much on the sweep."""
        with self.lock:
            self.ceiling, self.proving = min(self.ceiling, sweep.bound()), sweep
            sweep.ceiling = self.ceiling  # Its passes need not repeat another order's.
            if work:
                self.pace.add(seconds, work)

    def is_proved(self) -> bool:
        with self.lock:
            return self.open_bound() < self.cutoff

    def bound(self) -> Number | None:
        """The proven bound in the user's units; None if there is none, or no feasible point."""
        with self.lock:
            if self.is_proved():
                return self.record.objective if self.record else None
            return self.scoring.objective(self.open_bound())

    def forecast(self, threads: int) -> Forecast | None:
        with self.lock:
            sweep = None if self.is_proved() else self.proving
            forecast = forecast_of(sweep, self.cutoff, self.pace, threads) if sweep else None
            if not (sweep and forecast and self.record):
                return forecast
            scores = bound_path(sweep, forecast.seconds, self.open_bound(), self.cutoff)
            path = tuple((at, self.form.objective(score)) for at, score in scores)
            return replace(forecast, bound_path=path)

    def sweep(self, name: str) -> Generator[Slice, None, Sweep]:
        """The order's sweep: at its cursor if it was used before, else at its very top."""
        if name not in self.sweeps:
            sweep = yield from self.new_sweep(name, self.names.specs[name])
            with self.lock:
                self.sweeps.setdefault(name, sweep)
        return self.sweeps[name]

    def new_sweep(self, name: str, spec: OrderSpec) -> Generator[Slice, None, Sweep]:
        parts = [root := (yield from self.relaxations.root())]
        if ORDERS[spec.base].adaptive and counting_helps(self.form):
            hyperplanes = yield from self.relaxations.hyperplanes(self.cutoff)
            parts = hyperplanes if self._bound_falls_off(root, hyperplanes) else parts
        return Sweep(self.make_order(name, spec), self._intervals(parts), self.lock)

    def order_named(self, name: str) -> Order:
        """Without beginning a sweep in it. Only once the root relaxation is solved."""
        if name not in self.sweeps and name not in self._orders:
            self._orders[name] = self.make_order(name)
        return self.sweeps[name].order if name in self.sweeps else self._orders[name]

    def make_order(self, name: str, spec: OrderSpec | None = None) -> Order:
        """Only once the root relaxation is solved."""
        record = self.record.bits if self.record else None
        material = Material(self.form, self.relaxations.solved_root, record, self.seed)
        return make_order(name, spec or self.names.specs[name], material)

    def constraints_on(self, sweep: Sweep) -> list[list[Interval]]:
        """The direct constraints: for each other order that has begun, what it has left."""
        with self.lock:
            others = [other.intervals() for other in self._heeded(but=sweep)]
        everything = (0, self.form.size)
        return [
            left
            for left in others
            if all(interval.depth or interval.counts != everything for interval in left)
        ]

    def useful_counts(self) -> Generator[Slice, None, Counts]:
        """The fewest and most chosen items that a point beating the record can have."""
        if not counting_helps(self.form):
            yield from self.relaxations.root()  # A compact reviewer starts from it.
            return 0, self.form.size
        live = yield from self.live_hyperplanes()
        hyperplanes = live or (yield from self.relaxations.hyperplanes(self.cutoff))
        fewest, most = zip(*(hyperplane.counts for hyperplane in hyperplanes), strict=True)
        return min(fewest), max(most)

    def live_hyperplanes(self) -> Generator[Slice, None, list[Relaxation]]:
        """The hyperplanes that no bound and no order has ruled out, best bound first."""
        hyperplanes = yield from self.relaxations.hyperplanes(self.cutoff)
        with self.lock:
            remainders = [sweep.intervals() for sweep in self._heeded()]

        def is_left(hyperplane: Relaxation, intervals: list[Interval]) -> bool:
            fewest, most = hyperplane.counts
            return any(left.counts[0] <= most and fewest <= left.counts[1] for left in intervals)

        return [
            hyperplane
            for hyperplane in hyperplanes
            if hyperplane.bound >= self.cutoff
            and all(is_left(hyperplane, intervals) for intervals in remainders)
        ]

    def _heeded(self, but: Sweep | None = None) -> list[Sweep]:
        others = (sweep for sweep in self.sweeps.values() if sweep is not but)
        return heapq.nlargest(HEEDED_ORDERS, others, key=lambda sweep: sweep.work)

    def _bound_falls_off(self, root: Relaxation, hyperplanes: list[Relaxation]) -> bool:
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
