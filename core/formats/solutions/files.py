"""Solution files: MIPLIB's .sol with its dialects, and the chosen items as CSV or .xlsx."""

import csv
import io
import math
import os
from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from core.base.atomic import write_atomically
from core.base.decimals import exact, plain
from core.base.errors import InputError
from core.formats.models.parsed import RANGE_VARIABLE
from core.formats.solutions.answer import own_values, table_row
from core.formats.solutions.dialects import entries
from core.formats.solutions.workbook import as_workbook
from core.formats.tables.amounts import typed_amount
from core.formats.text.names import VariableFinder, as_cell, printable, written_names
from core.formats.text.numbers import NUMBER
from core.formats.text.source import FilePath, SourceFile, listed, quoted
from core.messages.events import Number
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
    values = np.asarray(solution, np.float64)
    suffix = os.path.splitext(path)[1].lower()
    writers = {".csv": _as_csv, ".xlsx": as_workbook}
    data = writers.get(suffix, _as_sol)(problem, values)
    if proof == "highs" and suffix not in writers:
        data += b"# optimal: proof by HiGHS\n"
    try:
        write_atomically(path, data)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from error


def _as_sol(problem: Problem, values: np.ndarray) -> bytes:
    lines = [f"=obj= {problem.check(values).objective}"]
    pairs = zip(written_names(problem), own_values(problem, values).tolist(), strict=True)
    lines += [f"{name} {plain(value)}" for name, value in pairs if value]
    return "".join(f"{line}\n" for line in lines).encode()


def _as_csv(problem: Problem, values: np.ndarray) -> bytes:
    """Beside each item, what it adds to the objective and to each row, then its own cells."""
    text, names = io.StringIO(), written_names(problem)
    writer = csv.writer(text, lineterminator="\n")
    columns = {row: at for at, row in enumerate(_rows_with_a_column(problem))}
    has_rest = len(columns) < problem.m
    header = ["item", "amount", "value", *(problem.row_names[row] for row in columns)]
    header += ["other rows"] * has_rest
    others = _other_columns(problem, header)
    writer.writerow(map(_csv_cell, [*header, *others.values()]))
    for variable, value, gain, adds in _contributions(problem, own_values(problem, values)):
        spread: list[object] = [0] * len(columns)
        rest = []
        for row, amount in adds.items():
            if row in columns:
                spread[columns[row]] = amount
            elif amount:
                rest.append(f"{problem.row_names[row]}: {amount}")
        spread += [_csv_cell(listed(rest, _MOST_COLUMNS))] * has_rest
        cells = table_row(problem, variable) if others else ()
        own = (_csv_cell(cells[column]) for column in others)
        writer.writerow([as_cell(names[variable]), plain(value), gain, *spread, *own])
    # Excel needs the byte-order mark to read accents.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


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
    """The variables' values; 0 for those that the file leaves out. They need not be feasible."""
    source, variables = SourceFile(path), VariableFinder(problem)
    values, seen = np.zeros(problem.n), set[int]()
    for line, name, text in entries(source, problem, variables):
        variable = variables.find(name)
        if variable is None and RANGE_VARIABLE.fullmatch(name) and _has_ranged_rows(problem):
            continue  # It was folded into its row.
        if variable is None:
            raise source.error(f"the problem has no variable {quoted(name)}", line)
        if variable in seen:
            raise source.error(f"{quoted(name)} is given twice", line)
        seen.add(variable)
        with source.blamed(line):
            is_float = problem.continuous[variable] and NUMBER.fullmatch(text)
            value = float(text) if is_float and math.isfinite(float(text)) else typed_amount(text)
        values[variable] = _nearest_allowed(problem, variable, value)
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
