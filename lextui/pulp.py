"""lextui as a solver of PuLP 3 and 4: `model.solve(lextui.pulp.LEXTUI())`."""

from typing import Any, Self

import pulp
from pulp.apis import core as pulp_core

from core.base.errors import InputError
from core.formats.models.model import Model
from core.messages.result import Result
from lextui.adapters.bridge import sides, solve_model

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
    """The arguments are PuLP's usual ones, `watch`, and further options of `lextui.Solver`.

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
        return type(self)(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any) -> Any:
        is_pulp_4 = hasattr(self, "buildStats")
        started = pulp_core.clocks() if is_pulp_4 else None
        variables = lp.exported_variables() if is_pulp_4 else lp.variables()
        try:
            self.result = result = self._solve(lp, variables)
        except InputError as error:
            raise _Refusal(str(error)) from None
        found = result.solution is not None
        values = _values(result, variables)
        for variable, value in zip(variables, values, strict=True):
            variable.varValue = None if value is None else float(value)
        for _, constraint in _constraints(lp) if None not in values else ():
            constraint.slack = -constraint.value()
        if not is_pulp_4:
            return _assign_status(lp, result)
        ending = result.status if result.reason == "proved" else result.reason
        status = pulp.LpSolveStatus[_PULP_4_STATUS.get(ending or "", "Stopped")]
        return self.buildStats(lp, status, found, start=started, best_bound=result.bound)

    def _solve(self, lp: Any, variables: list[Any]) -> Result:
        if not self.mip:
            raise InputError("mip=False asks for a continuous program, which lextui cannot solve")
        options = dict(self.optionsDict)
        if options.pop("warmStart"):
            options["start"] = [variable.varValue for variable in variables]
        options = {"time_limit": self.timeLimit, "gap": options.pop("gapRel", None), **options}
        return solve_model(_model(lp, variables), log=bool(self.msg), **options)


def _values(result: Result, variables: list[Any]) -> list[Any]:
    if result.solution is not None:
        return list(result.solution.tolist())
    if result.reason != "proved":
        return [None] * len(variables)
    # CBC leaves a number in each variable, and programs go on to list the rows that it breaks.
    ends = (sides(each.lowBound, each.upBound) for each in variables)
    return [min(max(lower, 0), upper) for lower, upper in ends]


def _model(lp: Any, variables: list[Any]) -> Model:
    if getattr(lp, "sos1", None) or getattr(lp, "sos2", None):
        raise InputError("lextui cannot solve models with SOS rows")
    model, places = Model(lp.name), dict[str, int]()
    for each in variables:
        if each.name in places:
            raise InputError(f"two variables are called {each.name!r}")
        ends = sides(each.lowBound, each.upBound)
        places[each.name] = model.add_variable(each.name, *ends, each.cat == pulp.LpInteger)

    def terms(expression: Any) -> dict[int, float]:
        return {places[each.name]: float(value) for each, value in expression.items() if value}

    model.maximise, model.constant = lp.sense == pulp.LpMaximize, float(lp.objective.constant)
    model.set_costs(terms(lp.objective))
    for name, constraint in _constraints(lp):
        model.add_row(name, *sides(constraint.getLb(), constraint.getUb()), terms(constraint))
    return model


def _constraints(lp: Any) -> list[tuple[str, Any]]:
    listed = lp.constraints() if callable(lp.constraints) else lp.constraints.values()
    return [(each.name or f"_C{k}", each) for k, each in enumerate(listed, 1)]


def _assign_status(lp: Any, result: Result) -> int:
    """PuLP 3 has no status for a solution that is not proved, but a `sol_status`."""
    status, of_solution = {
        "optimal": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
        "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
        "unbounded": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
        "feasible": (pulp.LpStatusNotSolved, pulp.LpSolutionIntegerFeasible),
        "unknown": (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound),
    }[result.status]
    lp.assignStatus(status, of_solution)
    return status
