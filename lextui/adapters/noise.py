"""Takes the noise of a modelling library's float arithmetic out of a model.

The search is exact, so 100.4 - 100.3 == 0.10000000000000853 would decide a tie. A number is moved
only to a decimal or fraction so simple and so near that chance would hardly have put it there.
What has a continuous variable is checked within a tolerance, so its numbers stay as they are.
"""

import math
from array import array
from collections.abc import Sequence
from copy import copy
from fractions import Fraction
from typing import Any

import numpy as np

from core.base.decimals import as_digits, exact
from core.base.sparse import SparseRows
from core.formats.models.amounts import INFINITE
from core.formats.models.model import Model
from core.formats.models.parsed import model_problem
from core.model.implied import implied_bounds
from core.model.problem import Problem
from lextui.adapters.simple_numbers import as_meant, grain, is_long, is_narrow

WHOLE = 1e-6  # how far from a whole number other solvers leave an integer variable
_FORGIVEN = 1e-7  # what other solvers let a row be missed by, at the least


def problem_as_meant(given: Model, soft_rows: Sequence[int] = ()) -> Problem:
    """`given` stays as it is. `soft_rows` had a fixed continuous variable that `may_be_noisy`."""
    is_real = ~np.array(given.is_integer)
    # Only the cleaned equations show whether they make each continuous variable whole.
    if not _looks_mixed(given, is_real):
        problem = model_problem(_cleaned(copy(given), soft_rows))
        if not problem.continuous.any():
            return problem
    # The rows with continuous variables are emptied for the cleaning, which they would only slow.
    model, rows = copy(given), given.rows()
    is_mixed = rows.sums(is_real[rows.columns]) > 0
    whole = rows.take_entries(rows.spread(~is_mixed))
    _set_entries(model, whole.entry_rows(), whole.columns, whole.values)
    model.row_lower, model.row_upper = np.where(is_mixed, 0, _limits(given)).tolist()
    _restore_continuous(_cleaned(model, soft_rows), given, is_real)
    problem = model_problem(model)
    if problem.continuous.any():
        return problem
    # Without its leftovers it is discrete after all, and then every row is exact.
    return model_problem(_cleaned(model, [row for row in soft_rows if is_mixed[row]]))


def _looks_mixed(model: Model, is_real: np.ndarray) -> bool:
    """Whether some continuous variable in use has no equation that could make it whole."""
    if not (is_open := is_real & np.less(model.lower, model.upper)).any():
        return False
    rows, is_equation = model.rows(), np.equal(model.row_lower, model.row_upper)
    is_open &= rows.transposed.lengths > 0
    is_tied = rows.column_sums(rows.spread(is_equation).astype(float)) > 0
    can_begin = (is_equation & (rows.sums(is_open[rows.columns].astype(int)) == 1)).any()
    return bool((is_open & ~(is_tied & can_begin)).any())


def _cleaned(model: Model, soft_rows: Sequence[int]) -> Model:
    remove_noise(model)
    _soften(model, soft_rows)
    return model


def _limits(model: Model) -> np.ndarray:
    return _with_infinities([model.row_lower, model.row_upper])


def may_be_noisy(value: float) -> bool:
    """Whether it looks like a solver's answer, and not like a number that someone wrote."""
    return 0 < abs(value) < _FORGIVEN or (float(f"{value:.7g}") != value and value % 1 != 0)


def remove_noise(model: Model) -> None:
    """Rows with fractions such as 1/3 are multiplied through, so that they are exact as well."""
    _clean_bounds(model)
    costs, reach = np.array(model.costs, float), _reach(model)
    # Noise that stays in a cost can only break a tie, so a doubtful difference is kept.
    costs, _ = as_meant(costs, np.zeros(len(costs), int), np.abs(costs).max(initial=0), reach=reach)
    model.costs = costs.tolist()
    if not model.row_names:
        return
    rows = model.rows()
    owners, largest = rows.entry_rows(), rows.magnitudes()
    values, denominators = as_meant(
        rows.values, owners, largest[owners], share=1e-10, reach=reach[rows.columns]
    )
    given = _limits(model)
    limits = np.array([_limits_as_meant(each, rows, values) for each in given])
    doubts, slips = _doubts(model, rows, values, given), _float32_slips(rows, values, given)
    is_unsettled = (is_long(limits, 12) | (slips > 0)).any(axis=0)
    is_unsettled[owners[is_long(values, 14) | (denominators > 1)]] = True
    for row in np.flatnonzero(is_unsettled).tolist():
        part, sides = slice(*rows.starts[row : row + 2]), limits[:, row]
        factor = _multiply_through(values[part], denominators[part])
        if decimals := as_digits(values[part]):
            places = decimals[1]
            for k in (0, 1):
                side, slip = float(given[k, row]) * factor, slips[k, row] * factor
                if slip and abs(round(side, places) - side) <= min(slip, 10.0**-places / 4):
                    sides[k] = round(side, places)
                else:
                    sides[k] = _reachable(float(sides[k]) * factor, places)
        else:
            sides += (-doubts[row], doubts[row])
    model.row_lower, model.row_upper = limits.tolist()
    if (values != rows.values).any():
        _set_entries(model, owners, rows.columns, values)


def _set_entries(model: Model, rows: np.ndarray, variables: np.ndarray, values: np.ndarray) -> None:
    model.entry_rows = array("i", rows.astype(np.intc).tobytes())
    model.entry_variables = array("i", variables.astype(np.intc).tobytes())
    model.entries = array("d", values.tobytes())


def _soften(model: Model, soft_rows: Sequence[int]) -> None:
    """A continuous variable at 1.0000000002 may be honest. So it stays, and its rows give way."""
    fixed = np.flatnonzero(~np.array(model.is_integer) & np.equal(model.lower, model.upper))
    noisy = [variable for variable in fixed.tolist() if may_be_noisy(model.lower[variable])]
    if not (noisy or soft_rows):
        return
    rows = model.rows()
    is_soft = rows.sums(np.isin(rows.columns, noisy)) > 0
    is_soft[list(soft_rows)] = True
    least = np.where(rows.lengths, rows.reduce(np.minimum, np.abs(rows.values)), 1)
    give = is_soft * WHOLE * np.minimum(least, 1)
    model.row_lower = (model.row_lower - give).tolist()
    model.row_upper = (model.row_upper + give).tolist()


def _restore_continuous(model: Model, given: Model, is_real: np.ndarray) -> None:
    """Gives back the costs, and the bounds and rows of continuous variables."""
    lower, upper = bounds = _with_infinities([given.lower, given.upper])
    is_crossed = (lower > upper) & np.isclose(lower, upper, rtol=1e-12, atol=1e-12)
    lower[is_crossed] = upper[is_crossed]  # as from 0.1 + 0.2 to 0.3
    model.lower, model.upper = np.where(is_real, bounds, [model.lower, model.upper]).tolist()
    rows, cleaned = given.rows(), model.rows()
    limits = _limits(given)

    def without_leftovers(numbers: np.ndarray, beside: Any, variables: np.ndarray) -> np.ndarray:
        """What is left of 0.1 + 0.2 - 0.3 would void HiGHS's proof. It goes if it is never felt."""
        sizes, scale = np.abs(numbers), np.minimum(beside, 1)
        if not (is_tiny := (sizes > 0) & (sizes < 1e-13 * scale)).any():
            return numbers
        reach = np.abs(implied_bounds(rows, limits[0], limits[1], lower, upper)).max(0)[variables]
        return np.where(is_tiny & (sizes * np.where(is_tiny, reach, 0) < 1e-9 * scale), 0, numbers)

    costs = np.array(given.costs)
    model.costs = without_leftovers(costs, np.abs(costs).max(), np.arange(len(costs))).tolist()
    values = without_leftovers(rows.values, rows.spread(rows.magnitudes()), rows.columns)
    is_mixed = rows.sums(is_real[rows.columns]) > 0
    kept = np.where(is_mixed, limits, [model.row_lower, model.row_upper])
    model.row_lower, model.row_upper = kept.tolist()
    mixed = rows.with_values(values).take_entries(rows.spread(is_mixed))
    whole = cleaned.take_entries(cleaned.spread(~is_mixed))
    parts = ((each.entry_rows(), each.columns, each.values) for each in (mixed, whole))
    _set_entries(model, *map(np.concatenate, zip(*parts, strict=True)))


def _with_infinities(limits: list[list[float]]) -> np.ndarray:
    given = np.array(limits, float)
    return np.where(np.abs(given) >= INFINITE, np.copysign(np.inf, given), given)


def _reach(model: Model) -> np.ndarray:
    """How large each variable can be. For an open one, the model's largest limit is a guess."""
    bounds = np.abs(_with_infinities([model.lower, model.upper]))
    limits = np.append(bounds, np.abs(_limits(model)))
    return np.minimum(bounds.max(axis=0), limits[np.isfinite(limits)].max(initial=1))


def _clean_bounds(model: Model) -> None:
    given = _with_infinities([model.lower, model.upper])
    bounds = as_meant(given.ravel(), np.arange(given.size), 1.0)[0].reshape(given.shape)
    # A variable is often fixed at another solver's answer, but 3 - 1e-9 may mean "less than 3".
    near = np.where(is_long(bounds, 12), _FORGIVEN, 5e-10)
    near[:, bounds[0] == bounds[1]] = WHOLE
    is_whole = np.isclose(bounds, np.rint(bounds), rtol=0, atol=near)
    is_whole &= np.array(model.is_integer, bool)
    model.lower, model.upper = np.where(is_whole, np.rint(bounds), bounds).tolist()


def _limits_as_meant(limits: np.ndarray, rows: SparseRows, values: np.ndarray) -> np.ndarray:
    """A limit stays if it is a multiple of its row's finest binary fraction, such as 2**-20."""
    finest = np.full(len(rows), np.inf)
    is_binary = is_narrow(values) & (values == rows.values)
    np.minimum.at(finest, rows.entry_rows()[is_binary], grain(values[is_binary]))
    is_exact = grain(limits) >= finest
    return np.where(is_exact, limits, as_meant(limits, np.arange(len(rows)), rows.magnitudes())[0])


def _float32_slips(rows: SparseRows, values: np.ndarray, limits: np.ndarray) -> np.ndarray:
    """How far each limit may be off for having been a float32, or a sum of a row that was."""
    owners = rows.entry_rows()
    was_float32 = is_narrow(rows.values) & (values != rows.values) & (values != 0)
    is_of_float32 = np.bincount(owners, was_float32, len(rows)) > 0
    is_binary = np.bincount(owners, is_narrow(values) & is_long(values, 6), len(rows)) > 0
    is_summed = np.abs(limits) < grain(limits) * 2**44  # unlike a written 2.999999999
    of_sum = np.bincount(owners, np.abs(values), len(rows)) * 2.0**-22
    of_own = np.where(is_narrow(limits) & ~is_binary, np.abs(limits) * 2.0**-24, 0)
    return np.where(is_long(limits, 9), np.where(is_of_float32 & is_summed, of_sum, of_own), 0)


def _multiply_through(values: np.ndarray, denominators: np.ndarray) -> int:
    """Makes a row's fractions short decimals, in place, by a small factor. Returns it, or 1."""
    factor = 1
    for denominator in np.unique(denominators).tolist():
        if (factor := math.lcm(factor, denominator)) > 10**9:
            return 1
    if factor == 1 or not np.isfinite(values).all():
        return 1
    products = [
        (Fraction(round(value * below), below) if below > 1 else exact(value)) * factor
        for value, below in zip(values.tolist(), denominators.tolist(), strict=True)
    ]
    floats = np.array(products, float)
    if np.abs(floats).max() >= 1e15 or as_digits(floats) is None:
        return 1
    values[:] = floats
    return factor


def _reachable(limit: float, places: int) -> float:
    """The sums that the limit is compared with have `places` decimals."""
    if not math.isfinite(limit) or float(f"{limit:.12g}") == limit:
        return limit
    unit, near = 10.0**-places, min(_FORGIVEN, 10.0 ** -(places + 3))
    if float(f"{limit:.15g}") != limit:
        near = max(near, min(8 * math.ulp(limit), unit / 10))
    reachable = round(limit, places)
    return reachable if abs(limit - reachable) <= near else limit


def _doubts(model: Model, rows: SparseRows, values: np.ndarray, limits: np.ndarray) -> np.ndarray:
    """By row, how far noise may have moved a sum of numbers that have no simple form."""

    def noise(numbers: np.ndarray) -> np.ndarray:
        grains = grain(numbers)
        # A number of few bits, such as 5 / 2**20, is exact.
        return np.where(is_long(numbers, 14) & (grains < np.abs(numbers) / 2**30), 2 * grains, 0)

    sizes = np.nan_to_num(np.abs([model.lower, model.upper]), posinf=1).max(axis=0)
    with np.errstate(invalid="ignore"):
        errors = (noise(rows.values) + np.abs(values - rows.values)) * sizes[rows.columns]
    doubts = np.bincount(rows.entry_rows(), errors, len(rows)) + noise(limits).max(axis=0)
    return np.fmin(doubts, _FORGIVEN * np.minimum(rows.magnitudes(), 1))
