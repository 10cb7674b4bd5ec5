"""The open solvers that lextui is measured against, with zero gap and every core.

Each runs as `python -m benchmarks.peers NAME FILE LIMIT`: their libraries clash in one process.
Only the call that solves is timed, not the import or the building of the model.
"""

import json
import math
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.instances import Instance, judged
from benchmarks.processes import run_module
from benchmarks.reference import Knapsack, read_knapsack
from benchmarks.suite import Bench, Measurement
from core.base.cpus import available_cores

# CP-SAT leaves parts of its portfolio out below this many workers, however few the cores.
_CP_SAT_WORKERS = 8


def solve_with(bench: Bench, peer: str, instance: Instance, limit: float) -> Measurement:
    limit = bench.limit(limit)
    answer = run_module(bench, "benchmarks.peers", peer, instance.path, limit, limit=limit).json()
    return judged(bench, instance, answer | {"limit": limit})


def _timed(call: Callable[[], Any]) -> tuple[Any, float]:
    began = time.perf_counter()
    return call(), time.perf_counter() - began


def _answer(proved: bool, seconds: float, found: tuple[float, float, list] | None) -> Measurement:
    """`found` is the objective, the bound and the values. The files' numbers are all whole."""
    objective, bound, values = found or (0, math.inf, [])
    return {
        "status": "optimal" if proved else "feasible" if found else "unknown",
        "objective": round(objective) if found else None,
        "bound": round(bound, 4) if math.isfinite(bound) else None,
        "solution": [round(value) for value in values] if found else None,
        "seconds": seconds,
    }


def _scip(problem: Knapsack, limit: float, concurrent: bool = False) -> Measurement:
    from pyscipopt import Model, quicksum

    model = Model()
    model.hideOutput()
    model.setParams({"limits/time": limit, "limits/gap": 0.0, "limits/absgap": 0.0})
    if concurrent:
        cores = min(available_cores(), 64)
        model.setParams({"parallel/minnthreads": cores, "parallel/maxnthreads": cores})
    items = [model.addVar(vtype="B", obj=float(profit)) for profit in problem.profits]
    model.setMaximize()
    for row, capacity in zip(problem.weights, problem.capacities, strict=True):
        use = quicksum(float(w) * x for w, x in zip(row, items, strict=True))
        model.addCons(use <= float(capacity))
    _, seconds = _timed(model.solveConcurrent if concurrent else model.optimize)
    found = None
    if model.getNSols():
        found = model.getObjVal(), model.getDualbound(), [model.getVal(item) for item in items]
    return _answer(model.getStatus() == "optimal", seconds, found)


def _highs(problem: Knapsack, limit: float) -> Measurement:
    import highspy

    highs = highspy.Highs()
    options: dict[str, Any] = {"output_flag": False, "time_limit": limit}
    options |= {"mip_rel_gap": 0.0, "mip_abs_gap": 0.0}
    options |= {"threads": available_cores(), "parallel": "on"}
    for name, value in options.items():
        highs.setOptionValue(name, value)
    items = [highs.addBinary(obj=float(profit)) for profit in problem.profits]
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    for row, capacity in zip(problem.weights, problem.capacities, strict=True):
        use = highs.qsum(float(w) * x for w, x in zip(row, items, strict=True))
        highs.addConstr(use <= float(capacity))
    _, seconds = _timed(highs.run)
    info, solution, found = highs.getInfo(), highs.getSolution(), None
    if solution.value_valid:
        found = info.objective_function_value, info.mip_dual_bound, list(solution.col_value)
    return _answer(highs.getModelStatus() == highspy.HighsModelStatus.kOptimal, seconds, found)


def _cp_sat(problem: Knapsack, limit: float) -> Measurement:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    items = [model.new_bool_var(f"x{item}") for item in range(len(problem.profits))]
    for row, capacity in zip(problem.weights, problem.capacities, strict=True):
        model.add(cp_model.LinearExpr.weighted_sum(items, list(map(int, row))) <= int(capacity))
    model.maximize(cp_model.LinearExpr.weighted_sum(items, list(map(int, problem.profits))))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.num_workers = max(_CP_SAT_WORKERS, available_cores())
    solver.parameters.relative_gap_limit = solver.parameters.absolute_gap_limit = 0.0
    status, seconds = _timed(lambda: solver.solve(model))
    found = None
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        found = solver.objective_value, solver.best_objective_bound, list(map(solver.value, items))
    return _answer(status == cp_model.OPTIMAL, seconds, found)


# In the sequence they are run: the one that usually proves first sets the others' cut-off.
PEERS: dict[str, Callable[[Knapsack, float], Measurement]] = {
    "SCIP": _scip,
    "HiGHS": _highs,
    "CP-SAT": _cp_sat,
    "SCIP-concurrent": partial(_scip, concurrent=True),
}
# A comparison is complete with these. SCIP's second mode counts wherever it has been measured.
REQUIRED_PEERS = ("SCIP", "HiGHS", "CP-SAT")

if __name__ == "__main__":
    name, file, seconds = sys.argv[1:]
    print("\n" + json.dumps(PEERS[name](read_knapsack(Path(file)), float(seconds))))
