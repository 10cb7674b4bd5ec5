"""A solution as an .xlsx workbook, in which text is never taken for a formula or a number."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from core.base.words import listed
from core.formats.solutions.answer import answer, taken
from core.formats.solutions.comparison import change_words, changes, objective_names
from core.formats.solutions.side_by_side import side_by_side
from core.formats.text.names import written_names
from core.messages.events import Listed
from core.model.problem import Problem

SOLUTION_SHEET, LIST_SHEET = "Solution", "Alternatives"
_WIDEST = 50
_MOST_CHANGES = 100  # in one cell


def as_workbook(problem: Problem, values: np.ndarray, solutions: Sequence[Listed]) -> bytes:
    """Two sheets for people, and one for `read_solution`. A list adds two before them."""
    import openpyxl

    found, names = answer(problem, values), written_names(problem)
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    if solutions:
        header, *rows = side_by_side(problem, solutions)
        _fill(book.create_sheet(LIST_SHEET), header, (map(_whole_cell, row) for row in rows), "B2")
        header = ["solution", *objective_names(problem), "rank proved", "against the best"]
        _fill(book.create_sheet("Changes"), header, _changes(problem, solutions))
    _fill(book.create_sheet("Chosen"), found.columns, found.rows)
    goal = f"{'maximise' if problem.maximise else 'minimise'} {found.objective_name}"
    _fill(
        book.create_sheet("Totals"),
        ["requirement", "total", "at least", "at most", "slack"],
        [
            (goal, found.objective),
            *((t.name, t.total, t.lower, t.upper, t.slack) for t in found.totals),
        ],
    )
    amounts = [(names[at], _whole_cell(value)) for at, value in taken(problem, values).items()]
    _fill(book.create_sheet(SOLUTION_SHEET), ["item", "amount"], amounts)
    book.save(data)
    return data.getvalue()


def _changes(problem: Problem, solutions: Sequence[Listed]) -> Iterator[list[object]]:
    for each in solutions:
        found = changes(problem, solutions[0].solution, each.solution)
        words = listed([change_words(problem, change) for change in found], _MOST_CHANGES)
        unknown = [""] * (len(problem.then) + 1 - len(each.objectives))
        yield [each.rank, *each.objectives, *unknown, "yes" if each.proved else "no", words]


def _whole_cell(cell: object) -> object:
    """openpyxl writes 16 digits, so a number that needs 17 goes as text."""
    return cell if isinstance(cell, str) or float(f"{cell:.16g}") == cell else repr(cell)


def _without_controls(text: str) -> str:
    """XML cannot hold them."""
    return re.sub(r"[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", lambda c: ascii(c[0])[1:-1], text)


def _fill(
    sheet: Any, header: Sequence[object], rows: Iterable[Iterable[object]], corner: str = "A2"
) -> None:
    """What is above or left of `corner` stays in view."""
    from openpyxl.styles import Font

    widths, bold = dict[int, int](), Font(bold=True)
    for line, row in enumerate([header, *rows], 1):
        for column, value in enumerate(row, 1):
            if isinstance(value, str) and value:
                cell = sheet.cell(line, column, _without_controls(value))
                cell.data_type, cell.number_format = "s", "@"
            elif value != "":
                sheet.cell(line, column, value)
            if line <= 200:
                widths[column] = max(widths.get(column, 0), len(str(value or "")))
    for cell in sheet[1]:
        cell.font = bold
        sheet.column_dimensions[cell.column_letter].width = min(widths[cell.column], _WIDEST) + 3
    sheet.freeze_panes = corner
