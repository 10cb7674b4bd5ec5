"""Importing this registers lextui with Pyomo: `SolverFactory("lextui").solve(model)`."""

import math
from typing import Any, Self

import pyomo.environ as pyo
from pyomo.common.collections import Bunch, ComponentMap
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.opt import Solution, SolutionStatus, SolverResults, SolverStatus, TerminationCondition
from pyomo.repn import generate_standard_repn

from core.base.errors import InputError
from core.formats.models.model import Model
from core.messages.result import Result
from lextui.adapters.bridge import sides, solve_model

__all__ = ["LextuiSolver"]

# What the users of other solvers call our options.
_ALIASES = {"timelimit": "time_limit", "mipgap": "gap", "mip_rel_gap": "gap", "rel_gap": "gap"}
# These concern the files of solvers that run apart.
_IGNORED = ("symbolic_solver_labels", "keepfiles", "logfile", "report_timing", "solver_io")
_UNDERSTOOD = {
    *(pyo.Block, pyo.Constraint, pyo.Objective, pyo.Var, pyo.Param, pyo.Expression, pyo.Suffix),
    *(pyo.Set, pyo.SetOf, pyo.RangeSet, pyo.BuildAction, pyo.BuildCheck),
}
_ENDINGS = {
    "optimal": (TerminationCondition.optimal, SolverStatus.ok),
    "infeasible": (TerminationCondition.infeasible, SolverStatus.warning),
    "unbounded": (TerminationCondition.unbounded, SolverStatus.warning),
    "gap": (TerminationCondition.feasible, SolverStatus.ok),
    "target": (TerminationCondition.feasible, SolverStatus.ok),
    "time limit": (TerminationCondition.maxTimeLimit, SolverStatus.aborted),
    "step limit": (TerminationCondition.maxIterations, SolverStatus.aborted),
    "stopped": (TerminationCondition.userInterrupt, SolverStatus.aborted),
}


@pyo.SolverFactory.register("lextui", doc="Lexicographic search for pure-integer programs")
class LextuiSolver:
    """Options are `watch` and those of `lextui.Solver`. After a solve, `result` is lextui's own."""

    name = "lextui"

    def __init__(self, options: dict[str, Any] | None = None, **more: Any) -> None:
        self.options = Bunch(**(options or {}), **more)
        self.result: Result | None = None

    def available(self, exception_flag: bool = True) -> bool:
        return True

    def license_is_valid(self) -> bool:
        return True

    def warm_start_capable(self) -> bool:
        return True

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        pass

    def solve(
        self,
        block: Any,
        *,
        tee: bool = False,
        load_solutions: bool = True,
        options: dict[str, Any] | None = None,
        **more: Any,
    ) -> SolverResults:
        given = (*self.options.items(), *(options or {}).items(), *more.items())
        settings = {
            _ALIASES.get(k.lower(), k.lower()): value for k, value in given if k not in _IGNORED
        }
        model, variables = _model(block)
        if settings.pop("warmstart", False):
            settings["start"] = [variable.value for variable in variables]
        self.result = result = solve_model(model, log=tee, **settings)
        results = _results(model, result)
        if result.solution is not None:
            values = list(zip(variables, result.solution.tolist(), strict=True))
            if load_solutions:
                for variable, value in values:
                    variable.set_value(value, skip_validation=True)
            else:
                _attach(results, result, values)
        return results


def _model(block: Any) -> tuple[Model, list[Any]]:
    """With the variables that the active objective and constraints use."""
    for kind in block.collect_ctypes(active=True) - _UNDERSTOOD:
        raise InputError(f"lextui cannot solve models with an active {kind.__name__}")
    model, places = Model(block.name), ComponentMap()

    def linear(expression: Any, owner: Any) -> tuple[dict[int, float], float]:
        form = generate_standard_repn(expression, quadratic=False)
        if not form.is_linear():
            raise InputError(f"{owner.name!r} is not linear, and lextui needs a linear model")
        for each in form.linear_vars:
            if each not in places:
                if not each.is_integer() and not each.is_continuous():
                    raise InputError(f"the domain of {each.name!r} must be a range of integers")
                ends = sides(*each.bounds)
                places[each] = model.add_variable(each.name, *ends, each.is_integer())
        pairs = zip(form.linear_vars, form.linear_coefs, strict=True)
        return {places[each]: float(value) for each, value in pairs}, float(form.constant)

    objectives = list(block.component_data_objects(pyo.Objective, active=True))
    if objectives[1:]:
        raise InputError("lextui cannot solve models with several active objectives")
    for objective in objectives:
        costs, model.constant = linear(objective.expr, objective)
        model.set_costs(costs)
        model.maximise = objective.sense == pyo.maximize
    for row in block.component_data_objects(pyo.Constraint, active=True):
        (terms, constant), (lower, upper) = linear(row.body, row), sides(row.lb, row.ub)
        model.add_row(row.name, lower - constant, upper - constant, terms)
    return model, list(places)


def _results(model: Model, result: Result) -> SolverResults:
    results = SolverResults()
    solver, problem = results.solver, results.problem
    ending = result.status if result.reason == "proved" else result.reason
    unknown = TerminationCondition.other, SolverStatus.aborted
    solver.termination_condition, solver.status = _ENDINGS.get(ending or "", unknown)
    solver.name, solver.message, solver.wallclock_time = "lextui", result.status, result.seconds
    problem.name, problem.sense = model.name, pyo.maximize if model.maximise else pyo.minimize
    problem.number_of_variables = len(model.names)
    problem.number_of_constraints = len(model.row_names)
    ends = (result.objective, result.bound) if model.maximise else (result.bound, result.objective)
    problem.lower_bound, problem.upper_bound = sides(*ends)
    return results


def _attach(results: SolverResults, result: Result, values: list[tuple[Any, float]]) -> None:
    """As `model.solutions.load_from(results)` expects it."""
    solution, symbols = Solution(), SymbolMap()
    solution.status = SolutionStatus[result.status]
    solution.gap = math.inf if result.gap is None else result.gap
    for number, (variable, value) in enumerate(values):
        symbols.addSymbol(variable, f"x{number}")
        solution.variable[f"x{number}"] = {"Value": value}
    results.solution.insert(solution)
    results._smap = symbols
