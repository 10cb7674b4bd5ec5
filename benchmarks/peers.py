"""The open solvers that lextui is measured against, with zero gap.

Each runs as `python -m benchmarks.peers NAME LIMIT CORE FILE [OPTION]...`, since their libraries
clash in one process. Only the call that solves is timed, not the import or building the model.
"""

import json
import math
import os
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path
from threading import Condition
from typing import Any, NamedTuple

from benchmarks.instances import find
from benchmarks.judging import judged
from benchmarks.processes import run_module
from benchmarks.readers import read_reference
from benchmarks.reference import Exact, Model
from benchmarks.suite import Bench, CaseError, Measurement
from core.base.cpus import available_cores

# CP-SAT leaves parts of its portfolio out below this many workers, however few the cores.
_CP_SAT_WORKERS = 8
_CP_SAT_INFINITY = 2**62
_taken_cores: set[int] = set()
_cores_changed = Condition()


class Outcome(NamedTuple):
    is_proved: bool
    bound: float
    values: Sequence[float] | None
    seconds: float


def solve_with(
    bench: Bench, peer: str, name: str, limit: float, one_core: bool = False
) -> Measurement:
    instance, limit = find(bench, name), bench.limit(limit)
    with _own_core() if one_core else nullcontext("all") as core:
        arguments = peer, limit, core, instance.path, *instance.arguments
        answer = run_module(bench, "benchmarks.peers", *arguments, limit=limit).json()
    # Only lextui's solutions are kept as records.
    return judged(bench, replace(instance, open_as=None), answer | {"limit": limit})


@contextmanager
def _own_core() -> Iterator[int]:
    """CP-SAT is much better with all its threads on one core than with one thread."""
    if not hasattr(os, "sched_getaffinity"):
        raise CaseError("this system cannot keep a solver to one core")
    with _cores_changed:
        core = min(_cores_changed.wait_for(lambda: os.sched_getaffinity(0) - _taken_cores))
        _taken_cores.add(core)
    try:
        yield core
    finally:
        with _cores_changed:
            _taken_cores.remove(core)
            _cores_changed.notify()


def _timed(call: Callable[[], Any]) -> tuple[Any, float]:
    began = time.perf_counter()
    return call(), time.perf_counter() - began


def _scip(problem: Model, limit: float, threads: int, concurrent: bool = False) -> Outcome:
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.setParams({"limits/time": limit, "limits/gap": 0.0, "limits/absgap": 0.0})
    if concurrent:
        threads = min(threads, 64)
        model.setParams({"parallel/minnthreads": threads, "parallel/maxnthreads": threads})
    items = [
        model.addVar("", "B" if (low, high) == (0, 1) else "I", float(low), float(high), float(c))
        for c, (low, high) in zip(problem.objective, problem.ranges, strict=True)
    ]
    model.addObjoffset(float(problem.constant))
    if problem.maximise:
        model.setMaximize()
    for columns, weights, lower, upper in problem.rows:
        use = pyscipopt.quicksum(float(w) * items[c] for c, w in zip(columns, weights, strict=True))
        model.addCons(pyscipopt.ExprCons(use, float(lower), float(upper)))
    _, seconds = _timed(model.solveConcurrent if concurrent else model.optimize)
    values = [model.getVal(item) for item in items] if model.getNSols() else None
    return Outcome(model.getStatus() == "optimal", model.getDualbound(), values, seconds)


def highs_model(problem: Model) -> Any:
    """The LP relaxation."""
    import highspy

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    for cost, (lower, upper) in zip(problem.objective, problem.ranges, strict=True):
        highs.addVariable(float(lower), float(upper), float(cost))
    highs.changeObjectiveOffset(float(problem.constant))
    if problem.maximise:
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    for columns, weights, lower, upper in problem.rows:
        highs.addRow(float(lower), float(upper), len(columns), [*columns], [*map(float, weights)])
    return highs


def _highs(problem: Model, limit: float, threads: int) -> Outcome:
    import highspy

    highs = highs_model(problem)
    highs.setInteger(highs.getVariables())
    options: dict[str, Any] = {"time_limit": limit, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0}
    options |= {"threads": threads, "parallel": "on" if threads > 1 else "off"}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    _, seconds = _timed(highs.run)
    solution = highs.getSolution()
    is_proved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    values = list(solution.col_value) if solution.value_valid else None
    return Outcome(is_proved, highs.getInfo().mip_dual_bound, values, seconds)


def _cp_sat(problem: Model, limit: float, threads: int) -> Outcome:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    items = [model.new_int_var(int(lower), int(upper), "") for lower, upper in problem.ranges]

    def whole_sum(columns: Sequence[int], weights: Sequence[Exact]) -> tuple[Any, int]:
        scale = math.lcm(*(weight.denominator for weight in weights))
        terms = [items[column] for column in columns], [int(scale * w) for w in weights]
        return cp_model.LinearExpr.weighted_sum(*terms), scale

    for columns, weights, lower, upper in problem.rows:
        use, scale = whole_sum(columns, weights)
        least, most = max(scale * lower, -_CP_SAT_INFINITY), min(scale * upper, _CP_SAT_INFINITY)
        model.add_linear_constraint(use, math.ceil(least), math.floor(most))
    objective, scale = whole_sum(range(len(items)), problem.objective)
    (model.maximize if problem.maximise else model.minimize)(objective)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.num_workers = max(_CP_SAT_WORKERS, threads)
    solver.parameters.relative_gap_limit = solver.parameters.absolute_gap_limit = 0.0
    status, seconds = _timed(lambda: solver.solve(model))
    is_found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    bound = solver.best_objective_bound / scale + problem.constant
    values = list(map(solver.value, items)) if is_found else None
    return Outcome(status == cp_model.OPTIMAL, bound, values, seconds)


def _answer(problem: Model, outcome: Outcome) -> Measurement:
    if outcome.values is None:
        nothing = dict.fromkeys(("objective", "bound", "solution"))
        return nothing | {"status": "unknown", "seconds": outcome.seconds}
    solution = [round(value) for value in outcome.values]
    return {
        "status": "optimal" if outcome.is_proved else "feasible",
        "objective": problem.value(solution),
        "bound": round(outcome.bound, 4) if math.isfinite(outcome.bound) else None,
        "solution": solution,
        "seconds": outcome.seconds,
    }


# In the sequence they are run: the one that usually proves first sets the others' time limit.
PEERS: dict[str, Callable[[Model, float, int], Outcome]] = {
    "SCIP": _scip,
    "HiGHS": _highs,
    "CP-SAT": _cp_sat,
    "SCIP-concurrent": partial(_scip, concurrent=True),
}
# A comparison is complete with these. SCIP's second mode counts wherever it has been measured.
REQUIRED_PEERS = ("SCIP", "HiGHS", "CP-SAT")

if __name__ == "__main__":
    peer, seconds, cores, file, *given = sys.argv[1:]
    if cores != "all":
        os.sched_setaffinity(0, {int(cores)})
    read = read_reference(Path(file), given)
    try:
        ending = PEERS[peer](read, float(seconds), available_cores())
        print("\n" + json.dumps(_answer(read, ending)))
    except CaseError as error:
        sys.exit(str(error))
