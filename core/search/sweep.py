"""One order's way through all points: how its work divides between review, passes and probes."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from threading import Condition

import numpy as np

from core.messages.snapshot import OrderView
from core.ordering.intervals import Counts, Interval
from core.ordering.orders import Order
from core.search.coverage import Coverage
from core.search.estimate import ENDLESS, Estimate, Finding, Probe
from core.search.lowering import Aims
from core.search.passes import NO_AIM, Pass

# The kinds of work beside the review itself. Both are done again by it.
REPEAT, PROBE = "repeat", "probe"
# Passes get the first share of the whole proof's work at once, and the second as it goes.
EARLY_PASSES, STEADY_PASSES = 0.045, 0.035
# The reviewed share follows the estimate at up to this many times its even pace.
CATCH_UP = 3
# Probes are made until the estimate is worth this share of the work that is left.
PROBE_SHARE = 0.01
# Against the review's own work, each may take at most so much. It has nothing, and then less, until
# the review has done the works named: nobody watches the bound or the forecast of a quick proof.
MOST_PASSES, PASSES_BEGIN_AT, PASSES_FULL_AT = 5.0, 250_000_000, 1_500_000_000
MOST_PROBES, PROBES_BEGIN_AT, PROBES_FULL_AT = 0.3, 30_000_000, 200_000_000
# Far from a proof, probes get this share of the work once they have had the amount named.
# While the estimate is rough they are held to neither share.
LEAST_PROBES, FREE_PROBE_WORK = 0.04, 400_000_000

# Measured on knapsacks: a hyperplane's work grows with about this power of its gap.
SHARE_POWER = 8

Hyperplanes = dict[Counts, tuple[float, float]]  # the bound and the share that each one began with


def shares_of(bounds: Sequence[float], cutoff: float) -> list[float]:
    """A guess at how the work divides between hyperplanes with these bounds."""
    widest = max(max(bounds, default=cutoff) - cutoff, 0) + 1
    sizes = [(max(bound - cutoff + 1, 0) / widest) ** SHARE_POWER for bound in bounds]
    return [size / (sum(sizes) or 1) for size in sizes]


class Sweep(Coverage):
    """Its figures are estimates and budgets. A wrong one costs time, and never a point."""

    def __init__(self, order: Order, intervals: Iterable[Interval], lock: Condition) -> None:
        super().__init__(intervals, lock)
        self.order = order
        self.aims, self.estimate = Aims(), Estimate()
        self.work = 0  # of the review, roughly in nanoseconds
        self.side_work: Counter[str] = Counter()  # by REPEAT and PROBE
        self.reviewed = 0.0  # the share of the work that is done; it never falls
        self.skipped = 0.0  # the share that a stochastic strategy has passed over
        self.at_least = 0.0  # the work left that the first probe has seen so far
        self.is_guessed = False  # for want of a reviewer that can probe
        self._next_probe_at = 0
        self.hyperplanes: Hyperplanes = {}
        parts = self.review.intervals()
        if len(parts) > 1 and not any(part.depth for part in parts):
            self.hyperplanes = {part.counts: (part.bound, part.share(-math.inf)) for part in parts}

    def view(self) -> OrderView:
        """What a later review has covered no longer counts as skipped."""
        reviewed = 1.0 if self.review.is_over else self.reviewed
        return OrderView(self.order.name, reviewed, min(self.skipped, 1 - reviewed))

    def work_left(self, cutoff: int) -> float:
        """Without probes it is a guess, which can be far too large."""
        if self.estimate.is_known:
            return self.estimate.work_left
        done = self.guess_reviewed(cutoff)
        return self.work * (1 - done) / max(done, self.work / ENDLESS, 1e-300)

    def guess_reviewed(self, cutoff: int) -> float:
        """The hyperplanes are weighed anew, since a better record shrinks the poorer ones most."""
        now = shares_of([bound for bound, _ in self.hyperplanes.values()], cutoff)
        pairs = zip(self.hyperplanes.items(), now, strict=True)
        weights = {counts: share / (first or 1) for (counts, (_, first)), share in pairs}
        left = sum(each.share(cutoff) * weights.get(each.counts, 1) for each in self.intervals())
        return min(1.0, max(0.0, 1.0 - left))

    def pass_budget(self) -> float:
        """The work that passes may have had by now."""
        whole = self.work + self.estimate.work_left
        most = (self.work - PASSES_BEGIN_AT) * MOST_PASSES * min(self.work / PASSES_FULL_AT, 1.0)
        return min(EARLY_PASSES * whole + STEADY_PASSES * self.work, most)

    def choose_pass(self, cutoff: int, *, can_lower: bool, can_probe: bool) -> Pass:
        """Where the next slice goes. Only a reviewer with LP bounds gains by a higher aim."""
        with self._lock:
            self.is_guessed = not can_probe
            self._judge_lowering(cutoff)
            if not can_lower or self.side_work[REPEAT] >= self.pass_budget():
                return self.review
            lowering = self.lowering or self._next_lowering(cutoff)
            if lowering and not lowering.idle:
                lowering.is_wanted = True
            return lowering if lowering and lowering.idle else self.review

    def account(self, worked_on: Pass, work: int, cutoff: int) -> None:
        """Enter a slice, once its interval is back."""
        with self._lock:
            worked_on.work += work
            if worked_on.aim != NO_AIM:
                self.side_work[REPEAT] += work
                return self._judge_lowering(cutoff)
            if not work:
                return
            self.work += work
            if self.is_guessed:
                self.estimate = Estimate()
                self.reviewed = max(self.reviewed, self.guess_reviewed(cutoff))
            self.estimate.subtract(work)
            whole = self.work + self.estimate.cautious_work_left
            behind = self.work / whole - self.reviewed
            self.reviewed += max(0.0, min(behind, CATCH_UP * work / whole))

    def may_probe(self) -> bool:
        work = self.work + self.side_work[REPEAT]
        most = (work - PROBES_BEGIN_AT) * min(work / PROBES_FULL_AT, 1.0)
        if not self.estimate.is_rough:
            most = min(MOST_PROBES * most, FREE_PROBE_WORK + LEAST_PROBES * work)
        return self.side_work[PROBE] < most

    def take_probe(self, cutoff: int) -> Probe | None:
        """One at a time. A probe that is lost with its worker is replaced after a while."""
        with self._lock:
            estimate, work = self.estimate, self.work + self.side_work[REPEAT]
            if work <= self._next_probe_at or not self.may_probe():
                return None
            left = [interval for interval in self.intervals() if interval.bound >= cutoff]
            estimate.expire(cutoff, self.review.bound() - cutoff)
            wanted = PROBE_SHARE * estimate.work_left
            if not left or (estimate.worth >= wanted and not estimate.is_rough):
                return None
            self._next_probe_at = 2 * work + PROBES_FULL_AT
            cost, rng = min(wanted / 2, work / 10), np.random.default_rng(work)
            return estimate.new_probe(left, cutoff, cost, self.work, rng)

    def end_probe(self, finding: Finding | None) -> None:
        """None for one that a record has made useless."""
        with self._lock:
            self._next_probe_at = self.work + self.side_work[REPEAT]
            self.at_least = 0.0
            if finding:
                self.estimate.add(finding, self.work)
                # Even the smallest probe has a cost, which near the end is too much to repeat.
                left, cost = self.estimate.work_left, finding.cost
                if cost > PROBE_SHARE * left and not self.estimate.is_rough:
                    self._next_probe_at += int(min(max(left / 2, 4 * cost), 20 * cost))

    def _next_lowering(self, cutoff: int) -> Pass | None:
        bound = self.bound()
        if math.isfinite(bound) and (aim := self.aims.next_aim(bound, cutoff)) is not None:
            self.begin_lowering(aim)
        return self.lowering

    def _judge_lowering(self, cutoff: int) -> None:
        if not (lowering := self.lowering):
            return
        if lowering.is_over:
            self.aims.learn(lowering.work)
        if lowering.is_over or lowering.aim <= cutoff or self.aims.gives_up(lowering.work):
            self.end_lowering()
