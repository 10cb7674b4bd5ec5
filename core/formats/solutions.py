"""Solution files: MIPLIB's .sol with its dialects, and a CSV list of the chosen items."""

import csv
import io
import json
import os
import re
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from core.atomic import write_atomically
from core.decimals import exact, plain
from core.errors import InputError
from core.formats.amounts import amount
from core.formats.cells import read_rows
from core.formats.names import Variables, as_cell, printable, written_names
from core.formats.numbers import NUMBER
from core.formats.source import FilePath, Source, quoted
from core.formats.table import text_of
from core.problem import Problem

# Solvers that work in floating point write 0.9999999997 for 1.
WHOLE_WITHIN = 1e-6
_CSV_HEADER = re.compile(r'\s*"?item"?[,;\t]"?amount', re.IGNORECASE)
# The lines that MIPLIB, SCIP, Gurobi, CBC and HiGHS put above the values.
_OBJECTIVE = re.compile(r"=obj=|#? ?objective\b|.* - objective value", re.IGNORECASE)
_REMARK = re.compile(r"#|//|solution status:|model status$|optimal$|feasible$", re.IGNORECASE)

Entry = tuple[int, str, str]  # a line, the variable's name and its value


def write_solution(path: FilePath, problem: Problem, solution: ArrayLike) -> None:
    """As the chosen items if `path` ends in .csv, else in MIPLIB's form."""
    values = np.asarray(solution, np.float64)
    is_csv = os.fspath(path).lower().endswith(".csv")
    data = _as_csv(problem, values) if is_csv else _as_sol(problem, values)
    try:
        write_atomically(path, data)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from error


def _as_sol(problem: Problem, values: np.ndarray) -> bytes:
    lines = [f"=obj= {problem.check(values).objective}"]
    pairs = zip(written_names(problem), values.tolist(), strict=True)
    lines += [f"{name} {plain(value)}" for name, value in pairs if value]
    return "".join(f"{line}\n" for line in lines).encode()


def _as_csv(problem: Problem, values: np.ndarray) -> bytes:
    """Beside each item, what it adds to the objective and to each row."""
    text, names = io.StringIO(), written_names(problem)
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(
        ["item", "amount", "value", *(as_cell(printable(n)) for n in problem.row_names)]
    )
    for variable in np.flatnonzero(values).tolist():
        value = float(values[variable])
        rates = [problem.objective[variable], *problem.matrix[:, variable]]
        tables = [problem.objective_tables.get(variable, {})]
        tables += [problem.row_tables.get((row, variable), {}) for row in range(problem.m)]
        adds = [
            plain(exact(rate) * exact(value) + exact(table.get(value, 0)))
            for rate, table in zip(rates, tables, strict=True)
        ]
        writer.writerow([as_cell(names[variable]), plain(value), *adds])
    # Excel needs the byte-order mark to read accents.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def read_solution(path: FilePath, problem: Problem) -> np.ndarray:
    """The variables' values; 0 for those that the file leaves out. They need not be feasible."""
    source, variables = Source(path), Variables(problem)
    values, seen = np.zeros(problem.n), set[int]()
    for line, name, text in _entries(source, problem, variables):
        variable = variables.find(name)
        if variable is None:
            raise source.error(f"the problem has no variable {quoted(name)}", line)
        if variable in seen:
            raise source.error(f"{quoted(name)} is given twice", line)
        seen.add(variable)
        with source.blamed(line):
            value = amount(text.replace(",", "."), ".")
        allowed = problem.values.get(variable, np.rint([value]))
        nearest = allowed[np.abs(allowed - value).argmin()]
        values[variable] = nearest if abs(nearest - value) <= WHOLE_WITHIN else value
    return values


def _entries(source: Source, problem: Problem, variables: Variables) -> Iterator[Entry]:
    if _CSV_HEADER.match(source.text):
        return ((row.line, text_of(row[0]), text_of(row[1])) for row in read_rows(source)[1:])
    if source.text.lstrip().startswith('{"'):
        return _in_file_order(source, problem, _from_json(source))
    words = source.text.replace(",", " ").split()
    is_named = len(source.lines[0].split()) == 2 and variables.find(words[0]) is not None
    if not is_named and all(map(NUMBER.fullmatch, words)):
        return _in_file_order(source, problem, words)
    return _named_values(source, variables)


def _from_json(source: Source) -> list[str]:
    try:
        return [str(value) for value in json.loads(source.text)["solution"]]
    except (ValueError, KeyError, TypeError, RecursionError):
        raise source.error('this is not the JSON of a result with a "solution"', 1) from None


def _in_file_order(source: Source, problem: Problem, words: list[str]) -> Iterator[Entry]:
    if len(words) != problem.n:
        raise source.error(f"there are {len(words):,} values for {problem.n:,} variables", 1)
    return ((1, name, word) for name, word in zip(written_names(problem), words, strict=True))


def _named_values(source: Source, variables: Variables) -> Iterator[Entry]:
    has_solution = is_cbc = False
    for number, whole_line in enumerate(source.lines, 1):
        line = re.sub(r"\s*\(obj:[^)]*\)$", "", whole_line.strip())
        words = line.split()
        name = " ".join(words[:-1])
        if is_cbc and len(words) >= 4:
            yield number, words[-3], words[-2]
        elif words[1:] and variables.find(name) is not None:
            has_solution = True
            yield number, name, words[-1]
        elif line.startswith("# Rows"):
            break  # HiGHS goes on with the rows' values.
        elif line.lower().startswith(("=infeas=", "no solution")):
            raise source.error("the file says that there is no solution", number)
        elif _OBJECTIVE.match(line):
            has_solution, is_cbc = True, " - objective value" in line
        elif words and not _REMARK.match(line):
            if not NUMBER.fullmatch(words[-1]) or not name:
                raise source.error(f"expected a name and a value, not {quoted(line)}", number)
            yield number, name, words[-1]
    if not has_solution:
        raise source.error("there is no solution in the file", 1)
