"""`lextui.milp`, which stands in for `scipy.optimize.milp`."""

import math
from contextlib import suppress
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult
from scipy.sparse import coo_array, issparse

from core.base.errors import InputError
from core.formats.models.model import Model
from core.messages.result import Result
from lextui.adapters.bridge import solve_model
from lextui.adapters.options import translated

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
    # SciPy's own `presolve` changes no answer, and needs no warning.
    given = [pair for pair in (options or {}).items() if pair[0] != "presolve"]
    known, model = translated([*given, *settings.items()]), _variables(c, integrality, bounds)
    known.pop("warm_start", None)  # `start` says it all.
    for constraint in _listed(constraints):
        _add_rows(model, constraint)
    return _converted(solve_model(model, **known))


# The errors below have SciPy's words, as programs and their tests match them.
def _variables(c: Any, integrality: Any, bounds: Any) -> Model:
    for name, given in (("c", c), ("integrality", integrality)):
        if issparse(given):
            raise InputError(f"`{name}` must be a dense array.")
    costs, model = np.atleast_1d(c).astype(float), Model("milp")
    if costs.ndim != 1 or not costs.size or not np.isfinite(costs).all():
        raise InputError(
            "`c` must be a one-dimensional array of finite numbers with at least one element."
        )

    def spread(given: Any, demand: str, allowed: range | None = None) -> list[float]:
        with suppress(TypeError, ValueError):
            numbers = np.broadcast_to(given, costs.shape).astype(float)
            if allowed is None or np.isin(numbers, allowed).all():
                return list(numbers.tolist())
        raise InputError(f"{demand} and be broadcastable to `c.shape`.")

    integrality, bounds = 0 if integrality is None else integrality, _bounds(bounds)
    kinds = spread(integrality, "`integrality` must contain integers 0-3", range(4))
    demand = "`bounds.lb` and `bounds.ub` must contain reals"
    lower, upper = spread(bounds.lb, demand), spread(bounds.ub, demand)
    for j, kind in enumerate(kinds):
        model.add_variable(f"x[{j}]", lower[j], upper[j], is_integer=kind in (1, 3))
    model.conditions.semi = [j for j, kind in enumerate(kinds) if kind > 1]
    model.costs = costs.tolist()
    return model


def _bounds(bounds: Any) -> Bounds:
    if bounds is None or isinstance(bounds, Bounds):
        return Bounds(0, np.inf) if bounds is None else bounds
    try:
        return Bounds(*bounds)
    except ValueError as error:
        raise InputError(str(error)) from None
    except TypeError:
        message = "`bounds` must be convertible into an instance of `scipy.optimize.Bounds`."
        raise InputError(message) from None


def _listed(constraints: Any) -> list[LinearConstraint]:
    """One LinearConstraint or (A, lb, ub), or a sequence of either."""
    if constraints is None or isinstance(constraints, LinearConstraint):
        return [constraints] if constraints else []
    with suppress(TypeError, ValueError):
        if len(constraints) == 3:
            return [LinearConstraint(*constraints)]
    try:
        each = [c if isinstance(c, LinearConstraint) else LinearConstraint(*c) for c in constraints]
        if len({constraint.A.shape[1] for constraint in each}) > 1:
            raise ValueError("The shape of `A` differs between them.")
        return each
    except (TypeError, ValueError) as error:
        raise InputError(
            "`constraints` (or each element within `constraints`) must be convertible into an "
            f"instance of `scipy.optimize.LinearConstraint`. {error}"
        ) from None


def _add_rows(model: Model, constraint: LinearConstraint) -> None:
    matrix, first = coo_array(constraint.A, dtype=float), len(model.row_names)
    if matrix.shape[1] != len(model.names):
        raise InputError("The shape of `A` must be (len(b_l), len(c)).")
    for lower, upper in zip(constraint.lb.tolist(), constraint.ub.tolist(), strict=True):
        model.add_row(f"row[{len(model.row_names)}]", lower, upper, {})
    model.entry_rows.extend((first + matrix.row).tolist())
    model.entry_variables.extend(matrix.col.tolist())
    model.entries.extend(matrix.data.tolist())


def _converted(result: Result) -> OptimizeResult:
    found = "No solution was found" if result.solution is None else "The solution is feasible"
    unproved = f"{found}; the search ended without a proof ({result.reason})."
    # SciPy calls it a success when the gap that was asked for is reached.
    code = {"gap": 0, "numerics": 4}.get(result.reason or "", 1)
    status, message = _PROVED.get(result.status, (code, unproved))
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
