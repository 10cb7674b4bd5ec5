"""Writes solutions: as MIPLIB's .sol, or the chosen items as CSV or .xlsx."""

import csv
import io
import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from core.base.atomic import write_atomically
from core.base.decimals import exact, plain
from core.base.errors import InputError
from core.base.words import listed
from core.formats.solutions.answer import table_row, taken
from core.formats.solutions.side_by_side import side_by_side
from core.formats.solutions.workbook import as_workbook
from core.formats.text.names import as_cell, printable, written_names
from core.formats.text.source import FilePath
from core.messages.events import Listed, Number
from core.messages.result import Result
from core.model.problem import Problem

_MOST_COLUMNS = 100


def write_solution(
    path: FilePath, problem: Problem, solution: ArrayLike, *, proof: str | None = None
) -> None:
    """As the chosen items if `path` ends in .csv or .xlsx, else in MIPLIB's form.

    That form ends with a comment if `proof`, as in a `Result`, is "highs".
    """
    _write(path, problem, np.asarray(solution, np.float64), (), proof)


def write_result(path: FilePath, problem: Problem, result: Result) -> None:
    """Its solution, as `write_solution` does; or its whole list, if more than one was asked for."""
    if result.solution is None:
        raise InputError(f"there is no solution to write to {path}")
    solutions = result.solutions if (result.best or 1) > 1 else ()
    best = solutions[0].solution if solutions else result.solution
    _write(path, problem, best.astype(np.float64), solutions, result.proof)


def _write(
    path: FilePath, problem: Problem, best: np.ndarray, listed: Sequence[Listed], proof: str | None
) -> None:
    match os.path.splitext(path)[1].lower():
        case ".csv":
            data = _as_csv(side_by_side(problem, listed) if listed else _chosen(problem, best))
        case ".xlsx":
            data = as_workbook(problem, best, listed)
        case _:
            data = "\n".join([*_sol_lines(problem, best, listed, proof), ""]).encode()
    try:
        write_atomically(path, data)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from error


def _sol_lines(
    problem: Problem, best: np.ndarray, solutions: Sequence[Listed], proof: str | None
) -> Iterator[str]:
    """The further solutions are comments, so that any solver can still begin from the file."""
    names = written_names(problem)

    def block(objective: Number, values: np.ndarray) -> Iterator[str]:
        yield f"=obj= {objective}"
        yield from (f"{names[at]} {value}" for at, value in taken(problem, values).items())

    yield from block(problem.check(best).objective, best)
    if proof == "highs":
        yield "# optimal: proof by HiGHS"
    for each in solutions[1:]:
        yield f"# solution {each.rank}{'' if each.proved else ', not proved'}:"
        yield from (f"# {line}" for line in block(each.objective, each.solution))


def _as_csv(rows: Iterable[list[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_csv_cell, row) for row in rows)
    # Excel needs the byte-order mark to read accents.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def _chosen(problem: Problem, values: np.ndarray) -> Iterator[list[object]]:
    """Beside each item, what it adds to the objective and to each row, then its own cells."""
    names = written_names(problem)
    columns = {row: at for at, row in enumerate(_rows_with_a_column(problem))}
    has_rest = len(columns) < (own_rows := problem.own_size[1])
    header = ["item", "amount", "value", *(problem.row_names[row] for row in columns)]
    header += ["other rows"] * has_rest
    others = _other_columns(problem, header)
    yield [*header, *others.values()]
    tabled = defaultdict[int, dict[int, float]](dict)  # Such rows count with no coefficient too.
    for row, variable in problem.row_tables:
        tabled[variable][row] = 0.0
    for variable, value in taken(problem, values).items():
        spread: list[object] = [0] * len(columns)
        rest = []
        for row, rate in (tabled[variable] | problem.rows.transposed.terms(variable)).items():
            amount = _added(rate, value, problem.row_tables.get((row, variable), {}))
            if row in columns:
                spread[columns[row]] = amount
            elif amount and row < own_rows:
                rest.append(f"{problem.row_names[row]}: {amount}")
        spread += [listed(rest, _MOST_COLUMNS)] * has_rest
        cells = table_row(problem, variable) if others else ()
        table = problem.objective_tables.get(variable, {})
        gain = _added(problem.objective[variable], value, table)
        yield [names[variable], value, gain, *spread, *(cells[column] for column in others)]


def _rows_with_a_column(problem: Problem) -> list[int]:
    """Among many rows, those with few items would fill the file with zeros."""
    variables, rows = problem.own_size
    is_kept = (10 * problem.rows.lengths[:rows] >= variables) | (rows <= _MOST_COLUMNS)
    is_kept[: problem.table["limits"] if problem.table else 0] = True
    return list(np.flatnonzero(is_kept).tolist())


def _added(rate: float, value: float, table: Mapping[Any, float]) -> Number:
    return plain(exact(rate) * exact(value) + exact(table.get(value, 0)))


def _other_columns(problem: Problem, header: list[str]) -> dict[int, str]:
    """The table's columns that `header` does not have yet, under headings that clash with none."""
    if problem.table is None:
        return {}
    limited, objective = header[3 : 3 + problem.table["limits"]], problem.table["objective"]
    shown = {*limited, *[objective] * (objective.casefold() == "value")}
    taken = {heading.casefold() for heading in header}
    return {
        column: f"{heading} (table)" if heading.casefold() in taken else heading
        for column, heading in enumerate(problem.table["columns"])
        if heading not in shown or not problem.is_binary
    }


def _csv_cell(cell: object) -> object:
    return as_cell(printable(cell)) if isinstance(cell, str) and cell else cell
