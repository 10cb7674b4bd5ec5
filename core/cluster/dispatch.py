"""The coordinator's books: it lends the search out as tasks, and enters their reports."""

import heapq
import math
import pickle
import time
from collections import defaultdict

from core.cluster.membership import Slot
from core.cluster.messages import KnownOrders, Loan, Report, SweepState, Task, Wish
from core.cluster.pacing import rest_seconds, task_seconds
from core.engine.scheme import Scheme
from core.ordering.intervals import Counts, Interval
from core.search.passes import Pass
from core.search.sweep import PROBE, Sweep
from core.strategies import STRATEGIES
from core.strategies.base import Strategy

# Many intervals end at once, so a task takes spare ones along to fill its time.
SPARES = 3
OUTLINE_SECONDS = 0.25


def name_of(strategy: Strategy) -> str | None:
    """None for a user's own move."""
    return strategy.name if STRATEGIES.get(strategy.name) is strategy else None


class Dispatcher:
    """A lent interval stays in its sweep until a report replaces it, so a loss costs only time."""

    def __init__(self, scheme: Scheme) -> None:
        self._scheme, self._search = scheme, scheme.search
        self.tasks_made = 0
        self.round_trip = 0.0
        self._course: tuple[str | None, str] | None = None  # the strategy and order
        self._since = 0.0
        self._wishes: dict[tuple[str | None, str], Wish] = {}  # by course
        self._lent_from: dict[int, Pass] = {}  # by the task's number
        self._edition, self._known_orders = 0, b""
        self._whole = Loan("", [], [], 0, 0)  # what all loans share until the next outline
        self._outlined = -math.inf
        self._has_root = False

    def tasks_for(self, free: list[Slot], watched: list[Slot]) -> list[tuple[Slot, Task]]:
        """A slot gets none while it rests without an interval, or when no steps are left."""
        now, scheme, search = time.monotonic(), self._scheme, self._search
        with search.lock:
            course = self._follow_scheme(now)
            wish = self._wishes.get(course)
            lent = self._share_out(wish, free) if wish else {}
            is_starving = not all(intervals for _, intervals in lent.values())
            seconds = task_seconds(now - self._since, self.round_trip, is_starving)
            tasks = []
            for slot in free:
                source, intervals = lent.get(slot, (None, []))
                is_rested = now >= slot.rests_until or slot.sent < self._since
                if not ((intervals or is_rested) and (max_steps := scheme.reserve_steps())):
                    if source:
                        source.exchange(intervals, intervals)
                    continue
                self.tasks_made, loan = self.tasks_made + 1, None
                if wish and source:
                    self._lent_from[self.tasks_made] = source
                    loan = self._loan(wish, source.aim, intervals, now)
                task = Task(
                    self.tasks_made,
                    slot.number,
                    *course,
                    seconds=seconds,
                    max_steps=max_steps,
                    loan=loan,
                    known_orders=self._known_orders
                    if slot.member.edition < self._edition
                    else None,
                    record=search.record.bits if search.record else None,
                    steps=search.steps,
                    work=search.work.copy(),
                    work_at_record=search.work_at_record.copy(),
                    wants_digits=slot in watched,
                    wants_root=not self._has_root,
                )
                tasks.append((slot, task))
            return tasks

    def write_off(self, task: Task) -> None:
        """Its intervals will be searched again."""
        if task.loan:
            self._lent_from.pop(task.number).exchange(task.loan.intervals, task.loan.intervals)
        self._scheme.release_steps(task.max_steps)

    def settle(self, slot: Slot, task: Task, report: Report, slots: int) -> None:
        search, now = self._search, time.monotonic()
        with search.lock:
            search.steps += report.steps
            search.work.update(report.work)
            self._scheme.release_steps(task.max_steps)
            # The record is in place before the interval that held it leaves the sweep.
            self.take_finds(report)
            slot.own = self._take_back(task, task.loan, report, slots) if task.loan else None
            is_news = self._learn(task, report)
        slot.steps, slot.view = slot.steps + report.steps, report.view
        slot.member.edition = max(slot.member.edition, report.edition)
        slot.rests_until = 0.0 if report.work or is_news else now + rest_seconds(slots)
        self.round_trip += (now - slot.sent - report.seconds - self.round_trip) / 8

    def take_finds(self, report: Report) -> None:
        for find in report.finds:
            self._search.offer(*find)

    def _learn(self, task: Task, report: Report) -> bool:
        """Enter what a task found out about the run. True if it had to wait for a sweep."""
        search = self._search
        search.relaxations.learn(report.bound, report.root)
        self._has_root |= report.root is not None
        if report.wish:
            self._wishes[task.strategy, task.order] = report.wish
        if report.has_ended:
            self._scheme.reason = self._scheme.reason or "rule"
        for name, share in report.skipped.items():
            search.sweeps[name].skipped = max(search.sweeps[name].skipped, share)
        for order, intervals, *_ in report.begun:
            if order.name not in search.sweeps:
                search.sweeps[order.name] = Sweep(order, intervals, search.lock)
                self._course = None
        return bool(report.begun)

    def _follow_scheme(self, now: float) -> tuple[str | None, str]:
        search, course = self._search, (name_of(self._scheme.strategy), self._scheme.order)
        if course != self._course:
            self._course, self._since, self._outlined = course, now, -math.inf
            # Named here, as workers must not each give the order's stand-in a name of their own.
            search.names.fixed(self._scheme.order)
            sweeps = {
                name: SweepState(sweep.order, sweep.intervals(), sweep.hyperplanes, sweep.work)
                for name, sweep in search.sweeps.items()
            }
            self._edition += 1
            self._known_orders = pickle.dumps(
                KnownOrders(self._edition, search.names.specs, sweeps)
            )
        return course

    def _share_out(self, wish: Wish, slots: list[Slot]) -> dict[Slot, tuple[Pass, list[Interval]]]:
        """Each slot's own interval or another, and then spares from those that are over."""
        sweep, cutoff, lent = self._search.sweeps[wish.name], self._search.cutoff, {}
        for slot in sorted(slots, key=lambda slot: slot.own is None):
            source = sweep.choose_pass(cutoff, can_lower=wish.can_lower, can_probe=wish.can_probe)
            lent[slot] = source, [interval] if (interval := source.borrow(slot.own)) else []
        spares = {
            source: min(SPARES, source.idle // (len(slots) + 1)) for source, _ in lent.values()
        }
        for source, intervals in lent.values():
            intervals += filter(None, (source.borrow() for _ in range(spares[source])))
        return lent

    def _loan(self, wish: Wish, aim: float, intervals: list[Interval], now: float) -> Loan:
        sweep, cutoff, age = self._search.sweeps[wish.name], self._search.cutoff, now - self._since
        if wish.name != self._whole.name or now - self._outlined > min(OUTLINE_SECONDS, age / 8):
            cover, left = outline(sweep.intervals(), cutoff), sweep.work_left(cutoff)
            self._whole, self._outlined = Loan(wish.name, [], cover, sweep.work, left), now
        probe = sweep.take_probe(cutoff) if wish.can_probe else None
        return self._whole._replace(
            intervals=intervals, aim=aim, probe=probe, may_probe=sweep.may_probe()
        )

    def _take_back(self, task: Task, loan: Loan, report: Report, slots: int) -> Interval | None:
        """Returns the interval that keeps the task's cursor."""
        search, source = self._search, self._lent_from.pop(task.number)
        sweep, wanted = search.sweeps[loan.name], parts_wanted(len(report.left), source.idle, slots)
        left = divided(report.left, wanted, max(source.aim, search.cutoff))
        source.exchange(loan.intervals, left)
        sweep.account(source, report.loan_work, search.cutoff)
        sweep.side_work[PROBE] += report.work[PROBE]
        for finding in report.findings:
            sweep.end_probe(finding)
        search.note_progress(sweep, report.pace.seconds, report.pace.work)
        return left[0] if left else None


def parts_wanted(returned: int, idle: int, slots: int) -> int:
    """Enough for every slot and its spares. Cuts far down one cursor would give only crumbs."""
    return min((1 + SPARES) * slots - idle, returned + 4 * SPARES)


def divided(intervals: list[Interval], wanted: int, cutoff: float) -> list[Interval]:
    """Split the largest until there are `wanted`. The first part keeps the first one's cursor."""
    parts = list(intervals)
    largest = [(-part.share(cutoff), place) for place, part in enumerate(parts)]
    heapq.heapify(largest)
    while largest and len(parts) < wanted:
        _, place = heapq.heappop(largest)
        if halves := parts[place].split(cutoff):
            parts[place] = halves[0]
            parts.append(halves[1])
            heapq.heappush(largest, (-halves[0].share(cutoff), place))
    return parts


def outline(intervals: list[Interval], cutoff: int) -> list[Interval]:
    """One interval per hyperplane that covers those given, with their bound and their share."""
    hyperplanes: dict[Counts, list[Interval]] = defaultdict(list)
    for interval in intervals:
        hyperplanes[interval.counts].append(interval)
    return [
        Interval.whole(
            counts, max(i.bound for i in hyperplane), sum(i.share(cutoff) for i in hyperplane)
        )
        for counts, hyperplane in hyperplanes.items()
    ]
