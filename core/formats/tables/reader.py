"""Item tables from text files, workbooks and DataFrames."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

from core.base.errors import InputError
from core.formats.tables.cells import Cell, Row, delimiter_of, filled_rows, read_rows
from core.formats.tables.grid import Grid, find_grid, promise
from core.formats.tables.items import problem_of
from core.formats.tables.options import TableOptions
from core.formats.tables.table import Table
from core.formats.tables.workbook import cell_of, is_workbook, read_sheet
from core.formats.text.source import Origin, SourceFile
from core.model.problem import Problem


def read_table(source: SourceFile, options: TableOptions | None = None) -> list[Problem]:
    options = options or TableOptions()
    asked = options.about_columns
    if is_workbook(source):
        sheet = read_sheet(source, options.sheet, partial(promise, asked=asked))
        grid = replace(find_grid(source, sheet.rows, asked), is_typed=True, sheets=sheet.names)
    elif options.sheet is not None:
        raise source.error("--sheet is for workbooks, and this is a text file")
    else:
        mark = "," if delimiter_of(source) == ";" else "."
        grid = replace(find_grid(source, read_rows(source), asked), usual_mark=mark)
    return [problem_of(Table(source, grid), options)]


def frame_problem(source: Origin, frame: Any, options: TableOptions) -> Problem:
    """The index names the items, unless it only counts them."""
    if not all(hasattr(frame, name) for name in ("columns", "index", "isna")):
        raise InputError(f"expected a pandas DataFrame, not {type(frame).__name__}")
    header: list[Cell] = [_label(name) for name in frame.columns]
    columns = [_frame_cells(frame.iloc[:, at]) for at in range(len(header))]
    is_numbered = frame.index.dtype.kind in "iu" and frame.index.name is None
    has_text = any(dtype.kind == "O" for dtype in frame.dtypes)
    if not is_numbered or not (has_text or list(frame.index) == list(range(len(frame)))):
        names = [name for name in frame.index.names if name is not None]
        header.insert(0, _label(tuple(names)) or "index")
        columns.insert(0, [_label(name) for name in frame.index])
        if names and header[0] in header[1:]:
            del header[0], columns[0]
    rows = filled_rows(source, enumerate(map(list, zip(*columns, strict=True)), 1))
    grid = Grid(
        Row(0, header), rows, unit="row", is_typed=True, has_index=len(header) > len(frame.columns)
    )
    return problem_of(Table(source, grid), options)


def _label(name: object) -> str:
    return " ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name)


def _frame_cells(series: Any) -> list[Cell]:
    # A float32 0.1 stands for one tenth too, which widening it would lose.
    is_narrow = series.dtype.kind == "f" and series.dtype.itemsize < 8
    cells: list[Cell] = []
    for value, is_missing in zip(series.array, series.isna(), strict=True):
        if not is_missing and hasattr(value, "item") and not hasattr(value, "year"):
            value = float(str(value)) if is_narrow else value.item()
        is_infinite = isinstance(value, float) and math.isinf(value)
        cells.append("" if is_missing else str(value) if is_infinite else cell_of(value))
    return cells
