"""A discrete-event simulation of a proof on more workers than were at hand.

Tasks are paced, and intervals handed out, by the coordinator's own rules. An interval is an amount
of work, and a cut takes a uniformly random part of it. The coordinator and the scheduler each serve
one task at a time.
"""

import heapq
import random
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

from core.cluster.dispatch import SPARES, parts_wanted
from core.cluster.pacing import rest_seconds, task_seconds


@dataclass(frozen=True)
class Costs:
    """Seconds per task. `lengths` are measured task lengths, as multiples of the length asked."""

    coordinator: float
    scheduler: float
    transport: float
    lengths: Sequence[float]


@dataclass(frozen=True)
class Estimate:
    """`limit` is what the workers spend most time waiting for."""

    efficiency: float
    limit: str


def simulate(work: float, workers: int, costs: Costs, seed: int = 0) -> Estimate:
    """`work` is the proof's time on one thread."""
    return _Simulation(work, workers, costs, random.Random(seed)).run()


class _Simulation:
    def __init__(self, work: float, workers: int, costs: Costs, rng: random.Random) -> None:
        self._work, self._workers, self._costs, self._rng = work, workers, costs, rng
        self._idle, self._lent = deque([work]), 0
        self._resting = deque([0.0] * workers)  # until when
        # A task's end, its round trip, whether it had a loan, and what is left of that.
        self._underway: list[tuple[float, float, bool, list[float]]] = []
        self._free_at = {"the coordinator": 0.0, "the scheduler": 0.0}
        self._waits = dict.fromkeys(("transport", *self._free_at), 0.0)
        self._now = self._round_trip = 0.0

    def run(self) -> Estimate:
        while self._idle or self._lent:
            while self._resting and (self._idle or self._resting[0] <= self._now):
                self._resting.popleft()
                self._send(self._idle.popleft() if self._idle else None)
            self._receive()
        paid = self._workers * self._now
        self._waits["splitting"] = paid - self._work - sum(self._waits.values())
        return Estimate(self._work / paid, max(self._waits, key=self._waits.__getitem__))

    def _send(self, own: float | None) -> None:
        costs, loan = self._costs, [] if own is None else [own]
        spares = min(SPARES, (len(self._idle) - len(self._resting)) // (len(self._resting) + 2))
        loan += [self._idle.popleft() for _ in range(spares)]
        is_starving = not loan or len(self._resting) > len(self._idle)
        seconds = task_seconds(self._now, self._round_trip, is_starving)
        seconds = min(seconds * self._rng.choice(costs.lengths), sum(loan))
        waits, moment = {"transport": costs.transport}, self._now
        for server, cost in zip(self._free_at, (costs.coordinator, costs.scheduler), strict=True):
            self._free_at[server] = done = max(moment, self._free_at[server]) + cost
            waits[server], moment = done - moment, done
        if loan:
            self._lent += 1
            self._waits = {cause: self._waits[cause] + waits[cause] for cause in waits}
        trip = sum(waits.values())
        task = self._now + trip + seconds, trip, bool(loan), _after(loan, seconds)
        heapq.heappush(self._underway, task)

    def _receive(self) -> None:
        self._now, trip, had_loan, left = heapq.heappop(self._underway)
        self._round_trip += (trip - self._round_trip) / 8
        self._lent -= had_loan
        if not left:
            if had_loan:
                self._resting.appendleft(self._now)
            else:
                self._resting.append(self._now + rest_seconds(self._workers))
            return
        own, *others = left
        for _ in range(parts_wanted(len(left), len(self._idle), self._workers) - len(left)):
            others.append(own * self._rng.random())
            own -= others[-1]
        self._idle += others
        self._send(own)


def _after(loan: list[float], seconds: float) -> list[float]:
    left = []
    for work in loan:
        if work > seconds + 1e-9:
            left.append(work - seconds)
        seconds = max(0.0, seconds - work)
    return left
