"""CSV, TSV and .xlsx files as rows of cells."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from core.base.decimals import plain
from core.base.sizes import MAX_CELLS, MAX_FILE_BYTES, MAX_VARIABLES
from core.formats.text.source import TOO_LARGE, FileError, SourceFile

Cell = str | float
_SAMPLE_LINES = 200


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[Cell]
    is_aligned: bool = True  # whether each cell stands in its column

    def __getitem__(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]


def text_of(cell: Cell) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else str(plain(cell))


def is_workbook(source: SourceFile) -> bool:
    return source.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def delimiter_of(source: SourceFile) -> str:
    """A comma comes last, since it may be a decimal mark. A space stands for any white space."""
    if declared := re.match(r'"?sep=([^"\n])', source.text, re.IGNORECASE):
        return declared[1]
    sample = [
        line[:2000] for line in source.lines[:_SAMPLE_LINES] if line.strip() and line[0] != "#"
    ]
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in sample]
    for delimiter in ";\t|,":
        if 2 * sum(delimiter in line.strip() for line in unquoted) > len(unquoted):
            return delimiter
    return next((mark for mark in ";\t," if any(mark in line for line in unquoted[-1:])), " ")


def read_rows(source: SourceFile, most: int | None = None) -> list[Row]:
    """The rows that are not blank, or the first `most` of them."""
    rows: list[Row] = []
    size = 0
    for line, cells in _sheet(source) if is_workbook(source) else _text_rows(source):
        size += len(cells)
        if size > MAX_CELLS or line > 2 * MAX_VARIABLES:
            limits = f"{MAX_VARIABLES:,} items and {MAX_CELLS:,} cells"
            raise source.error(f"the table is too large; the limits are {limits}", line)
        if cells.count("") < len(cells):
            rows.append(Row(line, cells))
        if len(rows) == most:
            break
    return rows


def _text_rows(source: SourceFile) -> Iterator[tuple[int, list[Cell]]]:
    delimiter = delimiter_of(source)
    lines: Iterable[str] = (
        (line.strip().replace("\t", " ") if delimiter == " " else line) + "\n"
        for line in source.lines
    )
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num == len(source.lines) > line and cells and cells[-1].endswith("\n"):
                raise source.error("a quote is opened and never closed", line)
            yield line, [cell.strip() for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        raise source.error(f"the table cannot be read: {error}", line) from None


def _sheet(source: SourceFile) -> Iterator[tuple[int, list[Cell]]]:
    if not source.data.startswith(b"PK"):
        raise source.error("this is an old or encrypted Excel file; save it as .xlsx or CSV")
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_FILE_BYTES:
                raise source.error(f"the file is too large unpacked; {TOO_LARGE}")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)
            yield from _first_sheet_with_numbers(source, book.worksheets)
    except FileError:
        raise
    except Exception as error:  # openpyxl has no one error for a damaged workbook.
        raise source.error(f"this is not a readable .xlsx workbook: {error}") from None


def _first_sheet_with_numbers(
    source: SourceFile, sheets: list[Any]
) -> Iterator[tuple[int, list[Cell]]]:
    for sheet in sheets:
        sheet.reset_dimensions()  # Some writers state them wrongly.
        top = sheet.iter_rows(max_row=_SAMPLE_LINES, values_only=True)
        filled = [[value for value in row if value is not None] for row in top]
        if (
            sum(len(row) > 1 and any(map(_has_digits, row)) for row in filled)
            or sheet is sheets[-1]
        ):
            if len(sheets) > 1:
                source.note(f"the workbook has {len(sheets)} sheets; took {sheet.title!r}")
            for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
                # Formatting alone can stretch a row over all 16,384 columns.
                is_blank = values.count(None) == len(values)
                yield line, [] if is_blank else ["" if v is None else _cell(v) for v in values]
            return


def _has_digits(value: object) -> bool:
    return any(map(str.isdigit, str(value)))


def _cell(value: object) -> Cell:
    if isinstance(value, float):
        return float(f"{value:.15g}")  # What the spreadsheet shows; the rest is binary noise.
    return str(value).strip()
