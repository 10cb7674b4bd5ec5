"""The sweeps of all orders of a search, and what they tell each other."""

import heapq
from collections.abc import Generator
from dataclasses import replace

from core.base.slices import Slice
from core.messages.settings import OrderSpec
from core.messages.snapshot import Forecast
from core.ordering.intervals import Counts, Interval
from core.ordering.orders import ORDERS, Material, Order, make_order
from core.ordering.relaxation import Relaxation
from core.search.forecast import Pace, bound_path, forecast_of
from core.search.ledger import Ledger
from core.search.relaxations import Relaxations
from core.search.sweep import Sweep, shares_of

# Direct constraints cost time, so only the orders that have done most are heeded.
HEEDED_ORDERS = 5


class Sweeps(dict[str, Sweep]):
    """By the order's name."""

    def __init__(self, ledger: Ledger, relaxations: Relaxations) -> None:
        self._ledger, self._relaxations = ledger, relaxations
        self.proving: Sweep | None = None  # the one that was last worked on
        self.pace = Pace()
        self._orders: dict[str, Order] = {}

    def note_progress(self, sweep: Sweep, seconds: float, work: float) -> None:
        """After a worker has spent that much on the sweep."""
        with self._ledger.lock:
            self._ledger.lower_ceiling(sweep.bound())
            # Its passes need not repeat another order's.
            self.proving, sweep.ceiling = sweep, self._ledger.ceiling
            if work:
                self.pace.add(seconds, work)

    def forecast(self, threads: int) -> Forecast | None:
        ledger = self._ledger
        with ledger.lock:
            sweep = None if ledger.is_proved() else self.proving
            forecast = forecast_of(sweep, ledger.cutoff, self.pace, threads) if sweep else None
            if not (sweep and forecast and ledger.record):
                return forecast
            scores = bound_path(sweep, forecast.seconds, ledger.open_bound(), ledger.cutoff)
            path = tuple((at, ledger.form.objective(score)) for at, score in scores)
            return replace(forecast, bound_path=path)

    def begin(self, name: str) -> Generator[Slice, None, Sweep]:
        """The order's sweep: at its cursor if it was used before, else at its very top."""
        if name not in self:
            sweep = yield from self.make_sweep(name, self._ledger.names.specs[name])
            with self._ledger.lock:
                self.setdefault(name, sweep)
        return self[name]

    def make_sweep(self, name: str, spec: OrderSpec) -> Generator[Slice, None, Sweep]:
        parts = [root := (yield from self._relaxations.root())]
        if ORDERS[spec.base].adaptive:
            hyperplanes = yield from self._relaxations.hyperplanes(self._ledger.cutoff)
            parts = hyperplanes if self._bound_falls_off(root, hyperplanes) else parts
        return Sweep(self.make_order(name, spec), self._intervals(parts), self._ledger.lock)

    def order_named(self, name: str) -> Order:
        """Without beginning a sweep in it. Only once the root relaxation is solved."""
        if name not in self and name not in self._orders:
            self._orders[name] = self.make_order(name)
        return self[name].order if name in self else self._orders[name]

    def make_order(self, name: str, spec: OrderSpec | None = None) -> Order:
        """Only once the root relaxation is solved."""
        ledger, record = (
            self._ledger,
            self._ledger.record.bits != 0 if self._ledger.record else None,
        )
        material = Material(ledger.form, self._relaxations.solved_root, record, ledger.seed)
        return make_order(name, spec or ledger.names.specs[name], material)

    def constraints_on(self, sweep: Sweep) -> list[list[Interval]]:
        """The direct constraints: for each other order that has begun, what it has left."""
        with self._ledger.lock:
            others = [other.intervals() for other in self._heeded(but=sweep)]
        everything = (0, self._ledger.form.size)
        return [
            left
            for left in others
            if all(interval.depth or interval.counts != everything for interval in left)
        ]

    def useful_counts(self) -> Generator[Slice, None, Counts]:
        """The fewest and most chosen items that a point beating the record can have."""
        live = yield from self.live_hyperplanes()
        hyperplanes = live or (yield from self._relaxations.hyperplanes(self._ledger.cutoff))
        fewest, most = zip(*(hyperplane.counts for hyperplane in hyperplanes), strict=True)
        return min(fewest), max(most)

    def live_hyperplanes(self) -> Generator[Slice, None, list[Relaxation]]:
        """The hyperplanes that no bound and no order has ruled out, best bound first."""
        hyperplanes = yield from self._relaxations.hyperplanes(self._ledger.cutoff)
        with self._ledger.lock:
            remainders = [sweep.intervals() for sweep in self._heeded()]

        def is_left(hyperplane: Relaxation, intervals: list[Interval]) -> bool:
            fewest, most = hyperplane.counts
            return any(left.counts[0] <= most and fewest <= left.counts[1] for left in intervals)

        return [
            hyperplane
            for hyperplane in hyperplanes
            if hyperplane.bound >= self._ledger.cutoff
            and all(is_left(hyperplane, intervals) for intervals in remainders)
        ]

    def _heeded(self, but: Sweep | None = None) -> list[Sweep]:
        others = (sweep for sweep in self.values() if sweep is not but)
        return heapq.nlargest(HEEDED_ORDERS, others, key=lambda sweep: sweep.work)

    def _bound_falls_off(self, root: Relaxation, hyperplanes: list[Relaxation]) -> bool:
        """Hyperplanes multiply the work unless the bound falls off from one to the next."""
        third_best = hyperplanes[min(2, len(hyperplanes) - 1)].bound
        return third_best < self._ledger.cutoff or root.bound - third_best >= 1

    def _intervals(self, parts: list[Relaxation]) -> list[Interval]:
        cutoff, bound_from = self._ledger.cutoff, self._ledger.scoring.bound_from
        live = [(part.counts, bound_from(part.bound)) for part in parts]
        live = [(counts, bound) for counts, bound in live if bound >= cutoff]
        shares = shares_of([bound for _, bound in live], cutoff) if len(live) > 1 else [1.0]
        return [Interval.whole(*part, share) for part, share in zip(live, shares, strict=False)]
