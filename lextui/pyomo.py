"""Importing this registers lextui with Pyomo: `SolverFactory("lextui").solve(model)`."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Self

import pyomo.environ as pyo
from pyomo.common.collections import Bunch, ComponentMap
from pyomo.core.expr.symbol_map import SymbolMap
from pyomo.core.expr.visitor import identify_variables
from pyomo.core.kernel.base import ICategorizedObject
from pyomo.opt import Solution, SolutionStatus, SolverResults, SolverStatus, TerminationCondition
from pyomo.repn import generate_standard_repn

from core.base.decimals import exact
from core.base.errors import InputError
from core.formats.models.model import Model
from core.messages.result import Result
from lextui.adapters.bridge import sides, solve_model
from lextui.adapters.noise import WHOLE

__all__ = ["LextuiSolver"]

# What the users of other solvers call our options.
_ALIASES = {
    **dict.fromkeys(("timelimit", "sec", "seconds", "tmlim"), "time_limit"),
    **dict.fromkeys(("mipgap", "mip_rel_gap", "rel_gap"), "gap"),
}
# These concern the files of solvers that run apart.
_IGNORED = ("symbolic_solver_labels", "keepfiles", "logfile", "report_timing", "solver_io")
_UNDERSTOOD = {
    *(pyo.Block, pyo.Constraint, pyo.Objective, pyo.Var, pyo.Param, pyo.Expression, pyo.Suffix),
    *(pyo.Set, pyo.SetOf, pyo.RangeSet, pyo.BuildAction, pyo.BuildCheck, pyo.BooleanVar),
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
            _ALIASES.get(name.lower(), name.lower()): value
            for name, value in given
            if name not in _IGNORED and value is not None
        }
        model, variables, rounded = _model(block)
        if not variables:
            model.add_variable("nothing", 0, 0)  # The rows are still to be judged.
        if settings.pop("warmstart", False) and variables:
            settings["start"] = [variable.value for variable in variables]
        self.result = result = solve_model(model, log=tee, **settings)
        results = _results(model, result, len(variables))
        if result.solution is not None:
            values = list(zip(variables, result.solution.tolist(), strict=False))
            if load_solutions:
                for variable, value in (*values, *rounded.items()):
                    variable.set_value(value, skip_validation=True)
            else:
                _attach(results, result, values)
        return results


def _model(block: Any) -> tuple[Model, list[Any], Any]:
    """With the variables that its active parts use, and the fixed ones that were read as whole."""
    if isinstance(block, ICategorizedObject):
        raise InputError("lextui cannot solve pyomo.kernel models; build it with pyomo.environ")
    for kind in block.collect_ctypes(active=True) - _UNDERSTOOD:
        raise InputError(f"lextui cannot solve models with an active {kind.__name__}")
    model, places, rounded = Model(block.name), ComponentMap(), ComponentMap()

    @contextmanager
    def reading(owner: Any) -> Iterator[list[Any]]:
        """A fixed variable may stand in a row's sides as well as in its body."""
        named = list(identify_variables(owner.expr))
        with _fixed_at_whole_numbers(named) as changed:
            rounded.update((each, each.value) for each in changed)
            yield named

    def linear(expression: Any, owner: Any, named: list[Any]) -> tuple[dict[int, float], float]:
        form = generate_standard_repn(expression, quadratic=False)
        if not form.is_linear():
            raise InputError(f"{owner.name!r} is not linear, and lextui needs a linear model")
        # A variable whose coefficient is 0 needs a value too, or the expression has none.
        ranged = (v for v in named if not v.fixed and (v.is_integer() or v.is_continuous()))
        for each in (*form.linear_vars, *ranged):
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
        with reading(objective) as named:
            costs, model.constant = linear(objective.expr, objective, named)
        model.set_costs(costs)
        model.maximise = objective.sense == pyo.maximize
    for row in block.component_data_objects(pyo.Constraint, active=True):
        with reading(row) as named:
            (terms, constant), (lower, upper) = linear(row.body, row, named), sides(row.lb, row.ub)
        model.add_row(row.name, _less(lower, constant), _less(upper, constant), terms)
    return model, list(places), rounded


@contextmanager
def _fixed_at_whole_numbers(variables: list[Any]) -> Iterator[list[Any]]:
    """An integer variable is often fixed at another solver's answer, such as 1.0000000002."""
    fixed = [(each, each.value) for each in variables if each.fixed and each.is_integer()]
    noisy = [
        (each, value) for each, value in fixed if value and 0 < abs(value - round(value)) <= WHOLE
    ]
    for each, value in noisy:
        each.set_value(round(value), skip_validation=True)
    try:
        yield [each for each, _ in noisy]
    finally:
        for each, value in noisy:
            each.set_value(value, skip_validation=True)


def _less(limit: float, constant: float) -> float:
    """Numbers as people write them are subtracted exactly, which adds no noise of our own."""
    if constant and all(math.isfinite(v) and float(f"{v:.14g}") == v for v in (limit, constant)):
        return float(exact(limit) - exact(constant))
    return limit - constant


def _results(model: Model, result: Result, variables: int) -> SolverResults:
    results = SolverResults()
    solver, problem = results.solver, results.problem
    ending = result.status if result.reason == "proved" else result.reason
    unknown = TerminationCondition.other, SolverStatus.aborted
    solver.termination_condition, solver.status = _ENDINGS.get(ending or "", unknown)
    solver.name, solver.message, solver.wallclock_time = "lextui", result.status, result.seconds
    problem.name, problem.sense = model.name, pyo.maximize if model.maximise else pyo.minimize
    problem.number_of_variables = variables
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
