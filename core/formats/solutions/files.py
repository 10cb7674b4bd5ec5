"""Solution files: MIPLIB's .sol with its dialects, and the chosen items as CSV or .xlsx."""

import csv
import io
import math
import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cache, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from core.base.atomic import write_atomically
from core.base.decimals import exact, plain
from core.base.errors import InputError
from core.formats.models.parsed import RANGE_VARIABLE
from core.formats.solutions.answer import own_values, table_row
from core.formats.solutions.dialects import solutions_in
from core.formats.solutions.side_by_side import side_by_side
from core.formats.solutions.workbook import as_workbook
from core.formats.tables.amounts import typed_amount
from core.formats.text.names import VariableFinder, as_cell, printable, written_names
from core.formats.text.numbers import NUMBER
from core.formats.text.source import FilePath, SourceFile, listed, quoted
from core.messages.events import Listed, Number
from core.messages.result import Result
from core.model.conditions import with_helpers_set
from core.model.problem import Problem
from core.model.tolerance import RELATIVE

# Solvers that work in floating point write 0.9999999997 for 1.
WHOLE_WITHIN = 1e-6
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
            data = "".join(
                f"{line}\n" for line in _sol_lines(problem, best, listed, proof)
            ).encode()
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
        for at in np.flatnonzero(own_values(problem, values)).tolist():
            yield f"{names[at]} {plain(float(values[at]))}"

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
    has_rest = len(columns) < problem.m
    header = ["item", "amount", "value", *(problem.row_names[row] for row in columns)]
    header += ["other rows"] * has_rest
    others = _other_columns(problem, header)
    yield [*header, *others.values()]
    for variable, value, gain, adds in _contributions(problem, own_values(problem, values)):
        spread: list[object] = [0] * len(columns)
        rest = []
        for row, amount in adds.items():
            if row in columns:
                spread[columns[row]] = amount
            elif amount:
                rest.append(f"{problem.row_names[row]}: {amount}")
        spread += [listed(rest, _MOST_COLUMNS)] * has_rest
        cells = table_row(problem, variable) if others else ()
        yield [names[variable], plain(value), gain, *spread, *(cells[column] for column in others)]


def _rows_with_a_column(problem: Problem) -> list[int]:
    """Among many rows, those with few items would fill the file with zeros."""
    is_kept = (10 * problem.rows.lengths >= problem.n) | (problem.m <= _MOST_COLUMNS)
    is_kept[: problem.table["limits"] if problem.table else 0] = True
    return list(np.flatnonzero(is_kept).tolist())


def _contributions(
    problem: Problem, values: np.ndarray
) -> Iterator[tuple[int, float, Number, dict[int, Number]]]:
    """Each variable that is not 0, its value, and what it adds to the objective and its rows."""
    by_variable, tabled = problem.rows.transposed, defaultdict[int, list[int]](list)
    for row, variable in problem.row_tables:
        tabled[variable].append(row)
    for variable in np.flatnonzero(values).tolist():
        value = float(values[variable])
        rows, rates = (part.tolist() for part in by_variable.row(variable))
        all_rates = dict.fromkeys(tabled[variable], 0.0) | dict(zip(rows, rates, strict=True))
        adds = {
            row: _added(rate, value, problem.row_tables.get((row, variable), {}))
            for row, rate in all_rates.items()
        }
        table = problem.objective_tables.get(variable, {})
        yield variable, value, _added(problem.objective[variable], value, table), adds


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


def read_solution(path: FilePath, problem: Problem) -> np.ndarray:
    """The variables' values; 0 for those that the file leaves out. They need not be feasible.

    Of a list, the first.
    """
    return next(read_solutions(path, problem))


def read_solutions(path: FilePath, problem: Problem) -> Iterator[np.ndarray]:
    """Each solution of the file, as `read_solution` gives one."""
    source, variables = SourceFile(path), VariableFinder(problem)
    # A list has the same few names and values again and again.
    find, value_of = cache(variables.find), cache(partial(_value, problem))
    for entries in solutions_in(source, problem, variables):
        values, seen = np.zeros(problem.n), set[int]()
        for line, name, text in entries:
            variable = find(name)
            if variable is None and RANGE_VARIABLE.fullmatch(name) and _has_ranged_rows(problem):
                continue  # It was folded into its row.
            if variable is None:
                raise source.error(f"the problem has no variable {quoted(name)}", line)
            if variable in seen:
                raise source.error(f"{quoted(name)} is given twice", line)
            seen.add(variable)
            with source.blamed(line):
                values[variable] = value_of(variable, text)
        yield _completed(problem, values)


def _value(problem: Problem, variable: int, text: str) -> float:
    is_float = problem.continuous[variable] and NUMBER.fullmatch(text)
    value = float(text) if is_float and math.isfinite(float(text)) else typed_amount(text)
    return _nearest_allowed(problem, variable, value)


def _completed(problem: Problem, values: np.ndarray) -> np.ndarray:
    bounded = np.clip(values, problem.lower, problem.upper)
    is_near = np.abs(bounded - values) <= WHOLE_WITHIN * np.maximum(np.abs(values), 1)
    values = np.where(problem.continuous & is_near, bounded, values)
    return with_helpers_set(problem, values) if problem.helpers else values


def rounding_of(problem: Problem, values: np.ndarray) -> float:
    """The share by which continuous values may be off, if they were written with few digits.

    Fractions that all have under six digits are taken to be meant as they stand.
    """
    fractions = values[problem.continuous & (values != np.rint(values))].tolist()
    digits = max((len(Decimal(repr(value)).as_tuple().digits) for value in fractions), default=0)
    return max(float(f"5e-{digits}"), RELATIVE) if digits >= 6 else RELATIVE


def _nearest_allowed(problem: Problem, variable: int, value: float) -> float:
    if problem.continuous[variable]:
        return value
    allowed = problem.values.get(variable, np.rint([value]))
    nearest = float(allowed[np.abs(allowed - value).argmin()])
    return nearest if abs(nearest - value) <= WHOLE_WITHIN else value


def _has_ranged_rows(problem: Problem) -> bool:
    return bool((np.isfinite(problem.row_lower) & np.isfinite(problem.row_upper)).any())
