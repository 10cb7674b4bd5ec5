"""Problems as the text of a file."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from core.base.decimals import plain
from core.base.errors import InputError
from core.model.problem import Problem

_TERMS_A_LINE = 10


def problem_text(problem: Problem) -> str:
    """The OR-Library layout for a plain knapsack without side conditions, and LP for the rest."""
    rows = problem.rows
    is_plain = rows.is_full and min(rows.values.min(initial=0), problem.objective.min()) >= 0
    return orlib_text(problem) if is_plain and _fits_orlib(problem) else lp_text(problem)


def orlib_text(problem: Problem) -> str:
    """The OR-Library layout: `n m 0` (no best value is known), profits, rows, capacities."""
    if not _fits_orlib(problem):
        raise InputError("only a plain 0-1 knapsack can be written in the OR-Library layout")
    lines = (problem.objective, *problem.matrix, problem.row_upper)
    return f"{problem.n} {problem.m} 0\n" + "".join(
        " ".join([str(plain(number)) for number in line.tolist()]) + "\n" for line in lines
    )


def lp_text(problem: Problem) -> str:
    """CPLEX's LP format, which few names survive: the variables are x1, x2 and so on."""
    if not problem.is_linear:
        raise InputError("sets of values, tables and functions cannot be written as LP")
    constant = f" {plain(problem.constant):+}" if problem.constant else ""
    is_binary = (problem.lower == 0) & (problem.upper == 1)
    lines = [
        "Maximize" if problem.maximise else "Minimize",
        f" obj: {_sum(enumerate(problem.objective.tolist()))}{constant}",
        "Subject To",
        *_row_lines(problem),
    ]
    general = np.flatnonzero(~is_binary).tolist()
    bounds = [
        f"{plain(problem.lower[k])} <= x{k + 1} <= {plain(problem.upper[k]):+}" for k in general
    ]
    for heading, entries in (
        ("Bounds", bounds),
        ("General", [f"x{k + 1}" for k in general]),
        ("Binary", [f"x{k + 1}" for k in np.flatnonzero(is_binary).tolist()]),
    ):
        if entries:
            lines += [heading, *(f" {entry}" for entry in entries)]
    return "\n".join([*lines, "End\n"])


def _row_lines(problem: Problem) -> Iterator[str]:
    sides = zip(problem.row_lower.tolist(), problem.row_upper.tolist(), strict=True)
    for row, (lower, upper) in enumerate(sides):
        terms = _sum(problem.rows.terms(row).items()) or "0 x1"
        if upper < math.inf:
            yield f" row{row + 1}: {terms} {'=' if lower == upper else '<='} {plain(upper)}"
        if -math.inf < lower != upper:
            yield f" row{row + 1}{'_low' * (upper < math.inf)}: {terms} >= {plain(lower)}"


def _sum(pairs: Iterable[tuple[int, float]]) -> str:
    terms = [f"{plain(coefficient):+} x{variable + 1}" for variable, coefficient in pairs]
    firsts = range(0, len(terms), _TERMS_A_LINE)
    return "\n  ".join(" ".join(terms[first : first + _TERMS_A_LINE]) for first in firsts)


def _fits_orlib(problem: Problem) -> bool:
    return bool(
        problem.maximise
        and (problem.lower == 0).all()
        and (problem.upper == 1).all()
        and np.isinf(problem.row_lower).all()
        and np.isfinite(problem.row_upper).all()
        and not problem.constant
        and problem.is_linear
    )
