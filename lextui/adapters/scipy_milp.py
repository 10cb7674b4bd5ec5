"""`lextui.milp`, which stands in for `scipy.optimize.milp` on pure-integer problems."""

import math
import warnings
from contextlib import suppress
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult
from scipy.sparse import coo_array

from core.base.errors import InputError
from core.formats.models.model import Model
from core.messages.result import Result
from lextui.adapters.bridge import solve_model

_OPTIONS = {
    "disp": "log",
    "time_limit": "time_limit",
    "node_limit": "step_limit",
    "mip_rel_gap": "gap",
    **{name: name for name in ("threads", "seed", "start", "watch")},
}
_PROVED = {
    "optimal": (0, "Optimization terminated successfully. The solution is proved optimal."),
    "infeasible": (2, "The problem is infeasible."),
    "unbounded": (3, "The problem is unbounded."),
}


def milp(
    c: Any,
    *,
    integrality: Any = None,
    bounds: Any = None,
    constraints: Any = None,
    options: dict[str, Any] | None = None,
    **settings: Any,
) -> OptimizeResult:
    """Minimise `c @ x`. The arguments, result and status codes are those of SciPy's `milp`.

    `settings` are `watch` and the options of `Solver`, such as `threads` and `start`.
    """
    options = options or {}
    if unknown := sorted(options.keys() - {*_OPTIONS, "presolve"}):
        warnings.warn(f"Unrecognized options are ignored: {unknown}", RuntimeWarning, stacklevel=2)
    known = {_OPTIONS[name]: value for name, value in options.items() if name in _OPTIONS}
    model = _variables(c, integrality, bounds)
    for constraint in _listed(constraints):
        _add_rows(model, constraint)
    return _converted(solve_model(model, **known | settings))


def _variables(c: Any, integrality: Any, bounds: Any) -> Model:
    costs, model = np.atleast_1d(c).astype(float), Model("milp")
    if costs.ndim != 1 or not costs.size or not np.isfinite(costs).all():
        raise InputError("`c` must be a one-dimensional array of finite numbers, and not empty")
    try:
        if not isinstance(bounds, Bounds):
            bounds = Bounds(0, np.inf) if bounds is None else Bounds(*bounds)
        kinds, lower, upper = (
            np.broadcast_to(np.asarray(each, float), costs.shape).tolist()
            for each in (0 if integrality is None else integrality, bounds.lb, bounds.ub)
        )
    except (TypeError, ValueError):
        raise InputError("`integrality` and `bounds` must be broadcastable to `c.shape`") from None
    if not {*kinds} <= {0, 1, 2, 3}:
        raise InputError("`integrality` must contain integers from 0 to 3")
    for j, kind in enumerate(kinds):
        model.add_variable(f"x[{j}]", lower[j], upper[j], is_integer=kind == 1)
    if semi := [name for name, kind in zip(model.names, kinds, strict=True) if kind > 1]:
        raise InputError(f"{semi[0]!r} is semi-continuous or semi-integer")
    model.costs = costs.tolist()
    return model


def _listed(constraints: Any) -> list[LinearConstraint]:
    """One LinearConstraint or (A, lb, ub), or a sequence of either."""
    if constraints is None or isinstance(constraints, LinearConstraint):
        return [constraints] if constraints else []
    with suppress(TypeError, ValueError):
        if len(constraints) == 3:
            return [LinearConstraint(*constraints)]
    try:
        return [c if isinstance(c, LinearConstraint) else LinearConstraint(*c) for c in constraints]
    except (TypeError, ValueError) as error:
        raise InputError(f"`constraints` must convert to LinearConstraints: {error}") from None


def _add_rows(model: Model, constraint: LinearConstraint) -> None:
    matrix, first = coo_array(constraint.A, dtype=float), len(model.row_names)
    if matrix.shape[1] != len(model.names):
        raise InputError("the shape of `A` must be (len(b_l), len(c))")
    for lower, upper in zip(constraint.lb.tolist(), constraint.ub.tolist(), strict=True):
        model.add_row(f"row[{len(model.row_names)}]", lower, upper, {})
    model.entry_rows.extend((first + matrix.row).tolist())
    model.entry_variables.extend(matrix.col.tolist())
    model.entries.extend(matrix.data.tolist())


def _converted(result: Result) -> OptimizeResult:
    found = "No solution was found" if result.solution is None else "The solution is feasible"
    unproved = f"{found}; the search ended without a proof ({result.reason})."
    # SciPy calls it a success when the gap that was asked for is reached.
    status, message = _PROVED.get(result.status, (0 if result.reason == "gap" else 1, unproved))
    objective, bound, gap = result.objective, result.bound, None
    if objective is not None and bound is not None:
        distance = abs(objective - bound)
        gap = distance / abs(objective) if objective else math.inf if distance else 0.0
    return OptimizeResult(
        status=status,
        success=status == 0,
        message=message,
        x=None if result.solution is None else result.solution.astype(float),
        fun=None if objective is None else float(objective),
        mip_node_count=result.steps,
        mip_dual_bound=None if bound is None else float(bound),
        mip_gap=gap,
    )
