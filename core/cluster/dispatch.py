"""The coordinator's books: it lends the search out as tasks, and enters their reports."""

import math
import pickle
import time
from collections import defaultdict
from collections.abc import Iterator

from core.cluster.membership import Slot
from core.cluster.messages import KnownOrders, Loan, Report, SweepState, Task, Wish
from core.cluster.pacing import REST_SECONDS, is_young, task_seconds
from core.cluster.splitting import LEAST_PARTS, divided, lend, parts_wanted
from core.engine.scheme import Scheme
from core.engine.workers import WORKERS_WITH_INTERVALS
from core.ordering.intervals import Counts, Interval
from core.search.passes import Pass
from core.search.sweep import PROBE, Sweep
from core.strategies import STRATEGIES
from core.strategies.base import Strategy

OUTLINE_SECONDS = 0.25
SPLIT_AT_ONCE = 8  # A loan of so many parts is only split, while other slots wait.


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
        # Until empty tasks are seen to do work, only one goes now and then to find out.
        self._works_without_intervals, self._next_empty_task = False, 0.0

    def tasks_for(self, free: list[Slot], slots: list[Slot]) -> Iterator[tuple[Slot, Task]]:
        """A slot gets none if it could do nothing with it, or when no steps are left."""
        waiting = sorted(free, key=lambda slot: slot.own is None)
        for served, slot in enumerate(waiting):
            with self._search.lock:
                task = self._task_for(slot, slots, len(waiting) - served)
            if task:
                yield slot, task

    def _task_for(self, slot: Slot, slots: list[Slot], waiting: int) -> Task | None:
        now, scheme, search = time.monotonic(), self._scheme, self._search
        course = self._follow_scheme(now)
        wish, age = self._wishes.get(course), now - self._since
        source = self._pass_for(wish, is_young(age, len(slots))) if wish else None
        is_empty = not (source and source.idle)
        if (is_empty and now < self._next_empty_task) or not (max_steps := scheme.reserve_steps()):
            slot.view = slot.view if slot.sent >= self._since else None  # That is out of date.
            return None
        if is_empty and not self._works_without_intervals:
            self._next_empty_task = now + REST_SECONDS
        self.tasks_made, loan, is_starving = self.tasks_made + 1, None, False
        if wish and source:
            self._lent_from[self.tasks_made], is_starving = source, source.idle < waiting
            loan = self._loan(wish, source, slot.own, len(slots), now)
        seconds = task_seconds(age, self.round_trip, len(self._lent_from), is_starving)
        return Task(
            self.tasks_made,
            slot.number,
            *course,
            seconds=0.0 if loan and waiting > 1 and loan.parts >= SPLIT_AT_ONCE else seconds,
            max_steps=max_steps,
            loan=loan,
            known_orders=self._known_orders if slot.member.edition < self._edition else None,
            record=search.record.bits if search.record else None,
            cutoff=self.ranking_cutoff(),
            steps=search.steps,
            work=search.work.copy(),
            work_at_record=search.work_at_record.copy(),
            wants_digits=slot in slots[:WORKERS_WITH_INTERVALS],
            wants_root=not self._has_root,
            clock=search.clock.seconds,
        )

    def ranking_cutoff(self) -> int | None:
        return self._search.cutoff if self._search.pool.ranking else None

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
            for part, seconds in report.spent.items():
                search.spend(part, seconds)
            self._scheme.release_steps(task.max_steps)
            # Each find is in place before the interval that held it leaves the sweep.
            self.take_finds(report)
            slot.own = self._take_back(task, task.loan, report, slots) if task.loan else None
            is_news = self._learn(task, report)
        slot.steps, slot.view = slot.steps + report.steps, report.view
        slot.member.edition = max(slot.member.edition, report.edition)
        if not (task.loan and task.loan.intervals):
            self._works_without_intervals = bool(report.work) or report.seconds >= task.seconds
            if self._works_without_intervals or is_news:
                self._next_empty_task = 0.0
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
            if task.strategy and STRATEGIES[task.strategy].proves:  # That saves a trip to ask.
                self._wishes.setdefault((task.strategy, task.order), Wish(order.name, False, True))
        return bool(report.begun)

    def _follow_scheme(self, now: float) -> tuple[str | None, str]:
        search, course = self._search, (name_of(self._scheme.strategy), self._scheme.order)
        if course != self._course:
            self._course, self._since, self._outlined = course, now, -math.inf
            self._works_without_intervals = not self._scheme.strategy.proves
            self._next_empty_task = 0.0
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

    def _pass_for(self, wish: Wish, only_review: bool) -> Pass:
        sweep, can_lower = self._search.sweeps[wish.name], wish.can_lower and not only_review
        return sweep.choose_pass(self._search.cutoff, can_lower=can_lower, can_probe=wish.can_probe)

    def _loan(self, wish: Wish, source: Pass, own: Interval | None, slots: int, now: float) -> Loan:
        sweep, cutoff, age = self._search.sweeps[wish.name], self._search.cutoff, now - self._since
        aim = max(source.aim, cutoff)
        share = sum(each.size(aim) for each in source.intervals()) / slots
        intervals = lend(source, own, share, aim)
        if wish.name != self._whole.name or now - self._outlined > min(OUTLINE_SECONDS, age / 8):
            cover, left = outline(sweep.intervals(), cutoff), sweep.work_left(cutoff)
            self._whole, self._outlined = Loan(wish.name, [], cover, sweep.work, left), now
        can_probe = wish.can_probe and not is_young(age, slots)
        return self._whole._replace(
            intervals=intervals,
            aim=source.aim,
            probe=sweep.take_probe(cutoff) if can_probe else None,
            may_probe=sweep.may_probe(),
            parts=parts_wanted(intervals, share, aim) if source.idle < 2 * slots else 0,
        )

    def _take_back(self, task: Task, loan: Loan, report: Report, slots: int) -> Interval | None:
        """Returns the interval that keeps the task's cursor."""
        search, source = self._search, self._lent_from.pop(task.number)
        sweep, wanted = search.sweeps[loan.name], LEAST_PARTS if source.idle < slots else 0
        left = divided(report.left, wanted, max(source.aim, search.cutoff))
        source.exchange(loan.intervals, left)
        sweep.account(source, report.loan_work, search.cutoff)
        sweep.side_work[PROBE] += report.work[PROBE]
        for finding in report.findings:
            sweep.end_probe(finding)
        search.sweeps.note_progress(sweep, report.pace.seconds, report.pace.work)
        return left[0] if left else None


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
