"""The questions of a what-if, and what is known of each.

Each asks for the optimum of a slightly changed problem. A worth is the objective, negated when
minimising.
"""

import math
from dataclasses import dataclass

import numpy as np

from core.base.decimals import Exact, exact, plain
from core.messages.events import Number
from core.model.conditions import Conditions
from core.model.extension import Extension, choice_variables, value_of
from core.model.helpers import with_conditions, with_helpers_set
from core.model.problem import Problem
from core.solving.sensitivity.limits import Limit, limits_of

Worth = Exact | float  # A float is infinite.


def worth_of(problem: Problem, objective: Worth) -> Worth:
    return _exact(objective) if problem.maximise else -_exact(objective)


def worth_at(problem: Problem, point: np.ndarray, objective: Number) -> Worth:
    """`objective` is the point's, where a float may have lost what tells two points apart."""
    if isinstance(objective, int) or problem.continuous.any():
        return worth_of(problem, objective)
    return worth_of(problem, value_of(problem, 0, point) + exact(problem.constant))


def _exact(number: Worth) -> Worth:
    if not isinstance(number, float):  # A float may not hold it.
        return number
    return float(number) if math.isinf(number) else exact(number)


@dataclass(eq=False, kw_only=True)
class Question:
    """`point` is its best solution so far, worth `floor`. None is worth more than `ceiling`."""

    ceiling: Worth
    floor: Worth = -math.inf
    point: np.ndarray | None = None

    @property
    def is_open(self) -> bool:
        return self.floor < self.ceiling

    def take(self, point: np.ndarray, worth: Worth) -> None:
        if worth > self.floor:
            self.point, self.floor = point, worth


@dataclass(eq=False)
class OtherValue(Question):
    variable: int


@dataclass(eq=False)
class OtherLimit(Question):
    limit: Limit
    amount: Number
    sides: tuple[Worth, Worth]  # of its row


class Questions:
    """`best` is the problem itself. Its point is the one that the items are compared with."""

    def __init__(self, problem: Problem, point: np.ndarray, ceiling: Worth) -> None:
        self.problem = problem
        self.best = Question(ceiling=ceiling, point=point)
        variables = choice_variables(problem).tolist()
        self.items = {k: OtherValue(k, ceiling=ceiling) for k in variables}
        self.limits = [self._moved(limit, way) for limit in limits_of(problem) for way in (-1, 1)]
        self.enter(self.best, point, ceiling)

    def all(self) -> list[Question]:
        return [*self.limits, *self.items.values()]

    def variants(self, question: Question) -> list[Problem]:
        """The problems whose solutions, together, are the question's."""
        problem, extensions = self.problem, []
        if isinstance(question, OtherLimit):
            # Big Ms may rest on the limit, so the conditions are written anew.
            stated, conditions = problem.stated or (problem, Conditions())
            moved = Extension(stated)
            moved.set_sides(question.limit.row, *map(float, question.sides))
            return [with_conditions(moved.problem(), conditions)]
        if isinstance(question, OtherValue):
            assert self.best.point is not None
            for way in (-1, 1):
                extension = Extension(problem)
                if extension.move(
                    question.variable, float(self.best.point[question.variable]), way
                ):
                    extensions.append(extension)
        return [extension.problem() for extension in extensions]

    def enter(self, question: Question, point: np.ndarray | None, ceiling: Worth) -> None:
        """What a search has found and proved. The point serves each question that it fits."""
        question.ceiling = min(question.ceiling, ceiling)
        if point is None:
            return
        if isinstance(question, OtherLimit):  # Its problem has helpers of its own.
            point = with_helpers_set(self.problem, point)
        check = self.problem.check(point)
        worth = worth_at(self.problem, point, check.objective)
        question.take(point, worth)
        if not check.feasible:
            return
        for moved in self.limits:
            if worth > moved.floor:
                total, (lower, upper) = check.activities[moved.limit.row], moved.sides
                # A total with many digits may be rounded to a side that it misses.
                is_sure = isinstance(total, int) or _exact(total) not in moved.sides
                if is_sure and lower <= _exact(total) <= upper:
                    moved.take(point, worth)
        best = self.best
        changed = [self.items[k] for k in self.changed(point)]
        # A proved optimum is beaten only within a tolerance, and stays.
        if best.is_open and worth > best.floor:
            for item in changed:  # It asks for other values now, and the old best has one.
                item.point, item.floor, item.ceiling = best.point, best.floor, best.ceiling
            best.take(point, worth)
        else:
            for item in changed:
                item.take(point, worth)

    def changed(self, point: np.ndarray) -> list[int]:
        return [k for k in np.flatnonzero(point != self.best.point).tolist() if k in self.items]

    def _moved(self, limit: Limit, way: int) -> OtherLimit:
        amount = plain(float(limit.amount + way * limit.step))
        given = self.problem.row_lower[limit.row], self.problem.row_upper[limit.row]
        lower, upper = map(_exact, given)
        lower = lower if limit.side == "upper" else exact(amount)
        upper = upper if limit.side == "lower" else exact(amount)
        # A tighter limit only takes solutions away, so the problem's own bound holds for it.
        is_tighter = limit.side == ("lower" if way > 0 else "upper")
        ceiling = -math.inf if lower > upper else self.best.ceiling if is_tighter else math.inf
        return OtherLimit(limit, amount, (lower, upper), ceiling=ceiling)
