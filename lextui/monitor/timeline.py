"""What the monitor remembers of a run. Only records and solutions are kept without a limit."""

import math
from bisect import bisect_right
from collections import deque
from dataclasses import dataclass

from core.messages.events import (
    Appraised,
    Event,
    Failed,
    Finished,
    Listed,
    OrderChanged,
    RecordFound,
    Resumed,
    StrategyChanged,
    ThreadsChanged,
    enter,
)
from core.messages.snapshot import Snapshot

MAX_POINTS = 1000
MAX_STRETCHES = 200
MAX_RATES = 120
RATE_SECONDS = 3.0


class Curve(list[tuple[float, float]]):
    """A figure over time: (seconds, value) at each change."""

    def add(self, seconds: float, value: float | None) -> None:
        if value is None or (self and (value == self[-1][1] or seconds < self[-1][0])):
            return
        self.append((seconds, value))
        if len(self) > MAX_POINTS:
            self._thin()

    def at(self, seconds: float) -> float | None:
        """The value at that moment; before the first one, the first."""
        return self[max(bisect_right(self, (seconds, math.inf)) - 1, 0)][1] if self else None

    def until(self, seconds: float) -> "Curve":
        return Curve(point for point in self if point[0] <= seconds)

    def _thin(self) -> None:
        """Keep one point for each sliver of the time axis, be it drawn linear or logarithmic."""
        slivers = MAX_POINTS // 4
        end = self[-1][0] + 1e-3
        latest = {
            (int(slivers * at / end), int(10 * math.log(at + 1e-3))): (at, value)
            for at, value in self[1:]
        }
        self[1:] = latest.values()


@dataclass(frozen=True)
class Standing:
    """Where the run stood at one moment. `records` counts them."""

    seconds: float
    records: int
    bound: float | None
    reviewed: float


@dataclass(frozen=True)
class Stretch:
    """The time from one switch to the next. `label` says what was switched to."""

    number: int
    label: str
    start: Standing


@dataclass(frozen=True)
class _Steps:
    seconds: float
    total: int
    by_worker: dict[str, int]


def reviewed_share(snapshot: Snapshot) -> float:
    return 1.0 if snapshot.proved else snapshot.reviewed


class Timeline:
    def __init__(self) -> None:
        self.records: list[RecordFound] = []
        self.solutions: list[Listed] = []
        self.bounds, self.reviewed = Curve(), Curve([(0.0, 0.0)])
        self.band = Curve(), Curve()  # the optimum's likely range; infinite while there is none
        first = Stretch(1, "start", Standing(0.0, 0, None, 0.0))
        self.stretches = deque([first], maxlen=MAX_STRETCHES)
        self.searching_since = math.inf  # a bound from before then is far off, and nobody's work
        self.aim: float | None = None  # the least objective that the review looks for now
        self.automatic_changes = 0
        self.appraisal: Appraised | None = None
        self.ending: Finished | Failed | None = None
        self._steps: deque[_Steps] = deque(maxlen=64)
        self.rates: deque[float] = deque(maxlen=MAX_RATES)  # about two a second
        self._rate_noted = 0

    @property
    def record(self) -> RecordFound | None:
        return self.records[-1] if self.records else None

    @property
    def switched(self) -> list[Stretch]:
        """The stretches that a switch began."""
        return [stretch for stretch in self.stretches if stretch.number > 1]

    def standing(self, seconds: float) -> Standing:
        reviewed = self.reviewed.at(seconds) or 0.0
        return Standing(seconds, len(self.records), self.bounds.at(seconds), reviewed)

    def add_event(self, event: Event) -> None:
        enter(self.solutions, event)
        match event:
            case RecordFound():
                self.records.append(event)
            case OrderChanged(automatic=True):
                self.automatic_changes += 1
            case OrderChanged(order=label) | StrategyChanged(strategy=label):
                self._switch(event.seconds, label)
            case ThreadsChanged(threads=threads):
                self._switch(event.seconds, "1 thread" if threads == 1 else f"{threads} threads")
            case Appraised():
                self.appraisal = event
            case Finished() | Failed():
                self.ending = event
            case Resumed():
                self.ending = None

    def add_progress(self, snapshot: Snapshot) -> None:
        self.bounds.add(snapshot.seconds, snapshot.bound)
        self.reviewed.add(snapshot.seconds, reviewed_share(snapshot))
        if (expected := snapshot.expected) or self.band[0]:
            self.band[0].add(snapshot.seconds, expected.low if expected else math.inf)
            self.band[1].add(snapshot.seconds, expected.high if expected else math.inf)
        if snapshot.steps and snapshot.state != "compiling":
            self.searching_since = min(self.searching_since, snapshot.seconds)

    def add_snapshot(self, snapshot: Snapshot) -> None:
        self.add_progress(snapshot)
        self._follow_aim(snapshot)
        steps = self._steps
        if steps and snapshot.steps < steps[-1].total:
            steps.clear()
        if not steps or snapshot.seconds > steps[-1].seconds:
            by_worker = {worker.name: worker.steps for worker in snapshot.workers}
            steps.append(_Steps(snapshot.seconds, snapshot.steps, by_worker))
        while len(steps) > 2 and snapshot.seconds - steps[1].seconds >= RATE_SECONDS:
            steps.popleft()
        if int(2 * snapshot.seconds) > self._rate_noted and len(steps) > 1:
            self._rate_noted = int(2 * snapshot.seconds)
            self.rates.append(self.rate() or 0.0)

    def rate(self) -> float | None:
        """Steps a second, lately; over the whole run until there are two snapshots."""
        if not self._steps or not self._steps[-1].seconds:
            return None
        first = self._steps[0] if len(self._steps) > 1 else _Steps(0.0, 0, {})
        last = self._steps[-1]
        return (last.total - first.total) / (last.seconds - first.seconds)

    def worker_rate(self, name: str) -> float | None:
        seen = [steps for steps in self._steps if name in steps.by_worker]
        if len(seen) < 2:
            return None
        made = seen[-1].by_worker[name] - seen[0].by_worker[name]
        return max(made, 0) / (seen[-1].seconds - seen[0].seconds)

    def rewound(self, seconds: float) -> "Timeline":
        """For events to come again from the first. The curves come only with snapshots."""
        timeline = Timeline()
        timeline.bounds = self.bounds.until(seconds)
        timeline.reviewed = self.reviewed.until(seconds)
        timeline.band = self.band[0].until(seconds), self.band[1].until(seconds)
        timeline.searching_since = self.searching_since
        return timeline

    def _follow_aim(self, snapshot: Snapshot) -> None:
        """A worker shows the aim only in its turn, so it is kept until bound or record pass it."""
        shown = (worker.interval.aim for worker in snapshot.workers if worker.interval)
        aim = next((one for one in shown if one is not None), self.aim)
        bound, record = snapshot.bound, snapshot.objective
        if aim is not None and bound is not None and record is not None:
            is_open = aim != record and min(bound, record) <= aim <= max(bound, record)
            aim = aim if is_open else None
        self.aim = aim

    def _switch(self, seconds: float, label: str) -> None:
        self.aim = None
        self.stretches.append(Stretch(self.stretches[-1].number + 1, label, self.standing(seconds)))
