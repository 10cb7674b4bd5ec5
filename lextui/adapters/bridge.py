"""What the adapters share: from another library's model to a Result, by that world's customs."""

import math
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

import lextui
from core.base.decimals import as_digits
from core.base.errors import InputError
from core.base.sparse import SparseRows
from core.formats.models.amounts import INFINITE
from core.formats.models.model import Model
from core.formats.models.parsed import discrete_problem
from core.messages.result import Result
from core.model.problem import Problem
from core.solving import solve

# Where a proof of unboundedness is looked for: a point and a direction of such sizes.
_REACH, _PROOF_SECONDS = 1000, 2.0
_NOISE = 1e-7  # what other solvers forgive at the least


def solve_model(
    model: Model,
    *,
    start: Sequence[float | None] | None = None,
    gap: float | None = None,
    watch: bool = False,
    log: bool = False,
    **options: Any,
) -> Result:
    """`gap` is a share of the record, as elsewhere. The status may also be "unbounded"."""
    _clean_limits(model)
    problem = discrete_problem(model)
    options = {name: value for name, value in options.items() if value is not None}
    if gap:
        options["gap"] = gap / (1 + gap) if 0 < gap < math.inf else gap  # Ours is of the larger.
    if start is not None:
        options["start"] = _usable_start(problem, start)
    if not problem.scaling.ranges.settled and _is_unbounded(problem):
        return Result("unbounded", None, None, None, 0.0, 0, (), reason="proved")
    if watch:
        return lextui.watch(problem, **options)
    return solve(problem, progress="log" if log else False, **options)


def sides(lower: float | None, upper: float | None) -> tuple[float, float]:
    """Libraries give a missing limit as None."""
    return -math.inf if lower is None else float(lower), math.inf if upper is None else float(upper)


def _clean_limits(model: Model) -> None:
    """Libraries move constants across in floats: 0.1 x + 0.2 <= 0.3 arrives as 0.0999...98."""
    rows = model.rows()
    for limits in (model.lower, model.upper, model.row_lower, model.row_upper):
        is_of_rows = limits is model.row_lower or limits is model.row_upper
        for at, limit in enumerate(limits):
            if abs(limit) >= INFINITE:
                limits[at] = math.copysign(math.inf, limit)
            elif limit % 1 and float(f"{limit:.12g}") != limit:
                # A row of long coefficients has a tolerance of its own.
                decimals = as_digits(rows.row(at)[1] if is_of_rows else np.ones(1))
                limits[at] = _without_noise(limit, decimals[1]) if decimals else limit


def _without_noise(limit: float, places: int) -> float:
    """The sums that the limit is compared with have `places` decimals."""
    reachable, short = round(limit, places), float(f"{limit:.12g}")
    if abs(limit - reachable) <= min(_NOISE, 10.0 ** -(places + 3)):
        return reachable
    is_long = float(f"{limit:.15g}") != limit and abs(limit) < 1e9
    return short if is_long and float(f"{short:.10g}") == short else limit


def _usable_start(problem: Problem, given: Sequence[float | None]) -> np.ndarray | None:
    """A start is only a hint, so a bad one is passed over. A missing value is the nearest to 0."""
    values = np.array(given, float)
    if values.shape != (problem.n,):
        raise InputError(f"the start has shape {values.shape}, but there are {problem.n} variables")
    if np.isnan(values).all():
        return None
    default = np.clip(0, np.ceil(problem.lower), np.floor(problem.upper))
    point = np.where(np.isnan(values), default, values)
    point = np.where(np.isclose(point, np.rint(point), rtol=0, atol=1e-6), np.rint(point), point)
    point = np.where(problem.lower == problem.upper, problem.lower, point)
    if faults := problem.check(point).violations:
        warnings.warn(f"the warm start is not used: {faults[0]}", RuntimeWarning, stacklevel=4)
        return None
    return point


def _is_unbounded(problem: Problem) -> bool:
    """Whether a feasible point is found, and a direction that gains and stays feasible for ever."""

    def has_point(rows: SparseRows, *limits: np.ndarray) -> bool:
        row_lower, row_upper, lower, upper = limits
        middle = np.clip(0, lower, upper)
        part = Problem(
            np.zeros(problem.n),
            rows if len(rows) else None,
            row_upper,
            row_lower=row_lower,
            lower=np.maximum(lower, middle - _REACH),
            upper=np.minimum(upper, middle + _REACH),
            values={v: allowed for v, allowed in problem.values.items() if middle[v]},
        )
        return solve(part, time_limit=_PROOF_SECONDS, threads=1).solution is not None

    limits = problem.row_lower, problem.row_upper, problem.lower, problem.upper
    row_lower, row_upper, lower, upper = (np.where(np.isinf(each), each, 0) for each in limits)
    gains = problem.objective if problem.maximise else -problem.objective
    rows = SparseRows.stack([problem.rows, SparseRows.from_dense(gains[np.newaxis])])
    least_gain = np.abs(gains[gains != 0]).min(initial=1)
    row_lower, row_upper = np.append(row_lower, least_gain), np.append(row_upper, np.inf)
    return has_point(rows, row_lower, row_upper, lower, upper) and has_point(problem.rows, *limits)
