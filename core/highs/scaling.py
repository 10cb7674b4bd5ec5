"""Brings a model's numbers to where HiGHS's absolute tolerances suit them.

Factors are powers of 2, so nothing is rounded. A row, column or objective that is near enough to 1
stays as it is.
"""

from typing import NamedTuple

import numpy as np

from core.base.sparse import SparseRows
from core.highs.messages import LinearModel

NEAR_ENOUGH = 2.0**10
# HiGHS drops smaller cells and refuses larger ones; and it takes `ENDLESS` for infinite.
LEAST_CELL, MOST_CELL, ENDLESS = 1e-11, 1e15, 1e20
MOST_COST, LEAST_SURE_COST = 1e10, 1e-6
# It gives up a box that gains under 1e-6, so costs shrink only this far, and their step with them.
LARGE_COST, LEAST_SEEN_STEP = 2.0**20, 2.0**-12
# Past these, within a row or the objective, its tolerances can decide, and a proof is repeated.
SURE_RANGE, SURE_COST_RANGE, SURE_STEPS = 1e6, 1e7, 1e9
SURE_RIVALS = 1e5  # Past this, an integer's tolerance of 1e-6 nears a whole unit of its row.


class Scaled(NamedTuple):
    """The user's point is `units` times the model's, and its worth `worth_unit` times."""

    model: LinearModel
    units: np.ndarray
    worth_unit: float
    is_shaky: bool
    flaw: str  # why HiGHS cannot see the model as it is, if so


def scaled(model: LinearModel) -> Scaled:
    rows, is_real = model.rows, model.continuous
    # An integer's big M must not shrink its row, as that would loosen the continuous terms.
    least, most = _extremes(rows, is_real[rows.columns])
    factors = _factors(np.where(most > 0, least**0.5 * most**0.5, _extremes(rows, True)[0]))
    rows = rows.with_values(rows.values * rows.spread(factors))
    least, most = _extremes(rows.transposed, True)
    units = np.where(is_real, _factors(least**0.5 * most**0.5), 1.0)
    rows = rows.with_values(rows.values * units[rows.columns])
    costs = np.abs(model.costs * units)
    cheapest, dearest = costs.min(where=costs > 0, initial=costs.max()), costs.max()
    cost_factor = _cost_factor(cheapest, dearest, model.step)
    new = model._replace(
        costs=model.costs * units * cost_factor,
        rows=rows,
        row_lower=model.row_lower * factors,
        row_upper=model.row_upper * factors,
        lower=model.lower / units,
        upper=model.upper / units,
    )
    least, most = _extremes(rows, True)
    is_shaky = (most > SURE_RANGE * least).any() or dearest > SURE_COST_RANGE * cheapest
    is_shaky |= dearest > SURE_STEPS * model.step or _has_fine_row(model)
    sides = np.abs(np.concatenate([new.row_lower, new.row_upper, new.lower, new.upper]))
    flaw = ""
    if least.min(where=most > 0, initial=1) < LEAST_CELL or most.max(initial=0) >= MOST_CELL:
        flaw = "a row's coefficients differ too much in size"
    elif 0 < cheapest * cost_factor < LEAST_SURE_COST:
        flaw = "the costs differ too much in size"
    elif sides.max(where=sides < np.inf, initial=0) >= ENDLESS:
        flaw = "a limit is too large for it to tell from none"
    # It refuses a model that must reach so far. With the flaw, only checked points count.
    far = ENDLESS / 2
    if flaw:
        new = new._replace(lower=new.lower.clip(max=far), row_lower=new.row_lower.clip(max=far))
        new = new._replace(upper=new.upper.clip(min=-far), row_upper=new.row_upper.clip(min=-far))
    return Scaled(new, units, 1 / cost_factor, bool(is_shaky), flaw)


def _cost_factor(cheapest: float, dearest: float, step: float) -> float:
    size = min(cheapest, max(dearest / LARGE_COST, 1))
    factor = float(_factors(np.array(max(size, dearest / MOST_COST))))
    while step * factor < LEAST_SEEN_STEP and 0 < 2 * dearest * factor <= MOST_COST:
        factor *= 2
    return factor


def _has_fine_row(model: LinearModel) -> bool:
    """Large cells of integers may be of one size, and yet decide by their last digits."""
    rows = model.rows
    sizes = np.abs(rows.values) * ~model.continuous[rows.columns]
    return bool((sizes > SURE_RANGE).any() or (rows.sums(1.0 * (sizes > SURE_RIVALS)) > 1).any())


def _extremes(rows: SparseRows, counted: np.ndarray | bool) -> tuple[np.ndarray, np.ndarray]:
    """Each row's least and greatest size of a counted cell; both 0 without one."""
    sizes = np.abs(rows.values)
    most = rows.reduce(np.maximum, np.where(counted, sizes, 0))
    return np.minimum(rows.reduce(np.minimum, np.where(counted, sizes, np.inf)), most), most


def _factors(sizes: np.ndarray) -> np.ndarray:
    is_far = (sizes > 0) & ((sizes < 1 / NEAR_ENOUGH) | (sizes > NEAR_ENOUGH))
    return np.exp2(-np.rint(np.log2(np.where(is_far, sizes, 1.0))))
