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


def follow(problem: Problem, most_work: float) -> tuple[Measurement, list[Measurement]]:
    """A run's end, and samples on the way. The count is made first, as while kernels load."""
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
    result = solver.result()
    end = {"status": result.status, "optimum": result.objective, "work": search.work.total()}
    return end, samples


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
    vars(expectation).update(
        advance=timed(expectation.advance), expected=timed(expectation.expected)
    )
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
        end, samples = follow(problem, most_work)
        if end["status"] == "optimal":
            early = [each for each in samples if each["work"] <= EARLY * end["work"]][-1]
            runs.append(end | {"early": early, "confident": confident(problem, most_work)})
    return runs


def costs(works: list[float], spec: list[Any]) -> list[Measurement]:
    """The first run only loads the kernels, which would hide the cost."""
    problem = shaped(*spec)
    return [confident(problem, work) for work in (works[0], *works)][1:]


def published(work: float, files: list[str]) -> list[Measurement]:
    runs = (follow(read_problem(file), work) for file in files)
    return [samples[-1] | {"status": end["status"]} for end, samples in runs]


if __name__ == "__main__":
    tasks: dict[str, Callable[..., object]] = {
        task.__name__: task for task in (proofs, costs, published)
    }
    print(json.dumps(tasks[sys.argv[1]](*json.loads(sys.argv[2]))))
