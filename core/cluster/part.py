"""A Search that has been lent part of a sweep, and knows the rest in outline."""

import math
from collections.abc import Generator

import numpy as np

from core.base.slices import Slice
from core.cluster.messages import Find, KnownOrders, Loan, SweepState, Wish
from core.cluster.splitting import divided, is_divided
from core.ordering.intervals import Interval
from core.search.estimate import Finding, Probe
from core.search.passes import Pass
from core.search.state import Search
from core.search.sweep import Sweep
from core.search.sweeps import Sweeps


class LentPass(Pass):
    """A loan's intervals, taken one after the other by a single thread."""

    def __init__(self, search: "PartSearch") -> None:
        super().__init__((), search.lock)
        self._search = search
        self._cursors: dict[float, Interval | None] = {}  # by aim

    def take_loan(self, loan: Loan) -> None:
        self._idle = lent = list(loan.intervals)
        self.aim, self.work = loan.aim, 0
        self._cursors[self.aim] = lent[0] if lent else None

    def return_loan(self) -> list[Interval]:
        """What is left of it, the interval with the cursor first."""
        left, cursor = self._idle + self._borrowed, self._cursors[self.aim]
        self._idle, self._borrowed = [], []
        return sorted(left, key=lambda interval: interval is not cursor)

    def split_ahead(self, wanted: int) -> bool:
        """False once there are that many parts. Else the next slice goes to the largest."""
        cutoff, cursor = max(self.aim, self._search.cutoff), self._cursors[self.aim]
        place = self._idle.index(cursor) if cursor and cursor in self._idle else None
        self._idle = parts = divided(self._idle, wanted, cutoff)
        if is_divided(parts, wanted, cutoff):
            self._cursors[self.aim] = None if place is None else parts[place]
            return False
        self._cursors[self.aim] = max(parts, key=lambda part: part.size(cutoff))
        return True

    def borrow(self, own: Interval | None = None, patience: float = 0.0) -> Interval | None:
        interval = super().borrow(self._cursors.get(self.aim))
        self._search.is_starved = interval is None
        return interval

    def give_back(
        self, borrowed: Interval, left: Interval | None, cutoff: float
    ) -> Interval | None:
        self._cursors[self.aim] = cursor = super().give_back(borrowed, left, cutoff)
        return cursor


class PartSweep(Sweep):
    """Moves borrow only from the loan, but `intervals` covers all that the whole run has left.

    So an end of the loan is never taken for a proof, a bound or an empty hyperplane. What the
    thread works on is the coordinator's choice.
    """

    review: LentPass

    def __init__(self, state: SweepState, search: "PartSearch") -> None:
        super().__init__(state.order, (), search.lock)
        self.review, self.hyperplanes = LentPass(search), state.hyperplanes
        self.cover, self.work = state.intervals, state.work
        self.findings: list[Finding | None] = []
        self._loan = Loan(state.order.name, [], state.intervals, state.work, math.inf)
        self._search = search

    def intervals(self) -> list[Interval]:
        return self.cover

    def take_loan(self, loan: Loan) -> None:
        self._loan, self.cover, self.work = loan, loan.outline, loan.work
        self.review.take_loan(loan)

    def work_left(self, cutoff: int) -> float:
        return self._loan.work_left

    def choose_pass(self, cutoff: int, *, can_lower: bool, can_probe: bool) -> Pass:
        self._search.wish = Wish(self.order.name, can_lower, can_probe)
        return self.review

    def account(self, worked_on: Pass, work: int, cutoff: int) -> None:
        worked_on.work += work

    def may_probe(self) -> bool:
        return self._loan.may_probe and not self._search.is_splitting

    def take_probe(self, cutoff: int) -> Probe | None:
        probe, self._loan = self._loan.probe, self._loan._replace(probe=None)
        return probe

    def return_findings(self) -> list[Finding | None]:
        """A probe that was never begun counts as ended, so that the coordinator lends another."""
        findings, self.findings = self.findings, []
        return [*findings, None] if self.take_probe(0) else findings

    def end_probe(self, finding: Finding | None) -> None:
        self.findings.append(finding)


class PartSweeps(Sweeps):
    def __init__(self, search: "PartSearch") -> None:
        super().__init__(search, search.relaxations)
        self._search = search

    def note_progress(self, sweep: Sweep, seconds: float, work: float) -> None:
        if work:
            self.pace.add(seconds, work)

    def begin(self, name: str) -> Generator[Slice, None, Sweep]:
        """A new sweep is only proposed: others may make theirs, and the coordinator takes one."""
        search = self._search
        if name not in search.parts and name not in search.begun:
            made = yield from super().begin(name)
            if name not in search.parts:
                del self[name]
                search.begun[name] = SweepState(made.order, made.intervals(), made.hyperplanes)
        while name not in search.parts:
            search.is_starved = True
            yield Slice(0, 0)
        return search.parts[name]


class PartSearch(Search):
    """One thread's search. It shares the kernels' data and the relaxations with `whole`."""

    def __init__(self, whole: Search) -> None:
        super().__init__(whole.form, whole.seed)
        self.relaxations, self.pool.ranking = whole.relaxations, whole.pool.ranking
        self.sweeps = PartSweeps(self)
        self.parts: dict[str, PartSweep] = {}
        self.edition = 0
        self.finds: list[Find] = []
        self.begun: dict[str, SweepState] = {}
        self.wish: Wish | None = None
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
        """In a ranking, each point that reaches the cutoff is passed on, and none raises it.

        A report may be lost. Its intervals are then searched again, perhaps by this very thread,
        which must not rule out or hold back a point for finds that the coordinator never saw.
        """
        is_find = super().offer(bits, strategy, order)
        if is_find:
            self.finds.append(Find(bits.copy(), strategy, order))
        return is_find
