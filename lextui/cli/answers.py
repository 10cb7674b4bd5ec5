"""A solution in the user's terms, as labelled lines."""

from typing import TYPE_CHECKING

import numpy as np

import core
from core import Problem, Result
from core.messages.events import Listed
from core.messages.text import Field, figure, printable, range_words, rounded
from lextui.cli.layout import columns, under, wrapped

if TYPE_CHECKING:
    from core.formats import Answer

_FIRST_SHOWN = 10
_CHANGES_SHOWN = 8


def solution_fields(problem: Problem, solution: np.ndarray) -> list[Field]:
    """A table's chosen rows and its totals, or else the variables that are not 0."""
    if problem.table is not None:
        answer = core.formats.answer(problem, solution)
        return [*under("Solution", _chosen_rows(answer)), *total_fields(answer)]
    own = problem.names[: problem.n - problem.helpers]
    values = map(rounded, solution.tolist(), problem.continuous)
    chosen = [
        printable(name) if problem.is_binary else f"{printable(name)}={figure(value)}"
        for name, value in zip(own, values, strict=False)
        if value
    ]
    return under("Solution", wrapped(chosen or ["(every variable is 0)"]))


def list_fields(problem: Problem, result: Result) -> list[Field]:
    """The first solutions and the last, each by what it changes, and the items of them all."""
    if len(solutions := result.solutions) < 2:
        values = [figure(rounded(value, result.mixed)) for value in result.objectives[1:]]
        goals = zip(problem.then, values, strict=False)
        return under("Then", (f"{goal.name} {value}" for goal, value in goals))
    from core.base.words import listed
    from core.formats.solutions import comparison

    def row(each: Listed) -> list[str]:
        found = comparison.changes(problem, solutions[0].solution, each.solution)
        words = listed([comparison.change_words(problem, one) for one in found], _CHANGES_SHOWN)
        values = (figure(rounded(value, result.mixed)) for value in each.objectives)
        return [f"{'' if each.proved else '?'}{each.rank}", *values, words]

    names = comparison.objective_names(problem)
    rows = list(map(row, [*solutions[:_FIRST_SHOWN], *solutions[_FIRST_SHOWN:][-1:]]))
    lines = columns([["#", *names, "against the best"], *rows], right=range(len(names) + 1))
    if hidden := len(solutions) - len(rows):
        lines.insert(-1, f"... {hidden:,} more; --output and --json have them all")
    is_shared = comparison.times_taken(problem, solutions) == len(solutions)
    shared = [printable(problem.names[at]) for at in np.flatnonzero(is_shared).tolist()]
    return [*under("Ranking", lines), *under("In all", wrapped(shared or ["(no item)"]))]


def total_fields(answer: "Answer") -> list[Field]:
    rows = [
        (
            row.name,
            figure(row.total),
            range_words(row.lower, row.upper, figure) or "any",
            figure(row.slack),
        )
        for row in answer.totals
    ]
    lines = columns([("requirement", "total", "allowed", "slack"), *rows], right=(1, 3))
    return under("Totals", lines) if rows else []


def _chosen_rows(answer: "Answer") -> list[str]:
    if not answer.rows:
        return ["(no item is taken)"]
    numeric = {
        index
        for index, cells in enumerate(zip(*answer.rows, strict=True))
        if not any(isinstance(cell, str) and cell for cell in cells)
    }
    rows = (
        [cell if isinstance(cell, str) else figure(cell) for cell in row] for row in answer.rows
    )
    return columns([answer.columns, *rows], right=numeric)
