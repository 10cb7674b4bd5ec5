"""A solution in the user's terms, as labelled lines."""

from typing import TYPE_CHECKING

import numpy as np

import core
from core import Problem
from core.messages.text import Field, figure, printable, range_words, rounded
from lextui.cli.layout import columns, under, wrapped

if TYPE_CHECKING:
    from core.formats import Answer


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
