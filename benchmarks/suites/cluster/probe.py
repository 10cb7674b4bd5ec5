"""`python -m benchmarks.suites.cluster.probe real|simulated FILE START OPTIONS`

Runs `exact` on one-thread workers on loopback, or simulates them. The options and figures are JSON.
"""

import gc
import json
import sys
import time
from statistics import median
from typing import Any
from unittest.mock import patch

import numpy as np
from distributed import Client

from benchmarks.suites.cluster import slowing
from benchmarks.suites.cluster.simulation import Costs, simulate
from benchmarks.suites.cluster.tally import Tally
from core.cluster.link import MOST_CALLS
from core.cluster.local import LocalNodes
from core.formats import read_problem, read_solution
from core.generate import generate
from core.model.problem import Problem
from core.solver import Solver

COSTS_SECONDS = 3


def real(
    problem: Problem, start: np.ndarray, workers: int, limit: float, times: float, runs: int
) -> dict[str, Any]:
    """The run of median efficiency, and what Dask's tasks cost on that cluster."""
    nodes = LocalNodes()
    nodes.grow(workers)
    try:
        with Client(nodes.address(), security=nodes.security, set_as_default=False) as client:
            client.wait_for_workers(workers)
            seconds = min(limit, COSTS_SECONDS)
            costs = [_costs(client, workers, seconds, calls) for calls in (MOST_CALLS, 0)]
            client.run(slowing.slow_for_good, times)
            proofs = [_proof(client, problem, start, workers, limit) for _ in range(runs)]
    finally:
        nodes.close()
    return sorted(proofs, key=lambda proof: proof["efficiency"])[runs // 2] | {"costs": costs}


def _proof(
    client: Client, problem: Problem, start: np.ndarray, workers: int, limit: float
) -> dict[str, Any]:
    options: dict[str, Any] = {"strategy": "exact", "time_limit": limit}
    tally = Tally()
    with tally.listening, Solver(problem, start=start, cluster=client, **options) as solver:
        solver.wait()
    result = solver.result()
    if result.error or result.solution is None:
        sys.exit(result.error or "no solution")
    answer = {name: getattr(result, name) for name in ("status", "objective", "bound", "steps")}
    return answer | {"solution": result.solution.tolist()} | tally.summary(result.seconds, workers)


def _costs(client: Client, workers: int, seconds: float, most_calls: int) -> dict[str, float]:
    """Processor time for each task, beside the books. Tasks of one slice keep Dask busy."""
    tally, endless = Tally(), generate("chu-beasley", 250, 30, 0.5, 1)
    with (
        tally.listening,
        patch("core.cluster.dispatch.task_seconds", return_value=0.001),
        patch("core.cluster.link.MOST_CALLS", most_calls),
        Solver(endless, cluster=client, strategy="exact") as solver,
    ):

        def counters() -> np.ndarray:
            scheduler = client.run_on_scheduler(lambda: time.process_time())
            coordinator = time.process_time() - tally.books
            return np.array([len(tally.tasks), scheduler, coordinator])

        while len(tally.tasks) < 10 * workers and not solver.wait(0.05):
            pass
        before = counters()
        solver.wait(seconds)
        tasks, scheduler, coordinator = counters() - before
    if solver.result().error or not tasks:
        sys.exit(solver.result().error or "no task came back")
    trip = median(task.trip for task in tally.tasks)
    return {"coordinator": coordinator / tasks, "scheduler": scheduler / tasks, "trip": trip}


def simulated(
    problem: Problem, start: np.ndarray, workers: int, costs: list, times: float, runs: int
) -> dict[str, Any]:
    gc.disable()  # A collection among all the workers' objects would stall the one that began it.
    both = Costs(*costs[0]), Costs(*costs[1])
    proofs = [simulate(problem, start, workers, both, times) for _ in range(runs)]
    return sorted(proofs, key=lambda proof: proof["efficiency"])[runs // 2]


if __name__ == "__main__":
    kind, file, solution, given = sys.argv[1:]
    read = read_problem(file)
    measure: Any = real if kind == "real" else simulated
    print(json.dumps(measure(read, read_solution(solution, read), **json.loads(given))))
