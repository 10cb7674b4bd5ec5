"""The coordinator's books: it lends the search out as tasks, and enters their reports."""

import heapq
import math
import pickle
import time
from collections import defaultdict

from core.cluster.membership import Slot
from core.cluster.messages import KnownOrders, Loan, Report, SweepState, Task
from core.cluster.pacing import rest_seconds, task_seconds
from core.engine.scheme import Scheme
from core.ordering.intervals import Counts, Interval
from core.search.sweep import Sweep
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
        self._wanted: dict[tuple[str | None, str], str] = {}  # the sweep that each course reviews
        self._edition, self._known_orders = 0, b""
        self._whole = Loan("", [], [], 0)  # what all loans share until the next outline
        self._outlined = -math.inf
        self._has_root = False

    def tasks_for(self, free: list[Slot], watched: list[Slot]) -> list[tuple[Slot, Task]]:
        """A slot gets none while it rests without an interval, or when no steps are left."""
        now, scheme, search = time.monotonic(), self._scheme, self._search
        with search.lock:
            course = self._follow_scheme(now)
            sweep = search.sweeps.get(self._wanted.get(course, ""))
            lent = _share_out(sweep, free) if sweep else {}
            is_starving = sweep is not None and not all(lent.values())
            seconds = task_seconds(now - self._since, self.round_trip, is_starving)
            tasks = []
            for slot in free:
                loan = self._loan(sweep, lent[slot], now) if sweep else None
                is_rested = now >= slot.rests_until or slot.sent < self._since
                may_work = (loan and loan.intervals) or is_rested
                if not (may_work and (max_steps := scheme.reserve_steps())):
                    self._take_back(loan)
                    continue
                self.tasks_made += 1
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
        self._take_back(task.loan)
        self._scheme.release_steps(task.max_steps)

    def settle(self, slot: Slot, task: Task, report: Report, slots: int) -> None:
        search, now = self._search, time.monotonic()
        with search.lock:
            search.steps += report.steps
            search.work.update(report.work)
            self._scheme.release_steps(task.max_steps)
            # The record is in place before the interval that held it leaves the sweep.
            self.take_finds(report)
            slot.own = None
            if task.loan:
                sweep = search.sweeps[task.loan.name]
                wanted = parts_wanted(len(report.left), sweep.idle, slots)
                left = divided(report.left, wanted, search.cutoff)
                sweep.exchange(task.loan.intervals, left)
                sweep.work += report.loan_work
                slot.own = left[0] if left else None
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
        if report.wanted:
            self._wanted[task.strategy, task.order] = report.wanted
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

    def _loan(self, sweep: Sweep, intervals: list[Interval], now: float) -> Loan:
        name, age = sweep.order.name, now - self._since
        if name != self._whole.name or now - self._outlined > min(OUTLINE_SECONDS, age / 8):
            cover = outline(sweep.intervals(), self._search.cutoff)
            self._whole, self._outlined = Loan(name, [], cover, sweep.work), now
        return self._whole._replace(intervals=intervals)

    def _take_back(self, loan: Loan | None) -> None:
        if loan:
            self._search.sweeps[loan.name].exchange(loan.intervals, loan.intervals)


def _share_out(sweep: Sweep, slots: list[Slot]) -> dict[Slot, list[Interval]]:
    """Each slot's own interval or another, and then spares from those that are over."""
    lent = {}
    for slot in sorted(slots, key=lambda slot: slot.own is None):
        lent[slot] = [interval] if (interval := sweep.borrow(slot.own)) else []
    spares = min(SPARES, sweep.idle // (len(slots) + 1))
    for intervals in lent.values():
        intervals += filter(None, (sweep.borrow() for _ in range(spares)))
    return lent


def parts_wanted(returned: int, idle: int, slots: int) -> int:
    """Enough for every slot and its spares. Cuts far down one cursor would give only crumbs."""
    return min((1 + SPARES) * slots - idle, returned + 4 * SPARES)


def divided(intervals: list[Interval], wanted: int, cutoff: int) -> list[Interval]:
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
