"""A list of solutions as a table, with a line for each item and a column for each solution.

Lines that are no items, such as the objective, have their names in brackets.
"""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from core.base.decimals import plain
from core.formats.solutions.answer import table_row
from core.formats.solutions.comparison import objective_names, times_taken
from core.formats.tables.cells import Row, text_of
from core.formats.text.names import VariableFinder, written_names
from core.formats.text.source import SourceFile
from core.messages.events import Listed
from core.model.problem import Problem

Entry = tuple[int, str, str]  # a line, the variable's name and its value
TIMES = "taken in"
_SOLUTION = re.compile(r"solution [0-9]+", re.IGNORECASE)
_MOST_TOTALS = 100


def side_by_side(problem: Problem, solutions: Sequence[Listed]) -> Iterator[list[object]]:
    """The header, the objectives, each item that some solution takes, and each row's total."""
    own = [*map(_own_heading, problem.table["columns"])] if problem.table else []
    names, variables = written_names(problem), VariableFinder(problem)

    def about(label: str, cells: Sequence[object]) -> list[object]:
        while variables.find(label := f"({label})") is not None:
            pass
        return [label, "", *[""] * len(own), *cells]

    yield ["item", TIMES, *own, *(f"solution {each.rank}" for each in solutions)]
    for level, name in enumerate(objective_names(problem)[: len(solutions[0].objectives)]):
        yield about(name, [each.objectives[level] for each in solutions])
    yield about("rank proved", ["yes" if each.proved else "no" for each in solutions])
    times, points = times_taken(problem, solutions), np.array([one.solution for one in solutions])
    for at in np.flatnonzero(times).tolist():
        amounts = [plain(value) if value else "" for value in points[:, at].tolist()]
        yield [names[at], int(times[at]), *(table_row(problem, at) if own else ()), *amounts]
    if (rows := problem.own_size[1]) <= _MOST_TOTALS:
        totals = zip(*(problem.check(point).activities for point in points), strict=True)
        yield from map(about, problem.row_names[:rows], totals)


def _own_heading(heading: str) -> str:
    is_ours = heading.casefold() in ("item", "amount", TIMES) or _SOLUTION.fullmatch(heading)
    return f"{heading} (table)" if is_ours else heading


def columns_of(
    source: SourceFile, rows: list[Row], variables: VariableFinder, guard: str = ""
) -> list[list[Entry]] | None:
    """Each solution's entries; None without the header. `guard` keeps a name from being run."""
    for at, header in enumerate(rows[:20]):
        headings = [text_of(cell).casefold() for cell in header.cells]
        columns = [place for place, text in enumerate(headings) if _SOLUTION.fullmatch(text)]
        if "item" in headings and columns:
            columns.sort(key=lambda place: (len(headings[place]), headings[place]))  # by number
            item, body = headings.index("item"), rows[at + 1 :]
            break
    else:
        return None
    found: list[list[Entry]] = [[] for _ in columns]
    for row in body:
        name = text_of(row[item]).removeprefix(guard)
        if re.fullmatch(r"\(.*\)", name) and variables.find(name) is None:
            continue
        for entries, column in zip(found, columns, strict=True):
            if row[column] != "":
                entries.append((row.line, name, text_of(row[column])))
    if not body:
        raise source.error("the file is cut off: there is only a header", header.line)
    return found
