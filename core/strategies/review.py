"""The loop that every complete strategy shares: borrow an interval, review it, give it back."""

import time
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Protocol

import numpy as np

from core.base.slices import PATIENCE, Slice
from core.ordering.intervals import Counts, Interval
from core.ordering.orders import Order
from core.search.digits import digits_of_interval
from core.search.passes import NO_AIM, Pass
from core.search.sweep import PROBE, REPEAT, Sweep
from core.strategies.base import Move, MoveContext
from core.strategies.probing import Prober, ProbeRun

if TYPE_CHECKING:
    from core.kernels.path import Constraints

# A worker stays on a hyperplane for this much work, and for more as the sweep grows.
LEAST_TURN, TURNS = 2_000_000, 50
RANKING_WORK = 2_000_000_000  # of a sweep for a list, before it has passes and probes


class Reviewer(Protocol):
    """A driver that misses no point which reaches the cutoff. One with LP bounds is a Prober."""

    steps: int
    work: int

    def follow(self, order: Order, constraints: "Constraints", useful_counts: Counts) -> None: ...

    def load(self, interval: Interval) -> None: ...

    def advance(self, cutoff: np.ndarray, max_work: int, max_steps: int) -> np.ndarray | None: ...

    def remainder(self) -> Interval | None: ...


def review(
    context: MoveContext, strategy: str, new_reviewer: Callable[[], Reviewer], *, has_lp: bool
) -> Move:
    """With an LP, a reviewer can sort as it goes, lower the bound in passes, and probe."""
    from core.kernels.data import pack_constraints

    search, reviewers = context.search, _Reviewers(new_reviewer)
    while True:
        asked = context.order
        with search.lock:
            name = asked if has_lp else search.names.fixed(asked)
        sweep = yield from search.sweeps.begin(name)
        counts = (yield from search.sweeps.useful_counts()) if has_lp else (0, search.form.size)
        reviewers.follow(sweep.order, pack_constraints(search.sweeps.constraints_on(sweep)), counts)
        visit = _Visit(context, strategy, sweep, reviewers, has_lp)
        try:
            while context.order == asked:
                began = time.perf_counter()
                done = visit.work_a_slice()
                search.sweeps.note_progress(sweep, time.perf_counter() - began, done.work)
                yield done
        finally:
            visit.leave()


class _Reviewers:
    """One for each kind of work, so that each keeps the LP frames of its own cursor."""

    def __init__(self, new_reviewer: Callable[[], Reviewer]) -> None:
        self._new_reviewer = new_reviewer
        self._made: dict[str, Reviewer] = {}
        self._aims: dict[str, float] = {}

    def follow(self, order: Order, constraints: "Constraints", useful_counts: Counts) -> None:
        self._course, self._aims = (order, constraints, useful_counts), {}

    def get(self, kind: str, aim: float = NO_AIM) -> Reviewer:
        """Frames hold what an aim has ruled out, so they do not outlast it."""
        if kind not in self._made:
            self._made[kind] = self._new_reviewer()
        if self._aims.get(kind) != aim:
            self._made[kind].follow(*self._course)
            self._aims[kind] = aim
        return self._made[kind]


class _Visit:
    """One worker's stay in one sweep."""

    def __init__(
        self, context: MoveContext, strategy: str, sweep: Sweep, reviewers: _Reviewers, has_lp: bool
    ) -> None:
        self._context, self._strategy, self._sweep = context, strategy, sweep
        self._reviewers, self._has_lp = reviewers, has_lp
        self._own: dict[str, Interval | None] = {}
        self._turn = 0
        self._probe: ProbeRun | None = None

    def work_a_slice(self) -> Slice:
        sweep, search = self._sweep, self._context.search
        cutoff = search.cutoff
        # A ranking meets many points, and a pass or a probe would step over each of them again.
        if search.pool.ranking and sweep.work < RANKING_WORK:
            return self._advance(sweep.choose_pass(cutoff, can_lower=False, can_probe=False))
        if self._has_lp and not self._probe and (probe := sweep.take_probe(cutoff)):
            prober = self._reviewers.get(PROBE)
            assert isinstance(prober, Prober)
            self._probe = ProbeRun(probe, prober)
        if self._probe and sweep.may_probe():
            return self._advance_probe(self._probe)
        chosen = sweep.choose_pass(cutoff, can_lower=self._has_lp, can_probe=self._has_lp)
        return self._advance(chosen)

    def leave(self) -> None:
        if self._probe:
            self._sweep.end_probe(None)

    def _advance(self, chosen: Pass) -> Slice:
        context, search, sweep = self._context, self._context.search, self._sweep
        aim, name = chosen.aim, sweep.order.name
        kind = self._strategy if aim == NO_AIM else REPEAT
        interval = chosen.borrow(self._own.get(kind), PATIENCE)
        if interval is None:
            return context.report(self._strategy, name, Slice(0, 0))
        is_raised = aim > search.cutoff
        cutoff = np.array([aim], np.int64) if is_raised else search.shared_cutoff
        try:
            reviewer = self._reviewers.get(kind, aim)
            reviewer.load(interval)
            point = reviewer.advance(cutoff, context.max_work, context.max_steps)
            left, done = reviewer.remainder(), Slice(reviewer.steps, reviewer.work)
            shown_aim = search.form.objective(int(aim)) if is_raised else None
            digits = partial(digits_of_interval, sweep.order, left or interval, shown_aim)
            # The record is in place before the interval that held it leaves the pass.
            context.report(self._strategy, name, done, point, digits, kind)
        except MemoryError:  # The other workers go on, and need the interval.
            chosen.exchange([interval], [interval])
            raise
        own = chosen.give_back(interval, left, max(aim, search.cutoff))
        sweep.account(chosen, done.work, search.cutoff)
        # The optimum may lie on any hyperplane, and without it each can take far longer.
        self._turn += done.work
        if own and self._turn > LEAST_TURN + sweep.work // TURNS:
            own, self._turn = chosen.next_hyperplane(own), 0
        self._own[kind] = own
        return done

    def _advance_probe(self, run: ProbeRun) -> Slice:
        context, search, sweep = self._context, self._context.search, self._sweep
        done, point = run.advance(search.shared_cutoff, context.max_work, context.max_steps)
        digits = context.shown[2] if context.shown else None
        context.report(self._strategy, sweep.order.name, done, point, digits, PROBE)
        with search.lock:
            sweep.side_work[PROBE] += done.work
            sweep.at_least = run.seen
        if run.finding or run.probe.is_stale(search.cutoff):
            sweep.end_probe(run.finding)
            self._probe = None
        return done
