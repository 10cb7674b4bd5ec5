"""`python -m benchmarks.probes.alternatives KIND FILE COUNT`: a list or a what-if, repeated."""

import json
import sys
import time
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import Any

import core
from benchmarks.line_ups import DIFFER, OPTIONS, loop_over_highs
from benchmarks.suite import Measurement

REPEATS = 5


def _timed(call: Callable[[], Any]) -> tuple[Any, float]:
    began = time.perf_counter()
    return call(), time.perf_counter() - began


def _listed(result: core.Result) -> Measurement:
    solutions = [each.solution.tolist() for each in result.solutions]
    values = [each.objective for each in result.solutions]
    return {"status": result.status, "values": values, "solutions": solutions}


def best(file: str, count: int) -> Measurement:
    results = [core.solve(file, best=count) for _ in range(REPEATS)]
    return _listed(results[0]) | {"seconds": median(each.seconds for each in results)}


def line_ups(file: str, count: int) -> Measurement:
    solve = partial(core.solve, core.formats.read_problem(file, **OPTIONS), differ=DIFFER)
    solve(best=2)  # to load the kernels
    result, seconds = _timed(partial(solve, best=count))
    ours = _listed(result)
    values, highs_seconds = _timed(partial(loop_over_highs, file, ours["solutions"]))
    return ours | {"seconds": seconds, "highs_values": values, "highs_seconds": highs_seconds}


def what_if(file: str, repeats: int) -> Measurement:
    problem = core.formats.read_problem(file)
    core.solve(problem)  # to load the kernels
    # Interleaved, so that a drift in the machine's speed falls on both alike.
    calls = [partial(call, problem) for call in (core.solve, core.what_if)] * repeats
    outcomes, seconds = zip(*map(_timed, calls), strict=True)
    times = {"proof_seconds": median(seconds[::2]), "seconds": median(seconds[1::2])}
    return outcomes[1].to_json() | times


if __name__ == "__main__":
    probe = {"best": best, "line-ups": line_ups, "what-if": what_if}[sys.argv[1]]
    print(json.dumps(probe(sys.argv[2], int(sys.argv[3]))))
