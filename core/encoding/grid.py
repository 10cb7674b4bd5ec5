"""The grid on which a problem's continuous variables lie at some optimum, if one can be shown.

Hold the integers x at any values. Continuous variables that share rows form a group. Suppose that
each has a rate c > 0 and each of their rows a scale r > 0, with every |coefficient| equal to r * c.
In the unknowns w = c * y, and divided by r, the rows are `signs @ w` between `(side - a @ x) / r`.
Let g divide every side / r, every a / r, and c times every bound. Then w / g has whole limits on
its rows and its values, whatever x is. If `signs` is totally unimodular, every face of such a
polyhedron has a whole point (Hoffman and Kruskal 1956). So if any y fits x, one on the grid of
steps g / c does, and the best on the grid is as good as the best of all.
"""

import math
from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from core.base.decimals import Exact, exact
from core.base.errors import InputError
from core.model.problem import Problem


def grid_steps(problem: Problem) -> dict[int, Fraction]:
    """The step of each continuous variable. Raises InputError if no grid is known."""
    is_free = problem.continuous & (problem.lower != problem.upper)
    # One that is fixed is its own step times 1 or 0, and so counts among the integers.
    fixed = np.flatnonzero(problem.continuous & ~is_free).tolist()
    steps = {variable: common_divisor([exact(problem.lower[variable])]) for variable in fixed}
    for first in np.flatnonzero(is_free).tolist():
        if first in steps:
            continue
        rates, scales = _group(problem, first, is_free)
        block = problem.rows.take_rows(np.array(list(scales), int)).take_columns(
            np.array(sorted(rates))
        )
        if not is_unimodular(np.sign(block.dense()).astype(int)):
            raise _no_grid(problem, first)
        amounts = []
        for variable, rate in rates.items():
            bounds = problem.lower[variable], problem.upper[variable]
            amounts += [exact(bound) * rate for bound in bounds if math.isfinite(bound)]
        for row, scale in scales.items():
            sides = problem.row_lower[row], problem.row_upper[row]
            own = [exact(side) for side in sides if math.isfinite(side)]
            for variable, coefficient in problem.rows.terms(row).items():
                if variable not in rates:
                    own.append(exact(coefficient) * steps.get(variable, 1))
            amounts += [common_divisor(own) / scale] if any(own) else []
        unit = common_divisor(amounts)
        steps |= {variable: unit / rate for variable, rate in rates.items()}
    return dict(sorted(steps.items()))


def is_unimodular(signs: np.ndarray) -> bool:
    """A sufficient test that a matrix of 0, 1 and -1 is totally unimodular.

    Dropping a row or a column changes nothing if it has at most one entry, or is another but for
    its sign. What is left has to be nothing, or a network's matrix either way round.
    """
    while signs.size:
        smaller = _essential_rows(_essential_rows(signs).T).T
        if smaller.shape == signs.shape:
            return _is_network(signs) or _is_network(signs.T)
        signs = smaller
    return True


def _essential_rows(signs: np.ndarray) -> np.ndarray:
    kept = signs[np.count_nonzero(signs, axis=1) > 1]
    if not len(kept):
        return kept
    leading = kept[np.arange(len(kept)), (kept != 0).argmax(axis=1)]
    return np.unique(kept * leading[:, None], axis=0)


def _is_network(signs: np.ndarray) -> bool:
    """Whether negating some columns leaves each row with just a 1 and a -1."""
    if (np.count_nonzero(signs, axis=1) != 2).any():
        return False
    links, flips = -np.sign(signs.T @ signs), np.zeros(signs.shape[1], int)
    while not flips.all():
        reached = [int(np.argmax(flips == 0))]
        flips[reached] = 1
        for column in reached:
            new = np.flatnonzero(links[column] * (flips == 0))
            flips[new] = flips[column] * links[column, new]
            reached += new.tolist()
    return not (signs @ flips).any()


def _group(
    problem: Problem, first: int, is_free: np.ndarray
) -> tuple[dict[int, Fraction], dict[int, Fraction]]:
    """The rates of the variables that rows tie to `first`, and the scales of those rows."""
    rates, reached = {first: Fraction(1)}, [first]
    scales: dict[int, Fraction] = {}
    for variable in reached:
        for row, coefficient in problem.rows.transposed.terms(variable).items():
            if row in scales:
                continue
            scale = scales[row] = exact(abs(coefficient)) / rates[variable]
            others, coefficients = problem.rows.row(row)
            free = is_free[others]
            for other, its in zip(others[free].tolist(), coefficients[free], strict=True):
                if other not in rates:
                    reached.append(other)
                rate = exact(abs(its)) / scale
                if rates.setdefault(other, rate) != rate:
                    raise _no_grid(problem, first)
    return rates, scales


def common_divisor(numbers: Iterable[Exact]) -> Fraction:
    """The greatest number of which all are whole multiples, or 1 if all are 0."""
    above, below = 0, 1
    for number in numbers:
        above, below = math.gcd(above, number.numerator), math.lcm(below, number.denominator)
    return Fraction(above or 1, below)


def _no_grid(problem: Problem, variable: int) -> InputError:
    return InputError(
        f"{problem.names[variable]} is continuous, and its rows are not of a kind that keeps it "
        "on a grid"
    )
