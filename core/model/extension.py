"""A problem with further rows: to hold an objective's value, or to keep away from a solution."""

import math
from dataclasses import dataclass, field

import numpy as np

from core.base.decimals import Exact, exact
from core.base.errors import InputError
from core.base.sparse import SparseRows
from core.model.goals import Goal
from core.model.problem import Problem
from core.model.ranges import given_ranges, ranges_of_all_points
from core.model.ranges.propagation import propagate

# An objective is held to this share of its continuous terms, which are only an LP's floats.
HELD_WITHIN = 1e-9


@dataclass
class _Row:
    terms: dict[int, float]
    lower: float = -math.inf
    upper: float = math.inf
    tables: dict[int, dict[float, float]] = field(default_factory=dict)


def goals_of(problem: Problem) -> list[Goal]:
    return [Goal(problem.maximise, problem.objective, "the objective"), *problem.then]


def value_of(problem: Problem, level: int, point: np.ndarray) -> Exact:
    """Of the objective at that level, without the first one's constant."""
    coefficients = goals_of(problem)[level].coefficients
    used = np.flatnonzero(coefficients * point).tolist()
    total = sum(exact(coefficients[k]) * exact(point[k]) for k in used)
    tables = {} if level else problem.objective_tables
    return total + sum(exact(table.get(point[k], 0)) for k, table in tables.items())


def choice_variables(problem: Problem) -> np.ndarray:
    """Those in which two solutions have to differ: the user's own discrete ones."""
    return np.flatnonzero(~problem.continuous[: problem.n - problem.helpers])


def widest_loss_apart(problem: Problem) -> float:
    """If any point leaves out enough of some others' items, one that loses no more than this does.

    Clipped to the ranges of `propagate`, a feasible point stays feasible and an optimum optimal.
    Where no variable can be negative, clipping turns no 0 into anything else.
    """
    if problem.objective_tables or (problem.lower < 0).any():
        return math.inf
    low, high = propagate(problem, *given_ranges(problem))
    spans = np.where(problem.objective != 0, high - low, 0)
    return 1.001 * float(np.abs(problem.objective) @ spans)  # The margin is for the floats.


def _float_below(number: Exact) -> float:
    nearest = float(number)
    return math.nextafter(nearest, -math.inf) if exact(nearest) > number else nearest


class Extension:
    """Any 0-1 variables that the rows need come after the problem's own."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._width = problem, problem.n
        self._rows: list[_Row] = []
        self._taken: dict[int, dict[int, float]] = {}
        self.lower, self.upper = problem.lower, problem.upper
        self._row_lower, self._row_upper = problem.row_lower.copy(), problem.row_upper.copy()

    def keep_all_points(self) -> None:
        """Give each variable the bounds that the rows so far imply, where it has none.

        The encoding would derive them from the costs too, and so keep only one optimum.
        """
        if np.isinf(self.upper - self.lower)[choice_variables(self._problem)].any():
            low, high = (each[: self._problem.n] for each in ranges_of_all_points(self.problem()))
            self.lower = np.where(np.isinf(self.lower), low, self.lower)
            self.upper = np.where(np.isinf(self.upper), high, self.upper)

    def require_bounds(self, variable: int) -> None:
        if math.isinf(self.upper[variable] - self.lower[variable]):
            name = self._problem.names[variable]
            raise InputError(f"to list more solutions, give {name} a lower and an upper bound")

    def hold(self, level: int, point: np.ndarray, loss: float = 0) -> None:
        """That objective may be worse than at the point by `loss` at most."""
        problem, goal = self._problem, goals_of(self._problem)[level]
        loss += HELD_WITHIN * float(np.abs(goal.coefficients * point) @ problem.continuous)
        sense = 1 if goal.maximise else -1
        least = sense * value_of(problem, level, point) - exact(loss)
        side = _float_below(least)
        terms = {k: goal.coefficients[k] for k in np.flatnonzero(goal.coefficients).tolist()}
        if not loss and exact(side) != least:  # The digits that a float drops go on a fixed 1.
            side, one = _float_below(math.floor(least)), self._add_switch()
            terms[one] = -sense * _float_below(least - exact(side))
            self._rows.append(_Row({one: 1}, lower=1))
        sides = (side, math.inf) if goal.maximise else (-math.inf, -side)
        self._rows.append(_Row(terms, *sides, {} if level else problem.objective_tables))

    def forbid(self, point: np.ndarray) -> None:
        """Some variable has to move. One inside its range gets a switch for each way."""
        row, problem = _Row({}, lower=1), self._problem
        for k in choice_variables(problem).tolist():
            value, low, high = point[k], np.ceil(self.lower[k]), np.floor(self.upper[k])
            if k in problem.values:
                row.tables[k] = {each: 1 for each in problem.values[k].tolist() if each != value}
            elif value in (low, high):
                row.terms[k] = sign = 1 if value == low else -1
                row.lower += sign * value
            else:
                self.require_bounds(k)
                down, up = self._add_switch(), self._add_switch()
                self._rows.append(_Row({k: 1, down: high - value + 1}, upper=high))
                self._rows.append(_Row({k: 1, up: low - value - 1}, lower=low))
                row.terms |= {down: 1, up: 1}
        self._rows.append(row)

    def move(self, variable: int, value: float, way: int) -> bool:
        """It has to lie above the value, or for a `way` of -1 below. False if it cannot."""
        allowed = self._problem.values.get(variable, np.array([value + way], float))
        low, high = self.lower[variable], self.upper[variable]
        beyond = allowed[(way * allowed > way * value) & (low <= allowed) & (allowed <= high)]
        if not len(beyond):
            return False
        sides = (beyond[0], high) if way > 0 else (low, beyond[-1])
        if self._problem.is_linear:  # A row would cost a single-row problem its dynamic program.
            self.lower, self.upper = self.lower.copy(), self.upper.copy()
            self.lower[variable], self.upper[variable] = sides
        else:  # Sets of values and tables rest on the bounds.
            self._rows.append(_Row({variable: 1}, *sides))
        return True

    def set_sides(self, row: int, lower: float, upper: float) -> None:
        self._row_lower[row], self._row_upper[row] = lower, upper

    def leave_out(self, point: np.ndarray, count: int) -> None:
        """At least so many of the variables that are not 0 in the point have to be 0."""
        problem, choices = self._problem, choice_variables(self._problem)
        taken = choices[point[choices] != 0].tolist()
        row = _Row({}, upper=len(taken) - count)
        for k in taken:
            if k in problem.values:
                row.tables[k] = {each: 1 for each in problem.values[k].tolist() if each}
            else:
                row.terms |= self._taking(k)
        self._rows.append(row)

    def problem(self, level: int = 0) -> Problem:
        """With the objective of that level."""
        problem, rows, goal = self._problem, self._rows, goals_of(self._problem)[level]
        zeros, old = np.zeros(self._width - problem.n), problem.rows
        new = SparseRows.from_terms([row.terms for row in rows], self._width)
        tables = {
            (problem.m + i, k): t for i, row in enumerate(rows) for k, t in row.tables.items()
        }
        return Problem(
            np.append(goal.coefficients, zeros),
            SparseRows.stack([SparseRows(old.starts, old.columns, old.values, self._width), new]),
            np.append(self._row_upper, [row.upper for row in rows]),
            row_lower=np.append(self._row_lower, [row.lower for row in rows]),
            maximise=goal.maximise,
            constant=0 if level else problem.constant,
            lower=np.append(self.lower, zeros),
            upper=np.append(self.upper, zeros + 1),
            continuous=np.append(problem.continuous, zeros > 0),
            values=problem.values,
            objective_tables=None if level else problem.objective_tables,
            row_tables=problem.row_tables | tables,
            names=[*problem.names, *(f"switch{k + 1}" for k in range(len(zeros)))],
        )

    def _taking(self, variable: int) -> dict[int, float]:
        """Terms that add up to 0 where the variable is 0, and else to 1.

        The variable settles its switches, one for each sign, so that a sweep meets no point twice.
        """
        low, high = np.ceil(self.lower[variable]), np.floor(self.upper[variable])
        if low >= 0 and high <= 1:
            return {variable: 1}
        if variable not in self._taken:
            self.require_bounds(variable)
            parts = {self._add_switch(): e for e in ((1, high), (low, -1)) if e[0] <= e[1]}
            self._taken[variable] = dict.fromkeys(parts, 1)
            self._rows += [
                _Row({variable: 1} | {s: -ends[0] for s, ends in parts.items()}, lower=0),
                _Row({variable: 1} | {s: -ends[1] for s, ends in parts.items()}, upper=0),
                _Row(self._taken[variable], upper=1),
            ]
        return self._taken[variable]

    def _add_switch(self) -> int:
        self._width += 1
        return self._width - 1
