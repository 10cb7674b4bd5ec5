"""The LP that is left when a point's integers are held: it has the duals, and completes a start."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np

from core.formats.models.model import Model
from core.messages.result import Result

_LEAST_SECONDS = 2.0
_SAME_WITHIN = 1e-6  # of the objective's terms


class Duals(NamedTuple):
    """What the objective gains by a unit more of a row's limit, or of a variable."""

    rows: list[float]
    variables: list[float]


def duals_at(model: Model, result: Result) -> Duals | None:
    """None unless the solution is shown, in the search's time, to be best for its integers."""
    if result.solution is None:
        return None
    point = result.solution.astype(float)
    costs, is_free = np.array(model.costs), _is_free(model, point)
    if not is_free.any():
        return Duals([0.0] * len(model.row_names), model.costs)
    if (solution := _solved(model, point, is_free, result.seconds)) is None:
        return None
    best = np.array(solution.col_value)
    if abs(costs @ (best - point)) > _SAME_WITHIN * (1 + np.abs(costs) @ np.abs(best)):
        return None
    sign = -1.0 if model.maximise else 1.0
    prices, gains = (sign * np.array(each) + 0.0 for each in (solution.row_dual, solution.col_dual))
    return Duals(prices.tolist(), gains.tolist())


def completed(model: Model, point: np.ndarray) -> np.ndarray:
    """With the best continuous values for its integers, if there are any."""
    is_free = _is_free(model, point)
    if is_free.any() and (solution := _solved(model, point, is_free, 0.0)):
        return np.where(is_free, np.clip(solution.col_value, model.lower, model.upper), point)
    return point


def _is_free(model: Model, point: np.ndarray) -> np.ndarray:
    """To be 0 is a discrete choice too, for a semi-continuous variable or a member of an SOS."""
    is_free = ~np.array(model.is_integer) & np.less(model.lower, model.upper)
    chosen = [*model.conditions.semi, *(v for each in model.conditions.sets for v in each.members)]
    is_free[chosen] &= point[chosen] != 0
    return is_free


def _solved(model: Model, point: np.ndarray, is_free: np.ndarray, seconds: float) -> Any:
    # A model of integers alone never needs HiGHS loaded.
    from core.highs import loading, messages

    worths = np.array(model.costs) * (1 if model.maximise else -1)
    sides = np.array(model.row_lower, float), np.array(model.row_upper, float)
    lower, upper = np.where(is_free, [model.lower, model.upper], point)
    lp = messages.LinearModel(
        worths, model.rows(), *sides, lower, upper, np.ones_like(is_free), 0, 0
    )

    def run() -> Any:
        try:
            highs = loading.loaded(lp, {"time_limit": _LEAST_SECONDS + seconds})
        except ValueError:
            return None
        # An optimal vertex gives a basis that needs few iterations.
        highs.setSolution(len(point), np.arange(len(point), dtype=np.int32), point)
        highs.run()
        return highs.getSolution() if highs.getModelStatus() == loading.Status.kOptimal else None

    # HiGHS fixes its thread count once for each thread, and the program may use it too.
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(run).result()
