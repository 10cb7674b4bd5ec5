"""A solution in the user's terms: the chosen rows, and what is left of each limit."""

import math
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from core.base.decimals import exact, plain
from core.formats.text.names import unique
from core.messages.events import Number
from core.model.problem import Problem


@dataclass(frozen=True)
class Total:
    """An open side is None. `slack` is the room to the nearer side, below 0 if that is passed."""

    name: str
    total: Number
    lower: Number | None
    upper: Number | None
    slack: Number | None


@dataclass(frozen=True)
class Answer:
    columns: tuple[str, ...]
    rows: tuple[tuple[str | Number, ...], ...]
    totals: tuple[Total, ...]
    objective_name: str
    objective: Number

    def to_json(self) -> dict[str, Any]:
        return {
            "objective_name": self.objective_name,
            "objective": self.objective,
            "chosen": [dict(zip(self.columns, row, strict=True)) for row in self.rows],
            "totals": [asdict(total) for total in self.totals],
        }


def answer(problem: Problem, solution: ArrayLike) -> Answer:
    """Without a table, the rows are the variables that are not 0."""
    check, table = problem.check(solution), problem.table
    chosen = taken(problem, np.asarray(solution, np.float64)).items()
    rows: list[tuple[str | Number, ...]]
    if table is None:
        columns, rows = ["name", "amount"], [(problem.names[at], count) for at, count in chosen]
    elif problem.is_binary:
        columns, rows = table["columns"], [table_row(problem, at) for at, _ in chosen]
    else:
        is_taken = "Copies" in table["columns"]
        columns = unique(["Copies taken" if is_taken else "Copies", *table["columns"]])
        rows = [(count, *table_row(problem, at)) for at, count in chosen]
    sides = problem.row_lower.tolist(), problem.row_upper.tolist()
    totals = tuple(map(total_of, problem.row_names, check.activities, *sides))
    totals = totals[: problem.own_size[1]]
    name = "objective" if table is None else table["objective"]
    return Answer(tuple(columns), tuple(rows), totals, name, check.objective)


def taken(problem: Problem, values: np.ndarray) -> dict[int, Number]:
    """The user's own variables that are not 0, with their values. No list shows a helper."""
    own = np.flatnonzero(values[: problem.n - problem.helpers]).tolist()
    return {variable: plain(float(values[variable])) for variable in own}


def table_row(problem: Problem, item: int) -> tuple[str | Number, ...]:
    cells = problem.table["rows"][item]
    return tuple(str(cell) if isinstance(cell, str) else plain(float(cell)) for cell in cells)


def total_of(name: str, total: Number, *sides: float) -> Total:
    lower, upper = (None if math.isinf(side) else plain(side) for side in sides)
    rooms = [] if lower is None else [exact(total) - exact(lower)]
    rooms += [] if upper is None else [exact(upper) - exact(total)]
    return Total(name, total, lower, upper, plain(min(rooms)) if rooms else None)
