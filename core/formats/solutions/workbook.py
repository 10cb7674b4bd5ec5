"""A solution as an .xlsx workbook, in which text is never taken for a formula or a number."""

import io
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from core.base.decimals import plain
from core.formats.solutions.answer import answer, own_values
from core.formats.text.names import written_names
from core.model.problem import Problem

SOLUTION_SHEET = "Solution"
_WIDEST = 50


def as_workbook(problem: Problem, values: np.ndarray) -> bytes:
    """Two sheets for people, and one for `read_solution`."""
    import openpyxl

    found, names = answer(problem, values), written_names(problem)
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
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
    own = own_values(problem, values)
    taken = [(names[at], _whole_cell(float(own[at]))) for at in np.flatnonzero(own).tolist()]
    _fill(book.create_sheet(SOLUTION_SHEET), ["item", "amount"], taken)
    book.save(data)
    return data.getvalue()


def _whole_cell(value: float) -> str | float:
    """openpyxl writes 16 digits, so a number that needs 17 goes as text."""
    return plain(value) if float(f"{value:.16g}") == value else repr(value)


def _without_controls(text: str) -> str:
    """XML cannot hold them."""
    return re.sub(r"[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", lambda c: ascii(c[0])[1:-1], text)


def _fill(sheet: Any, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    from openpyxl.styles import Font

    for line, row in enumerate([header, *rows], 1):
        for column, value in enumerate(row, 1):
            if isinstance(value, str) and value:
                cell = sheet.cell(line, column, _without_controls(value))
                cell.data_type, cell.number_format = "s", "@"
            elif value != "":
                sheet.cell(line, column, value)
    for cells in sheet.iter_cols(max_row=min(sheet.max_row, 200)):
        cells[0].font = Font(bold=True)
        width = max(len(str(cell.value or "")) for cell in cells)
        sheet.column_dimensions[cells[0].column_letter].width = min(width, _WIDEST) + 3
    sheet.freeze_panes = "A2"
