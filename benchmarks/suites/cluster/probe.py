"""`python -m benchmarks.suites.cluster.probe proof|costs FILE START SECONDS [WORKERS]...`

Runs `exact` on a scheduler and two one-thread workers on loopback, and prints its figures as JSON.
"""

import json
import sys
import time
from dataclasses import replace
from itertools import cycle, islice
from typing import Any
from unittest.mock import patch

import numpy as np
from distributed import Client

from core.cluster.dispatch import SPARES, Dispatcher
from core.cluster.local import LocalNodes
from core.cluster.membership import Member, Slot
from core.cluster.messages import Report, Task, Wish
from core.formats import read_problem, read_solution
from core.model.problem import Problem
from core.search.sweep import Sweep
from core.solver import Solver

BOOKS_SECONDS = 1.0


class Tally:
    """Listens in on the coordinator."""

    def __init__(self) -> None:
        self.tasks: list[dict[str, Any]] = []
        self.reports: list[Report] = []
        settle = Dispatcher.settle

        def noted(
            dispatcher: Dispatcher, slot: Slot, task: Task, report: Report, slots: int
        ) -> None:
            trip = time.monotonic() - slot.sent - report.seconds
            times = {"asked": task.seconds, "seconds": report.seconds, "trip": trip}
            state = {"has_steps": report.steps > 0, "has_rest": bool(report.left)}
            self.tasks.append({name: round(value, 5) for name, value in times.items()} | state)
            self.reports.append(report)
            settle(dispatcher, slot, task, report, slots)

        self.listening = patch.object(Dispatcher, "settle", noted)


def proof(problem: Problem, start: np.ndarray, seconds: float) -> dict[str, Any]:
    options: dict[str, Any] = {"strategy": "exact", "threads": 2, "time_limit": seconds}
    tally = Tally()
    with tally.listening, Solver(problem, start=start, cluster="local", **options) as solver:
        solver.wait()
    result = solver.result()
    if result.error or result.solution is None:
        sys.exit(result.error or "no solution")
    names = "status", "objective", "bound", "seconds", "steps"
    answer = {name: getattr(result, name) for name in names}
    return answer | {"solution": result.solution.tolist(), "tasks": tally.tasks}


def costs(problem: Problem, start: np.ndarray, seconds: float, sizes: list[int]) -> dict[str, Any]:
    """Processor time per task. Tasks of one slice each drown out what idle processes use."""
    nodes, tally = LocalNodes(), Tally()
    nodes.grow(2)
    try:
        with (
            Client(nodes.address(), security=nodes.security, set_as_default=False) as client,
            tally.listening,
            patch("core.cluster.dispatch.task_seconds", return_value=0.001),
        ):

            def counters() -> tuple[float, float, float]:
                scheduler = client.run_on_scheduler(lambda: time.process_time())
                return len(tally.tasks), scheduler, time.process_time()

            client.wait_for_workers(2)
            with Solver(problem, start=start, cluster=client, strategy="exact") as solver:
                while not (any(report.left for report in tally.reports) or solver.wait(0.05)):
                    pass
                before = counters()
                solver.wait(seconds)
                tasks, scheduler, coordinator = (
                    b - a for a, b in zip(before, counters(), strict=True)
                )
    finally:
        nodes.close()
    if solver.result().status != "feasible" or not tasks:
        sys.exit(solver.result().error or "the search ended too soon to be measured")
    books = {size: _books(solver, tally.reports, size) for size in (2, *sizes)}
    coordinators = {size: coordinator / tasks + max(0, books[size] - books[2]) for size in books}
    return {"scheduler": scheduler / tasks, "coordinator": coordinators}


def _books(solver: Solver, reports: list[Report], size: int) -> float:
    """What lending and settling one task costs with the sweep of that many workers."""
    scheme, report = solver._scheme, replace(reports[-1], finds=[], begun=[])
    search, name = scheme.search, scheme.order
    real = cycle(interval for each in reports for interval in each.left)
    intervals = [replace(interval) for interval in islice(real, (1 + SPARES) * size)]
    search.sweeps[name] = Sweep(search.sweeps[name].order, intervals, search.lock)
    dispatcher, slot = Dispatcher(scheme), Slot(1, Member("", 1))
    began, done = time.process_time(), 0
    while time.process_time() - began < BOOKS_SECONDS:
        slot.rests_until = 0
        ((_, task),) = dispatcher.tasks_for([slot], [])
        left = [replace(interval) for interval in task.loan.intervals] if task.loan else []
        dispatcher.settle(slot, task, replace(report, left=left, wish=Wish(name, False, False)), 0)
        scheme.finished()
        done += 1
    return (time.process_time() - began) / done


if __name__ == "__main__":
    kind, file, solution, limit, *workers = sys.argv[1:]
    read = read_problem(file)
    given = read, read_solution(solution, read), float(limit)
    print(json.dumps(proof(*given) if kind == "proof" else costs(*given, [*map(int, workers)])))
