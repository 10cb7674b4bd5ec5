"""`python -m benchmarks.probes.expected TASK ARGUMENTS`: the expected optimum on one thread.

Moments go by counted work and costs by processor time, so a busy machine changes neither.
"""

import json
import math
import sys
import time
from collections.abc import Callable
from typing import Any

from benchmarks.shapes import shaped
from benchmarks.suite import Measurement
from core import Problem, Progress, Rules, Solver
from core.formats import read_problem

EARLY = 0.1  # of the proof's work
SAMPLE_GROWTH = 1.05
SNAPSHOT_SECONDS = 0.1  # as the monitor pulls them


def follow(problem: Problem, most_work: float) -> Measurement:
    """A run's end, and an early sample. The count is made first, so short runs have one too."""
    samples: list[Measurement] = []

    def sample(progress: Progress) -> bool:
        work = search.work.total()
        if not samples or work > SAMPLE_GROWTH * samples[-1]["work"]:
            expected = search.expectation.expected()
            likely = expected and [expected.low, expected.high]
            figures = {"record": progress.objective, "bound": progress.bound, "range": likely}
            samples.append(figures | {"work": work})
        return work >= most_work

    solver = Solver(problem, threads=1, proof="exact", rules=Rules(finished=sample))
    search = solver._search
    search.expectation.count_until(math.inf)
    with solver:
        solver.wait()
    result, work = solver.result(), search.work.total()
    moment = EARLY * work if result.status == "optimal" else work
    early = [each for each in samples if each["work"] <= moment][-1]
    return {"status": result.status, "optimum": result.objective, "work": work, "early": early}


def confident(problem: Problem, most_work: float) -> Measurement:
    """A watched run with a confidence of 90 %, and the share of its time that the estimate took."""
    spent = [0.0]

    def timed(function: Callable[..., Any]) -> Callable[..., Any]:
        def call(*arguments: object) -> Any:
            began = time.thread_time()
            answer = function(*arguments)
            spent[0] += time.thread_time() - began
            return answer

        return call

    began, rules = time.process_time(), Rules(finished=lambda _: search.work.total() >= most_work)
    solver = Solver(problem, threads=1, proof="exact", confidence=0.9, rules=rules)
    search, expectation = solver._search, solver._search.expectation
    for name in ("advance", "expected"):
        setattr(expectation, name, timed(getattr(expectation, name)))
    with solver:
        while not solver.wait(SNAPSHOT_SECONDS):
            solver.snapshot()
    result, seconds = solver.result(), time.process_time() - began
    end = {"reason": result.reason, "record": result.objective, "work": search.work.total()}
    return end | {"seconds": round(seconds, 4), "cost": round(spent[0] / seconds, 4)}


def proofs(most_work: float, specs: list[Any]) -> list[Measurement]:
    runs = []
    for spec in specs:
        problem = shaped(*spec)
        if (run := follow(problem, most_work))["status"] == "optimal":
            runs.append(run | {"confident": confident(problem, most_work)})
    return runs


def costs(works: list[float], spec: list[Any]) -> list[Measurement]:
    """The first run only loads the kernels, which would hide the cost."""
    problem = shaped(*spec)
    return [confident(problem, work) for work in (works[0], *works)][1:]


def published(work: float, files: list[str]) -> list[Measurement]:
    return [follow(read_problem(file), work)["early"] for file in files]


if __name__ == "__main__":
    tasks: dict[str, Callable[..., object]] = {
        task.__name__: task for task in (proofs, costs, published)
    }
    print(json.dumps(tasks[sys.argv[1]](*json.loads(sys.argv[2]))))
