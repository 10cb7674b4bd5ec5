"""Importing this registers lextui with Pyomo: `SolverFactory("lextui").solve(model)`."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, Self

import pyomo.environ as pyo
from pyomo.common.collections import Bunch
from pyomo.core.base.PyomoModel import ModelSolutions
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.opt import Solution, SolutionStatus, SolverResults, SolverStatus, TerminationCondition

from core.base.version import RELEASE
from core.messages.result import Result
from lextui.adapters.bridge import ending, sides
from lextui.adapters.duals import duals_at
from lextui.adapters.options import named, translated
from lextui.adapters.pyomo_model import LinearBlock

with suppress(ImportError):  # Older Pyomos lay that interface out otherwise.
    import lextui.adapters.pyomo_contrib  # noqa: F401

__all__ = ["LextuiSolver"]

# These concern the files of solvers that run apart, and need no warning.
_OF_FILES = ("symbolic_solver_labels", "keepfiles", "report_timing", "solver_io")
_ENDINGS = {
    "optimal": (TerminationCondition.optimal, SolverStatus.ok),
    "gap": (TerminationCondition.optimal, SolverStatus.ok),
    "infeasible": (TerminationCondition.infeasible, SolverStatus.warning),
    "unbounded": (TerminationCondition.unbounded, SolverStatus.warning),
    "target": (TerminationCondition.feasible, SolverStatus.ok),
    "confidence": (TerminationCondition.feasible, SolverStatus.ok),
    "time limit": (TerminationCondition.maxTimeLimit, SolverStatus.aborted),
    "step limit": (TerminationCondition.maxIterations, SolverStatus.aborted),
    "stopped": (TerminationCondition.userInterrupt, SolverStatus.aborted),
}


@pyo.SolverFactory.register("lextui", doc="Lexicographic search for linear models")
class LextuiSolver:
    """Options are other solvers', `watch` and `lextui.Solver`'s. `result` is lextui's own."""

    name = "lextui"

    def __init__(self, options: dict[str, Any] | None = None, **more: Any) -> None:
        parts = options, more.pop("solver_options", None), more
        self.options = Bunch(**{name: value for part in parts for name, value in named(part)})
        self.result: Result | None = None

    def available(self, exception_flag: bool = True) -> bool:
        return True

    def license_is_valid(self) -> bool:
        return True

    def warm_start_capable(self) -> bool:
        return True

    def version(self) -> tuple[int, ...]:
        return tuple(map(int, RELEASE.split(".")))

    def set_options(self, options: str) -> None:
        self.options.update(dict(named(options)))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        pass

    def solve(
        self,
        block: Any,
        *,
        load_solutions: bool = True,
        options: dict[str, Any] | None = None,
        solver_options: dict[str, Any] | None = None,
        options_string: str = "",
        suffixes: Sequence[str] = (),
        **more: Any,
    ) -> SolverResults:
        parts = self.options, options, solver_options, options_string, more
        given = (pair for part in parts for pair in named(part) if pair[0] not in _OF_FILES)
        settings, linear = translated(given), LinearBlock(block)
        self.result = result = linear.solve(**settings)
        results = _results(linear, result)
        if result.solution is not None:
            _attach(results, linear, result, with_duals=bool(suffixes or linear.dual_suffixes()))
            if load_solutions:
                linear.round_fixed_integers()
                _load(results, block)
        return results


def _results(linear: LinearBlock, result: Result) -> SolverResults:
    results, model = SolverResults(), linear.model
    solver, problem = results.solver, results.problem
    unknown = TerminationCondition.other, SolverStatus.aborted
    solver.termination_condition, solver.status = _ENDINGS.get(ending(result), unknown)
    solver.name, solver.message = "lextui", result.status
    solver.time = solver.wallclock_time = result.seconds
    problem.name, problem.sense = model.name, pyo.maximize if model.maximise else pyo.minimize
    problem.number_of_variables = len(linear.variables)
    problem.number_of_constraints = len(linear.rows)
    ends = (result.objective, result.bound) if model.maximise else (result.bound, result.objective)
    problem.lower_bound, problem.upper_bound = sides(*ends)
    return results


def _attach(
    results: SolverResults, linear: LinearBlock, result: Result, *, with_duals: bool
) -> None:
    """As `model.solutions.load_from(results)` expects it."""
    assert result.solution is not None
    solution, symbols, values = Solution(), SymbolMap(), result.solution.tolist()
    solution.status = SolutionStatus["optimal" if result.reason == "gap" else result.status]
    solution.gap = math.inf if result.gap is None else result.gap
    duals = duals_at(linear.model, result) if with_duals else None
    for place, variable in enumerate(linear.variables):
        symbols.addSymbol(variable, f"x{place}")
        gain = {"Rc": duals.variables[place]} if duals else {}
        solution.variable[f"x{place}"] = {"Value": values[place], **gain}
    for place, price in enumerate(duals.rows if duals else ()):
        symbols.addSymbol(linear.rows[place], f"c{place}")
        solution.constraint[f"c{place}"] = {"Dual": price}
    results.solution.insert(solution)
    results._smap = symbols


def _load(results: SolverResults, block: Any) -> None:
    """Through the model's `solutions`, for `store_to`. A limit is no cause for their warning."""
    solutions = block.solutions if hasattr(block, "solutions") else ModelSolutions(block)
    status, results.solver.status = results.solver.status, SolverStatus.ok
    solutions.load_from(results)
    results.solver.status = status
    results.solution.clear()
