"""A proof on more workers than were at hand: the real search and books on a simulated clock.

Each task is run to its end when it starts, and takes the processor time that it really needs. Only
Dask is modelled: the coordinator and the scheduler each serve one message at a time.
"""

import heapq
import pickle
import time
from collections.abc import Callable
from functools import partial
from itertools import count
from types import SimpleNamespace
from typing import NamedTuple
from unittest.mock import patch

import numpy as np

from benchmarks.suites.cluster.slowing import slowed
from benchmarks.suites.cluster.tally import Tally
from core.cluster import dispatch, remote
from core.cluster.link import MOST_CALLS
from core.cluster.membership import Member, Slot
from core.cluster.messages import Setup
from core.cluster.pacing import USUAL
from core.cluster.workers import TICK_SECONDS
from core.encoding import encode
from core.engine.rules import Rules
from core.engine.scheme import Scheme
from core.messages.settings import Settings
from core.model.problem import Problem
from core.search.state import Search


class Costs(NamedTuple):
    """Dask's seconds for a task: on the coordinator, on the scheduler, and waiting on the way."""

    coordinator: float
    scheduler: float
    transport: float


def simulate(
    problem: Problem,
    start: np.ndarray | None,
    workers: int,
    costs: tuple[Costs, Costs],
    times: float = 1,
) -> dict:
    """`exact`, with its work taking `times` as long. `costs` are a call's and a Dask task's."""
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
        self, problem: Problem, start: np.ndarray | None, workers: int, costs: tuple[Costs, Costs]
    ) -> None:
        self.search, self._costs = Search(encode(problem), 0), costs
        if start is not None:
            self.search.adopt(self.search.form.encode(start))
        self._scheme = Scheme(self.search, Settings(strategy="exact", threads=workers), Rules())
        self._dispatcher, setup = dispatch.Dispatcher(self._scheme), Setup(problem, 0, None)
        self._slots = [Slot(number, Member("", 1)) for number in range(workers)]
        self._runs = {slot: remote.RemoteRun(pickle.dumps(setup)) for slot in self._slots}
        self._scheme.strategy.compile(self.search.form)
        _ = self.search.data
        for run in self._runs.values():
            run.prepare("exact")
        self._events: list[tuple[float, int, Callable[[], None]]] = []
        self._numbers = count()
        self._reports: list[tuple[Slot, Costs, bytes]] = []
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
        reports, self._reports = self._reports, []
        for slot, costs, report in reports:
            assert slot.task
            self.wait(costs.coordinator / 2)
            self._dispatcher.settle(slot, slot.task, pickle.loads(report), len(self._slots))
            slot.task = None
        free = [] if self._scheme.finished() else [slot for slot in self._slots if not slot.task]
        busy = len(self._slots) - len(free)
        for slot, task in self._dispatcher.tasks_for(free, self._slots):
            costs = self._costs[0 if task.seconds < USUAL and busy < MOST_CALLS else 1]
            slot.task, slot.sent, busy = task, self.read_clock(), busy + 1
            self.wait(costs.coordinator / 2)
            self._send(self._perform, slot, costs, pickle.dumps(task))
        self._coordinator_free = self.read_clock()
        self._plan_turn(self._coordinator_free + TICK_SECONDS)

    def _send(self, to: Callable, slot: Slot, costs: Costs, message: bytes) -> None:
        def pass_on() -> None:
            began = max(self._scheduler_free, self.read_clock())
            self._scheduler_free = began + costs.scheduler / 2
            self._at(self._scheduler_free + costs.transport / 2, partial(to, slot, costs, message))

        self._at(self.read_clock(), pass_on)

    def _perform(self, slot: Slot, costs: Costs, task: bytes) -> None:
        report = pickle.dumps(self._runs[slot].perform(pickle.loads(task)))
        self._send(self._receive, slot, costs, report)

    def _receive(self, slot: Slot, costs: Costs, report: bytes) -> None:
        self._reports.append((slot, costs, report))
        if (due := max(self.read_clock(), self._coordinator_free)) < self._next_turn:
            self._plan_turn(due)
