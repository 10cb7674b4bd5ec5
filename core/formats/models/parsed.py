"""From a parsed model to a Problem: each continuous variable proves discrete or is refused."""

import re
from fractions import Fraction

import numpy as np

from core.base.decimals import exact
from core.base.errors import InputError
from core.base.sparse import SparseRows
from core.formats.models.amounts import added
from core.formats.models.model import Model, UnsolvableVariables
from core.model.problem import Problem

# The variables by which CPLEX, Gurobi and GLPK write a ranged row in LP format.
RANGE_VARIABLE = re.compile(r"(?:MPS_)?Rg.+|~r_[0-9]+")


def discrete_problem(model: Model, *, fold_ranges: bool = False) -> Problem:
    """The Problem has the model's variables in their sequence, less those folded away."""
    if not model.names:
        raise InputError("the model has no variables")
    rows, is_kept = model.rows(), np.ones(len(model.names), bool)
    continuous = {
        variable
        for variable, is_integer in enumerate(model.is_integer)
        if not is_integer and model.lower[variable] < model.upper[variable]
    }
    for variable in sorted(continuous):
        if not model.costs[variable] and _fix_if_unused(model, rows, variable):
            continuous.remove(variable)
        elif fold_ranges and _fold_range(model, rows, variable):
            continuous.remove(variable)
            is_kept[variable] = False
    if continuous:
        _settle_by_equations(model, rows, continuous)
    if continuous:
        raise UnsolvableVariables([model.names[v] for v in sorted(continuous)], "continuous")
    kept = np.flatnonzero(is_kept)
    lower, upper = np.array(model.lower, float)[kept], np.array(model.upper, float)[kept]
    is_fraction = ~np.array(model.is_integer)[kept] & (lower == upper) & (lower != np.rint(lower))
    return Problem(
        np.array(model.costs)[kept],
        rows.take_columns(kept) if len(rows) else None,
        model.row_upper,
        row_lower=model.row_lower,
        maximise=model.maximise,
        constant=model.constant,
        lower=lower,
        upper=upper,
        values={variable: [lower[variable]] for variable in np.flatnonzero(is_fraction).tolist()},
        names=[model.names[variable] for variable in kept],
        row_names=model.row_names,
        name=model.name,
    )


def _fix_if_unused(model: Model, rows: SparseRows, variable: int) -> bool:
    if rows.transposed.lengths[variable]:
        return False
    value = min(max(model.lower[variable], 0), model.upper[variable])
    model.lower[variable] = model.upper[variable] = value
    return True


def _fold_range(model: Model, rows: SparseRows, variable: int) -> bool:
    """Moves a range variable into the sides of its row."""
    used_in, signs = rows.transposed.row(variable)
    is_slack = not model.costs[variable] and np.abs(signs).tolist() == [1]
    if not (is_slack and RANGE_VARIABLE.fullmatch(model.names[variable])):
        return False
    row, sign = int(used_in[0]), float(signs[0])
    least, most = sorted((sign * model.lower[variable], sign * model.upper[variable]))
    model.row_lower[row] = added(model.row_lower[row], -most)
    model.row_upper[row] = added(model.row_upper[row], -least)
    return True


def _settle_by_equations(model: Model, rows: SparseRows, continuous: set[int]) -> None:
    """Takes out of `continuous` each variable that an equation fixes or makes whole."""
    is_equation = np.equal(model.row_lower, model.row_upper) & np.isfinite(model.row_upper)
    is_open = np.zeros(rows.width, np.int64)
    is_open[list(continuous)] = 1
    open_counts = rows.sums(is_open[rows.columns])
    ready, whole = np.flatnonzero(is_equation & (open_counts == 1)).tolist(), []
    while ready:
        row = ready.pop()
        terms = dict(zip(*(part.tolist() for part in rows.row(row)), strict=True))
        variable = next((each for each in terms if each in continuous), None)
        if variable is None or not _settle(model, variable, terms, model.row_upper[row]):
            continue
        continuous.remove(variable)
        if model.is_integer[variable]:
            whole.append(variable)
        used_in, _ = rows.transposed.row(variable)
        open_counts[used_in] -= 1
        ready += used_in[is_equation[used_in] & (open_counts[used_in] == 1)].tolist()
    model.note("continuous, but an equation makes it whole", sorted(whole))


def _settle(model: Model, variable: int, terms: dict[int, float], side: float) -> bool:
    """Solves an equation for its one continuous variable: it is `start` plus whole `steps`."""
    own = Fraction(exact(terms.pop(variable)))
    start, steps = exact(side) / own, [exact(value) / own for value in terms.values()]
    if not all(model.is_integer[other] for other in terms):
        return False
    if steps or not model.lower[variable] <= float(start) <= model.upper[variable]:
        # Without steps the equation cannot be met, by a whole number or by any other.
        is_whole = not steps or all(number.denominator == 1 for number in (start, *steps))
        model.is_integer[variable] = is_whole
        return is_whole
    if exact(float(start)) != start:
        return False
    model.lower[variable] = model.upper[variable] = float(start)
    return True
