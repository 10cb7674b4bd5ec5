"""lextui as a solver of PuLP 3 and 4: `model.solve(lextui.pulp.LEXTUI())`."""

from typing import Any, Self

import pulp
from pulp.apis import core as pulp_core

from core.base.errors import InputError
from core.formats.models.model import Model
from core.formats.models.ordered_sets import OrderedSets
from core.messages.result import Result
from lextui.adapters.bridge import ending, sides, solve_model
from lextui.adapters.duals import duals_at
from lextui.adapters.options import named, translated

__all__ = ["LEXTUI"]

_PULP_4_STATUS = {
    "optimal": "Optimal",
    "infeasible": "Infeasible",
    "unbounded": "Unbounded",
    "time limit": "TimeLimit",
    "step limit": "NodeLimit",
    "gap": "GapLimit",
    "target": "GapLimit",
    "stopped": "Interrupted",
}


class _Refusal(InputError, pulp.PulpSolverError):
    """Programs catch it as either."""


class LEXTUI(pulp.LpSolver):
    """The arguments are those of PuLP's other solvers, `watch`, and the options of `lextui.Solver`.

    After a solve, `result` is lextui's own Result.
    """

    name = "LEXTUI"

    def __init__(
        self,
        mip: bool = True,
        msg: bool = True,
        timeLimit: float | None = None,
        gapRel: float | None = None,
        threads: int | None = None,
        warmStart: bool = False,
        watch: bool = False,
        **options: Any,
    ) -> None:
        options |= {"gapRel": gapRel, "threads": threads, "warmStart": warmStart, "watch": watch}
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, **options)
        self.result: Result | None = None

    def available(self) -> bool:
        return True

    def copy(self) -> Self:
        options = {"options": self.options, **self.optionsDict}
        return type(self)(self.mip, self.msg, self.timeLimit, **options)

    def actualSolve(self, lp: Any, use_mps: bool = True, **more: Any) -> Any:
        """`use_mps` is how CBC is told to read the model, and only its LP files have SOS rows."""
        is_pulp_4 = hasattr(self, "buildStats")
        started = pulp_core.clocks() if is_pulp_4 else None
        variables = lp.exported_variables() if is_pulp_4 else lp.variables()
        if is_pulp_4:
            _require_distinct_names(lp)
        usual = {"timeLimit": self.timeLimit, "msg": bool(self.msg), "relax": not self.mip}
        parts = usual, self.optionsDict, self.options, more
        options = translated(pair for part in parts for pair in named(part))
        try:
            model, variables = _model(lp, variables)
            if options.pop("warm_start", False):
                options["start"] = [variable.varValue for variable in variables]
            self.result = result = solve_model(model, **options)
        except InputError as error:
            raise _Refusal(str(error)) from None
        _assign_numbers(lp, variables, model, result)
        if not is_pulp_4:
            return _assign_status(lp, result)
        status = pulp.LpSolveStatus[_PULP_4_STATUS.get(ending(result), "Stopped")]
        found = result.solution is not None
        return self.buildStats(lp, status, found, start=started, best_bound=result.bound)


# For `getSolver` and `listSolvers`. PuLP 3 has no public way.
(getattr(pulp.apis, "addSolver", None) or pulp.apis._all_solvers.append)(LEXTUI)


def _require_distinct_names(lp: Any) -> None:
    """All of PuLP 4's solvers do, and only some of PuLP 3's."""
    try:
        lp.checkDuplicateVars()
    except pulp.PulpError as error:
        raise _Refusal(str(error)) from None


def _assign_numbers(lp: Any, variables: list[Any], model: Model, result: Result) -> None:
    values, duals = _values(result, variables), duals_at(model, result)
    for place, (variable, value) in enumerate(zip(variables, values, strict=True)):
        variable.varValue = None if value is None else float(value)
        variable.dj = duals.variables[place] if duals else None
    has_values = None not in values
    for place, (_, constraint) in enumerate(_constraints(lp)):
        constraint.pi = duals.rows[place] if duals else None
        constraint.slack = -constraint.value() if has_values else None


def _values(result: Result, variables: list[Any]) -> list[Any]:
    if result.solution is not None:
        return list(result.solution.tolist())
    if result.reason != "proved":
        return [None] * len(variables)
    # CBC leaves a number in each variable, and programs go on to list the rows that it breaks.
    ends = (sides(each.lowBound, each.upBound) for each in variables)
    return [min(max(lower, 0), upper) for lower, upper in ends]


def _model(lp: Any, variables: list[Any]) -> tuple[Model, list[Any]]:
    """With its variables, which include those that stand only in an SOS."""
    sets = [
        (kind, f"sos{kind}_{name}", weights)
        for kind, of_kind in enumerate(_sets(lp), 1)
        for name, weights in of_kind.items()
    ]
    # Two variables may have one name, and `==` on them makes a constraint.
    members = [each for _, _, weights in sets for each in weights]
    distinct = {hash(each): each for each in (*variables, *members)}
    model, places = Model(lp.name), dict[int, int]()
    for key, each in distinct.items():
        ends = sides(each.lowBound, each.upBound)
        places[key] = model.add_variable(each.name, *ends, each.cat == pulp.LpInteger)

    def terms(expression: Any) -> dict[int, float]:
        return {places[hash(each)]: float(value) for each, value in expression.items() if value}

    model.maximise, model.constant = lp.sense == pulp.LpMaximize, float(lp.objective.constant)
    model.set_costs(terms(lp.objective))
    for name, constraint in _constraints(lp):
        model.add_row(name, *sides(constraint.getLb(), constraint.getUb()), terms(constraint))
    ordered = OrderedSets()
    for kind, name, weights in sets:
        ordered.begin(name, kind)
        for each, weight in weights.items():
            ordered.add(places[hash(each)], weight)
    model.conditions.sets = ordered.finished()
    return model, list(distinct.values())


def _sets(lp: Any) -> Any:
    """The SOS1 and the SOS2 rows, each as {name: {variable: weight}}."""
    if not hasattr(lp, "has_sos"):
        return lp.sos1, lp.sos2
    return lp._sos_dicts_for_xpress() if lp.has_sos() else ()  # PuLP 4 has no public reader.


def _constraints(lp: Any) -> list[tuple[str, Any]]:
    listed = lp.constraints() if callable(lp.constraints) else lp.constraints.values()
    return [(each.name or f"_C{k}", each) for k, each in enumerate(listed, 1)]


def _assign_status(lp: Any, result: Result) -> int:
    """As with CBC, the gap that was asked for is "Optimal". `sol_status` tells what is proved."""
    status, of_solution = {
        "optimal": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
        "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
        "unbounded": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
        "feasible": (pulp.LpStatusNotSolved, pulp.LpSolutionIntegerFeasible),
        "unknown": (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound),
    }[result.status]
    status = pulp.LpStatusOptimal if result.reason == "gap" else status
    lp.assignStatus(status, of_solution)
    return status
