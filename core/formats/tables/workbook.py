"""One sheet of an .xlsx workbook as rows of cells."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import repeat
from typing import Any

from core.base.sizes import MAX_COEFFICIENT, MAX_FILE_BYTES
from core.formats.tables.cells import SAMPLE_ROWS, Cell, Formula, Row, filled_rows
from core.formats.tables.headings import folded
from core.formats.text.source import TOO_LARGE, FileError, SourceFile, listed, quoted

_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row [^<>]*?hidden="(?:1|true)"')
_MERGED_DOWN = re.compile(rb'mergeCell ref="([A-Z]{1,3})([0-9]{1,7}):\1([0-9]{1,7})"')
_NEVER_CALCULATED = re.compile(rb'fullCalcOnLoad="(?:1|true)"')

Promise = Callable[[list[Row]], int]  # how much a sheet's first rows look like the wanted table


@dataclass(frozen=True)
class Sheet:
    rows: list[Row]
    names: tuple[str, ...]  # of the workbook's visible sheets


def is_workbook(source: SourceFile) -> bool:
    return source.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_sheet(source: SourceFile, wanted: str | int | None, promise: Promise) -> Sheet:
    """The sheet of that name or number, or else the first visible one of most promise."""
    if not source.data.startswith(b"PK"):
        raise source.error("this is an old or encrypted Excel file; save it as .xlsx or CSV")
    try:
        with (
            zipfile.ZipFile(io.BytesIO(source.data)) as archive,
            warnings.catch_warnings(action="ignore"),
        ):
            if sum(member.file_size for member in archive.infolist()) > MAX_FILE_BYTES:
                raise source.error(f"the file is too large unpacked; {TOO_LARGE}")
            return _Workbook(source, archive).sheet(wanted, promise)
    except (FileError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no one error for a damaged workbook.
        raise source.error(f"this is not a readable .xlsx workbook: {error}") from None


class _Workbook:
    def __init__(self, source: SourceFile, archive: zipfile.ZipFile) -> None:
        self._source, self._archive = source, archive
        self._sheets = self._load(results=True).worksheets
        self._visible = [s for s in self._sheets if s.sheet_state == "visible"] or self._sheets

    def sheet(self, wanted: str | int | None, promise: Promise) -> Sheet:
        sheet = self._likeliest(promise) if wanted is None else self._find(wanted)
        # openpyxl's streaming reader tells nothing of hidden rows and merged cells.
        xml = self._archive.read(sheet._worksheet_path)
        rows = self._rows(sheet, has_formulas=bool(_FORMULA.search(xml)))
        _fill_merged_labels(rows, xml)
        if hidden := len(_HIDDEN_ROW.findall(xml)):
            self._source.note(f"hidden or filtered rows are read like the others: {hidden:,}")
        return Sheet(rows, tuple(each.title for each in self._visible))

    def _load(self, results: bool) -> Any:
        import openpyxl

        data = io.BytesIO(self._source.data)
        return openpyxl.load_workbook(data, read_only=True, data_only=results)

    def _likeliest(self, promise: Promise) -> Any:
        if len(self._sheets) == 1:
            return self._sheets[0]
        sheet = max(self._visible, key=lambda each: promise(self._rows(each, True, SAMPLE_ROWS)))
        others = [
            quoted(other.title) + ("" if other in self._visible else " (hidden)")
            for other in self._sheets
            if other is not sheet
        ]
        self._source.note(
            f"the workbook has {len(self._sheets)} sheets; took {quoted(sheet.title)}, "
            f"not {listed(others)}; --sheet picks another"
        )
        return sheet

    def _find(self, wanted: str | int) -> Any:
        """Numbers count the tabs that a user sees. A name that is a number comes first."""
        text = folded(str(wanted))
        numbered = [sheet for number, sheet in enumerate(self._visible, 1) if str(number) == text]
        named = [sheet for sheet in self._sheets if folded(sheet.title) == text]
        if found := numbered + named if isinstance(wanted, int) else named + numbered:
            if found[0].title != wanted:
                self._source.note(f"took the sheet {quoted(found[0].title)}")
            return found[0]
        names = [f"{number} {quoted(sheet.title)}" for number, sheet in enumerate(self._visible, 1)]
        cause = f"there is no sheet {quoted(str(wanted))}; the sheets are {listed(names, 30)}"
        raise self._source.error(cause)

    def _rows(self, sheet: Any, has_formulas: bool, most: int | None = None) -> list[Row]:
        written = self._load(results=False)[sheet.title] if has_formulas else None
        zeros: list[tuple[list[Cell], int, Formula]] = []
        has_results = False

        def lines() -> Iterator[tuple[int, list[Cell]]]:
            nonlocal has_results
            pairs = zip(_cells(sheet), _cells(written) if written else repeat(()), strict=False)
            for line, (stored, typed) in enumerate(pairs, 1):
                cells = [cell_of(cell.value, digits=15) for cell in stored]
                for column in (at for at, cell in enumerate(typed) if cell.data_type == "f"):
                    formula = Formula(getattr(typed[column].value, "text", typed[column].value))
                    if cells[column] == 0:
                        zeros.append((cells, column, formula))
                    elif stored[column].value is None and stored[column].data_type != "str":
                        cells[column] = formula
                    else:
                        has_results = True
                while cells and cells[-1] == "":  # Formatting can stretch a row far to the right.
                    cells.pop()
                yield line, cells

        rows = filled_rows(self._source, lines(), most)
        # Programs that write formulas without working them out store 0 as each one's result.
        if zeros and (not has_results or self._was_never_calculated()):
            for cells, column, formula in zeros:
                cells[column] = formula
        return rows

    def _was_never_calculated(self) -> bool:
        parts = (name for name in self._archive.namelist() if name.endswith("workbook.xml"))
        return any(_NEVER_CALCULATED.search(self._archive.read(name)) for name in parts)


def _cells(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # Some writers state them wrongly.
    return sheet.iter_rows()


def _fill_merged_labels(rows: list[Row], xml: bytes) -> None:
    """A team's name merged down its players belongs to each. A merged number might be shared."""
    from openpyxl.utils import column_index_from_string

    by_line = {row.line: row.cells for row in rows}
    for letters, first, last in _MERGED_DOWN.findall(xml):
        column, top = column_index_from_string(letters.decode()) - 1, by_line.get(int(first), [])
        if column < len(top) and type(top[column]) is str:
            for line in range(int(first) + 1, min(int(last), rows[-1].line) + 1):
                cells = by_line.get(line, [])
                if any(isinstance(cell, float) for cell in cells):
                    cells += [""] * (column + 1 - len(cells))
                    cells[column] = top[column]


def cell_of(value: object, digits: int = 17) -> Cell:
    """A spreadsheet shows 15 digits; the rest is binary noise."""
    if isinstance(value, float):
        return float(f"{value:.{digits}g}")
    if type(value) is int and abs(value) <= MAX_COEFFICIENT:
        return float(value)
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return "" if value is None else str(value).strip()
