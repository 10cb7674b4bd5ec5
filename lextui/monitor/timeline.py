"""What the monitor remembers of a run. Only the records are kept without a limit."""

import math
from collections import deque
from dataclasses import dataclass

from core.messages.events import (
    Event,
    Failed,
    Finished,
    OrderChanged,
    RecordFound,
    StrategyChanged,
    ThreadsChanged,
)
from core.messages.snapshot import Snapshot

MAX_BOUNDS = 1000
MAX_SWITCHES = 200
MAX_RATES = 120
RATE_SECONDS = 3.0


@dataclass(frozen=True)
class Switch:
    seconds: float
    label: str


@dataclass(frozen=True)
class _Steps:
    seconds: float
    total: int
    by_worker: dict[str, int]


class Timeline:
    def __init__(self) -> None:
        self.records: list[RecordFound] = []
        self.bounds: list[tuple[float, float]] = []  # (seconds, bound), at each change
        self.switches: deque[Switch] = deque(maxlen=MAX_SWITCHES)
        self.automatic_changes = 0
        self.ending: Finished | Failed | None = None
        self._steps: deque[_Steps] = deque(maxlen=64)
        self.rates: deque[float] = deque(maxlen=MAX_RATES)  # about two a second
        self._rate_noted = 0

    @property
    def record(self) -> RecordFound | None:
        return self.records[-1] if self.records else None

    def add_event(self, event: Event) -> None:
        match event:
            case RecordFound():
                self.records.append(event)
            case OrderChanged(automatic=True):
                self.automatic_changes += 1
            case OrderChanged(order=label) | StrategyChanged(strategy=label):
                self.switches.append(Switch(event.seconds, label))
            case ThreadsChanged(threads=threads):
                label = "1 thread" if threads == 1 else f"{threads} threads"
                self.switches.append(Switch(event.seconds, label))
            case Finished() | Failed():
                self.ending = event

    def add_bound(self, snapshot: Snapshot) -> None:
        if snapshot.bound is not None and (not self.bounds or self.bounds[-1][1] != snapshot.bound):
            self.bounds.append((snapshot.seconds, snapshot.bound))
            if len(self.bounds) > MAX_BOUNDS:
                self._thin_bounds()

    def add_snapshot(self, snapshot: Snapshot) -> None:
        self.add_bound(snapshot)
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

    def _thin_bounds(self) -> None:
        """Keep one point for each sliver of the time axis, be it drawn linear or logarithmic."""
        slivers = MAX_BOUNDS // 4
        end = self.bounds[-1][0] + 1e-3
        latest = {
            (int(slivers * at / end), int(10 * math.log(at + 1e-3))): (at, bound)
            for at, bound in self.bounds[1:]
        }
        self.bounds[1:] = latest.values()
