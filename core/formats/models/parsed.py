"""From a parsed model to a Problem: a discrete one, if each continuous variable proves discrete."""

import re
from collections.abc import Callable
from copy import copy
from fractions import Fraction

import numpy as np

from core.base.decimals import exact
from core.base.errors import InputError
from core.base.sparse import SparseRows
from core.formats.models.amounts import added
from core.formats.models.model import Model
from core.formats.text.source import SourceFile
from core.model.helpers import with_conditions
from core.model.problem import Problem

# The variables by which CPLEX, Gurobi and GLPK write a ranged row in LP format.
RANGE_VARIABLE = re.compile(r"(?:MPS_)?Rg.+|~r_[0-9]+")


def read_model(source: SourceFile, parse: Callable[[SourceFile], Model]) -> list[Problem]:
    with source.blamed():
        model = parse(source)
        problem = model_problem(model, fold_ranges=True)
    for note in model.notes:
        source.note(note)
    return [problem]


def model_problem(model: Model, *, fold_ranges: bool = False) -> Problem:
    """The model's variables in their sequence, less those folded away, and then any helpers."""
    if not model.names:
        raise InputError("the model has no variables")
    rows, is_kept = model.rows(), np.ones(len(model.names), bool)
    continuous = {
        variable
        for variable, is_integer in enumerate(model.is_integer)
        if not is_integer and model.lower[variable] < model.upper[variable]
    }
    discrete = None
    if not model.conditions:
        folded = [v for v in sorted(continuous) if fold_ranges and _fold_range(model, rows, v)]
        is_kept[folded] = False
        discrete = _as_discrete(model, rows, continuous.difference(folded))
    model, kept = discrete or model, np.flatnonzero(is_kept)
    lower, upper = np.array(model.lower, float)[kept], np.array(model.upper, float)[kept]
    is_real = ~np.array(model.is_integer)[kept]
    is_fraction = is_real & (lower == upper) & (lower != np.rint(lower)) & bool(discrete)
    problem = Problem(
        np.array(model.costs)[kept],
        rows.take_columns(kept) if len(rows) else None,
        model.row_upper,
        row_lower=model.row_lower,
        maximise=model.maximise,
        constant=model.constant,
        lower=lower,
        upper=upper,
        continuous=False if discrete else is_real,
        values={variable: [lower[variable]] for variable in np.flatnonzero(is_fraction).tolist()},
        names=[model.names[variable] for variable in kept],
        row_names=model.row_names,
        name=model.name,
    )
    return with_conditions(problem, model.conditions)


def _as_discrete(model: Model, rows: SparseRows, continuous: set[int]) -> Model | None:
    """A copy with the same optima, if each continuous variable can be fixed or made whole."""
    trial = copy(model)
    trial.lower, trial.upper, trial.notes = model.lower.copy(), model.upper.copy(), []
    trial.is_integer = model.is_integer.copy()
    continuous = {v for v in continuous if model.costs[v] or not _fix_if_unused(trial, rows, v)}
    if continuous:
        _settle_by_equations(trial, rows, continuous)
    if continuous:
        return None
    model.notes += trial.notes
    return trial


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
        terms = rows.terms(row)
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
