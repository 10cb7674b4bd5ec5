"""A Search that has been lent part of a sweep, and knows the rest in outline."""

from collections.abc import Generator
from dataclasses import replace

import numpy as np

from core.base.slices import Slice
from core.cluster.messages import Find, KnownOrders, Loan, SweepState
from core.ordering.intervals import Interval
from core.search.state import Search
from core.search.sweep import Sweep


class PartSweep(Sweep):
    """Moves borrow only from the loan, but `intervals` covers all that the whole run has left.

    So an end of the loan is never taken for a proof, a bound or an empty hyperplane.
    """

    def __init__(self, state: SweepState, search: "PartSearch") -> None:
        super().__init__(state.order, (), search.lock)
        self.cover, self.work = state.intervals, state.work
        self.hyperplanes = state.hyperplanes
        self._lent: list[Interval] = []
        self._search = search
        self._cursor: Interval | None = None

    def intervals(self) -> list[Interval]:
        return self.cover

    def reviewed(self, cutoff: int) -> float:
        """Of the whole sweep. Like `work`, it grows with what the task does to its loan."""
        lent, left = (self._share_of(part, cutoff) for part in (self._lent, super().intervals()))
        return min(1.0, super().reviewed(cutoff) + max(0.0, lent - left))

    def take_loan(self, loan: Loan) -> None:
        self._lent = loan.intervals
        self._idle = lent = list(loan.intervals)
        if lent and self._cursor and _carries_on(lent[0], self._cursor):
            # A reviewer knows its own cursor by this array, and then keeps its LP frames.
            lent[0] = replace(lent[0], items=self._cursor.items)
        self._cursor = lent[0] if lent else None
        self.cover, self.work = loan.outline, loan.work

    def return_loan(self) -> list[Interval]:
        """What is left of it, the interval with the cursor first."""
        left = self._idle + self._borrowed
        self._lent, self._idle, self._borrowed = [], [], []
        return sorted(left, key=lambda interval: interval is not self._cursor)

    def borrow(self, own: Interval | None = None, patience: float = 0.0) -> Interval | None:
        interval = super().borrow(self._cursor)
        self._search.wanted = self.order.name
        self._search.is_starved = interval is None
        return interval

    def give_back(self, borrowed: Interval, left: Interval | None, cutoff: int) -> Interval | None:
        self._cursor = super().give_back(borrowed, left, cutoff)
        return self._cursor


def _carries_on(lent: Interval, kept: Interval) -> bool:
    """Whether `lent` is `kept`, less any branches that the coordinator has split off."""
    return (
        lent.counts == kept.counts
        and np.array_equal(lent.items, kept.items)
        and np.array_equal(lent.values, kept.values)
        and not (lent.pending & ~kept.pending).any()
    )


class PartSearch(Search):
    """One thread's search. It shares the kernels' data and the relaxations with `whole`."""

    def __init__(self, whole: Search) -> None:
        super().__init__(whole.form, whole.seed)
        self._data, self._relaxations = whole.data, whole.relaxations
        self.parts: dict[str, PartSweep] = {}
        self.edition = 0
        self.finds: list[Find] = []
        self.begun: dict[str, SweepState] = {}
        self.wanted: str | None = None
        self.is_starved = False  # the move waits for something that only the coordinator can give

    def read(self, known_orders: KnownOrders) -> None:
        if known_orders.edition <= self.edition:
            return
        self.edition = known_orders.edition
        self.names.specs.update(known_orders.specs)
        for name, state in known_orders.sweeps.items():
            if name not in self.parts:
                self.sweeps[name] = self.parts[name] = PartSweep(state, self)
            self.parts[name].cover, self.parts[name].work = state.intervals, state.work
            self.begun.pop(name, None)

    def offer(self, bits: np.ndarray, strategy: str, order: str) -> bool:
        is_record = super().offer(bits, strategy, order)
        if is_record:
            self.finds.append(Find(bits.copy(), strategy, order))
        return is_record

    def sweep(self, name: str) -> Generator[Slice, None, Sweep]:
        """A new sweep is only proposed: others may make theirs, and the coordinator takes one."""
        if name not in self.parts and name not in self.begun:
            made = yield from super().sweep(name)
            if name not in self.parts:
                del self.sweeps[name]
                self.begun[name] = SweepState(made.order, made.intervals(), made.hyperplanes)
        while name not in self.parts:
            self.is_starved = True
            yield Slice(0, 0)
        return self.parts[name]
