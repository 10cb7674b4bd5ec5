"""A proof on more workers than were at hand: the real search and books on a simulated clock.

Each task is run to its end when it starts, and takes the processor time that it really needs. Only
Dask is modelled: the coordinator and the scheduler each serve one message at a time.
"""

import heapq
import pickle
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import count, islice
from types import SimpleNamespace
from unittest.mock import patch

import numpy as np

from benchmarks.suites.cluster.slowing import slowed
from benchmarks.suites.cluster.tally import Tally
from core.cluster import dispatch, remote
from core.cluster.membership import Member, Slot
from core.cluster.messages import Setup, Task
from core.cluster.pacing import MOST_IN_BATCH, batching_seconds
from core.cluster.workers import TICK_SECONDS
from core.encoding import encode
from core.engine.rules import Rules
from core.engine.scheme import Scheme
from core.messages.settings import Settings
from core.model.problem import Problem
from core.search.state import Search


@dataclass(frozen=True)
class Costs:
    """Dask's seconds for each batch of tasks and for each task, and a trip's time on the way."""

    coordinator: tuple[float, float]
    scheduler: tuple[float, float]
    transport: float


def simulate(
    problem: Problem, start: np.ndarray | None, workers: int, costs: Costs, times: float = 1
) -> dict:
    """`exact`, with its counted work taking `times` as long."""
    simulation, tally = _Simulation(problem, start, workers, costs), Tally()
    clock = SimpleNamespace(monotonic=simulation.read_clock)
    with (
        patch.object(dispatch, "time", clock),
        patch.object(remote, "time", clock),
        slowed(times, simulation.wait),
        tally.listening,
    ):
        seconds = simulation.run()
    return {"objective": simulation.search.bound(), **tally.summary(seconds, workers)}


class _Simulation:
    def __init__(
        self, problem: Problem, start: np.ndarray | None, workers: int, costs: Costs
    ) -> None:
        self.search, self._costs = Search(encode(problem), 0), costs
        if start is not None:
            self.search.adopt(self.search.form.encode(start))
        self._scheme = Scheme(self.search, Settings(strategy="exact", threads=workers), Rules())
        self._dispatcher, setup = dispatch.Dispatcher(self._scheme), Setup(problem, 0, None)
        self._slots = [Slot(number, Member("", 1)) for number in range(workers)]
        self._runs = {slot: remote.RemoteRun(pickle.dumps(setup)) for slot in self._slots}
        self._scheme.strategy.compile(self.search.form)
        _ = self.search.relaxations
        for run in self._runs.values():
            run.prepare("exact")
        self._events: list[tuple[float, int, Callable[[], None]]] = []
        self._numbers = count()
        self._reports: list[tuple[Slot, bytes]] = []
        self._offset = self._scheduler_free = self._coordinator_free = self._next_turn = 0.0

    def read_clock(self) -> float:
        return self._offset + time.thread_time()

    def wait(self, seconds: float) -> None:
        self._offset += seconds

    def run(self) -> float:
        self._plan_turn(0.0)
        while not self._scheme.finished():
            moment, _, event = heapq.heappop(self._events)
            self._offset = moment - time.thread_time()
            event()
        return self._coordinator_free

    def _at(self, moment: float, event: Callable[[], None]) -> None:
        heapq.heappush(self._events, (moment, next(self._numbers), event))

    def _plan_turn(self, moment: float) -> None:
        self._next_turn = moment
        self._at(moment, partial(self._turn, moment))

    def _turn(self, planned: float) -> None:
        """One round of the coordinator's loop."""
        if planned != self._next_turn:
            return
        (per_batch, per_task), reports, self._reports = self._costs.coordinator, self._reports, []
        for slot, report in reports:
            assert slot.task
            self.wait(per_task / 2)
            self._dispatcher.settle(slot, slot.task, pickle.loads(report), len(self._slots))
            slot.task = None
        free = [slot for slot in self._slots if not slot.task]
        tasks = self._dispatcher.tasks_for([] if self._scheme.finished() else free, self._slots)
        while batch := [
            (slot, task, pickle.dumps(task)) for slot, task in islice(tasks, MOST_IN_BATCH)
        ]:
            for slot, task, _ in batch:
                slot.task, slot.sent = task, self.read_clock()
            self.wait(per_batch + len(batch) * per_task / 2)
            self._at(self.read_clock(), partial(self._schedule, batch))
        self._coordinator_free = self.read_clock()
        self._plan_turn(self._coordinator_free + TICK_SECONDS)

    def _through_scheduler(self, seconds: float) -> float:
        self._scheduler_free = max(self._scheduler_free, self.read_clock()) + seconds
        return self._scheduler_free + self._costs.transport / 2

    def _schedule(self, batch: list[tuple[Slot, Task, bytes]]) -> None:
        per_batch, per_task = self._costs.scheduler
        arrival = self._through_scheduler(per_batch + len(batch) * per_task / 2)
        for slot, _, task in batch:
            self._at(arrival, partial(self._perform, slot, task))

    def _perform(self, slot: Slot, task: bytes) -> None:
        report = pickle.dumps(self._runs[slot].perform(pickle.loads(task)))
        self._at(self.read_clock(), partial(self._forward, slot, report))

    def _forward(self, slot: Slot, report: bytes) -> None:
        arrival = self._through_scheduler(self._costs.scheduler[1] / 2)
        self._at(arrival, partial(self._receive, slot, report))

    def _receive(self, slot: Slot, report: bytes) -> None:
        self._reports.append((slot, report))
        due = max(self.read_clock(), self._coordinator_free) + batching_seconds(len(self._slots))
        if due < self._next_turn:
            self._plan_turn(due)
