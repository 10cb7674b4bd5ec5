"""What the adapters share: from another library's model to a Result, by that world's customs."""

import math
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

import lextui
from core.base.decimals import python_number
from core.base.errors import InputError
from core.base.sparse import SparseRows
from core.encoding.lines import line_name
from core.formats.models.model import Model
from core.formats.models.parsed import model_problem
from core.messages.result import Result
from core.model.problem import Problem
from core.solving import solve
from lextui.adapters.noise import WHOLE, remove_noise

# Where a proof of unboundedness is looked for: a point and a direction of such sizes.
_REACH, _PROOF_SECONDS = 1000, 2.0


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
    remove_noise(model)
    problem = model_problem(model)
    options = {name: value for name, value in options.items() if value is not None}
    if gap := python_number(gap):
        options["gap"] = gap / (1 + gap) if 0 < gap < math.inf else gap  # Ours is of the larger.
    if start is not None:
        options["start"] = _usable_start(problem, start)
    if not problem.scaling.ranges.settled and _is_unbounded(problem):
        return Result("unbounded", None, None, None, 0.0, 0, (), reason="proved")
    _warn_of_lost_cells(problem)
    if watch:
        return lextui.watch(problem, **options)
    return solve(problem, progress="log" if log else False, **options)


def sides(lower: float | None, upper: float | None) -> tuple[float, float]:
    """Libraries give a missing limit as None."""
    return -math.inf if lower is None else float(lower), math.inf if upper is None else float(upper)


def _warn_of_lost_cells(problem: Problem) -> None:
    """The log has a note on any tolerance, but programs seldom show the log."""
    scaling = problem.scaling
    for line in np.flatnonzero(scaling.tolerances > WHOLE).tolist():
        tolerance, least = scaling.tolerances[line], np.abs(scaling.lines.row(line)[1]).min()
        if tolerance >= least:
            message = (
                f"{line_name(problem, line)} holds only to a tolerance of {tolerance:g}, which "
                f"hides its coefficient {least:g}; round its coefficients or narrow the ranges"
            )
            warnings.warn(message, RuntimeWarning, stacklevel=4)
            return


def _usable_start(problem: Problem, given: Sequence[float | None]) -> np.ndarray | None:
    """A start is only a hint, so a bad one is passed over. A missing value is the nearest to 0."""
    values = np.array(given, float)
    if values.shape != (problem.n,):
        raise InputError(f"the start has shape {values.shape}, but there are {problem.n} variables")
    if np.isnan(values).all():
        return None
    default = np.clip(0, np.ceil(problem.lower), np.floor(problem.upper))
    point = np.where(np.isnan(values), default, values)
    point = np.where(np.isclose(point, np.rint(point), rtol=0, atol=WHOLE), np.rint(point), point)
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
