"""How the solutions of a list differ, in the user's own discrete variables."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.base.decimals import plain
from core.messages.events import Listed, Number
from core.model.extension import choice_variables
from core.model.problem import Problem


class Change(NamedTuple):
    variable: int
    before: Number
    after: Number


def changes(problem: Problem, best: np.ndarray, other: np.ndarray) -> list[Change]:
    """What `other` has more of comes first."""
    choices = choice_variables(problem)
    parts = choices[other[choices] > best[choices]], choices[other[choices] < best[choices]]
    return [
        Change(at, plain(float(best[at])), plain(float(other[at])))
        for at in np.concatenate(parts).tolist()
    ]


def change_words(problem: Problem, change: Change) -> str:
    """+tent, -stove, or rope=3 (was 2)."""
    name = problem.names[change.variable]
    if {change.before, change.after} == {0, 1}:
        return f"+{name}" if change.after else f"-{name}"
    return f"{name}={change.after} (was {change.before})"


def times_taken(problem: Problem, solutions: Sequence[Listed]) -> np.ndarray:
    """For each of the user's variables, the number of solutions in which it is not 0."""
    times = np.zeros(problem.n, np.int64)
    for each in solutions:
        times += each.solution != 0
    return times[: problem.n - problem.helpers]


def objective_names(problem: Problem) -> list[str]:
    first = "objective" if problem.table is None else problem.table["objective"]
    return [first, *(goal.name for goal in problem.then)]
