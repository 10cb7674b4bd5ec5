"""One sheet of an .xlsx workbook as rows of cells."""

import datetime
import io
import re
import warnings
import zipfile
from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

from core.base.sizes import MAX_CELLS, MAX_COEFFICIENT, MAX_FILE_BYTES, MAX_VARIABLES
from core.base.words import listed
from core.formats.tables.cells import SAMPLE_ROWS, TOO_MANY, Cell, Formula, Row, filled_rows
from core.formats.tables.headings import folded
from core.formats.tables.repeats import Merge, fill_merged
from core.formats.text.source import TOO_LARGE, FileError, SourceFile, quoted

_NEVER_CALCULATED = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_STRICT = b"purl.oclc.org/ooxml/spreadsheetml"
# From a row's first number to its end. The `v` of a text cell is only an index.
_ROW_OF_NUMBERS = re.compile(rb'(?<!t="s")><v>.*?</row>', re.DOTALL)
_WIDEST_GAP = 26  # columns; a longer run of empty ones is cut to this

Promise = Callable[[list[Row]], int]  # how much a sheet's first rows look like the wanted table


class _Zero(str):
    """A formula whose stored result is 0."""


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
            if kind := _other_kind(archive):
                raise source.error(f"this is {kind}; save it as .xlsx or CSV")
            return _Workbook(source, archive).sheet(wanted, promise)
    except (FileError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no one error for a damaged workbook.
        raise source.error(f"this is not a readable .xlsx workbook: {error}") from None


def _other_kind(archive: zipfile.ZipFile) -> str:
    """What a zip file is, if not a workbook that can be read."""
    names = archive.namelist()
    if "mimetype" in names and b"opendocument" in archive.read("mimetype"):
        return "an OpenDocument file (.ods)"
    if "xl/workbook.bin" in names:
        return "a binary Excel workbook (.xlsb)"
    if any(name.endswith(".iwa") for name in names):
        return "an Apple Numbers file"
    if "[Content_Types].xml" not in names or "word/document.xml" in names:
        return "a zip file that is no workbook, so the table must be taken out"
    if "xl/workbook.xml" in names and _STRICT in archive.read("xl/workbook.xml"):
        return "a Strict Open XML workbook, not an ordinary Excel workbook"
    return ""


class _Workbook:
    def __init__(self, source: SourceFile, archive: zipfile.ZipFile) -> None:
        import openpyxl

        self._source, self._archive = source, archive
        parts = [name for name in archive.namelist() if re.fullmatch(r"xl/worksheets/[^/]+", name)]
        if len(parts) == 1:  # Merely opening a workbook reads all its text.
            self._require_few_rows(parts[0])
        book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True)
        self._sheets, self._has_results = book.worksheets, False
        if not self._sheets:
            raise source.error("the workbook has no sheet of cells")
        self._visible = [s for s in self._sheets if s.sheet_state == "visible"] or self._sheets

    def sheet(self, wanted: str | int | None, promise: Promise) -> Sheet:
        sheet = self._likeliest(promise) if wanted is None else self._find(wanted)
        if len(self._sheets) > 1:
            self._require_few_rows(sheet._worksheet_path)
        return Sheet(self._rows(sheet), tuple(each.title for each in self._visible))

    def _require_few_rows(self, part: str) -> None:
        """Counting takes seconds, where parsing so many takes minutes."""
        xml = self._archive.read(part)
        if xml.count(b"</row>") > MAX_VARIABLES:
            rows = _ROW_OF_NUMBERS.finditer(xml, 0, xml.rindex(b"</row>") + len(b"</row>"))
            if sum(1 for _ in rows) > MAX_VARIABLES:
                raise self._source.error(TOO_MANY)

    def _likeliest(self, promise: Promise) -> Any:
        if len(self._sheets) == 1:
            return self._sheets[0]
        sheet = max(self._visible, key=lambda each: promise(self._rows(each, SAMPLE_ROWS)))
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

    def _rows(self, sheet: Any, most: int | None = None) -> list[Row]:
        """The first `most` rows as they stand, or all of them with their merged cells filled."""
        with self._archive.open(sheet._worksheet_path) as xml:
            parser = _parser(xml, sheet)
            stored = list(islice(self._stored(parser), most))
        place = _places({column for _, cells in stored for column in cells})
        if len(stored) * max(place.values(), default=0) > MAX_CELLS and most is None:
            raise self._source.error(TOO_MANY)
        rows = filled_rows(self._source, ((line, _dense(cells, place)) for line, cells in stored))
        self._mark_uncalculated(rows)
        if most is None:
            fill_merged(self._source, rows, _merges(parser, place))
            styles = parser.row_dimensions.values()
            if hidden := sum(style.get("hidden") in ("1", "true") for style in styles):
                self._source.note(f"hidden or filtered rows are read like the others: {hidden:,}")
        return rows

    def _stored(self, parser: Any) -> Iterator[tuple[int, dict[int, Cell]]]:
        """Only the cells that hold something, by column. Formats alone can fill a whole sheet."""
        self._has_results = False
        for line, cells in parser.parse():
            held: dict[int, Cell] = {}
            for cell in cells:
                value = cell_of(cell["value"], digits=15)
                if "formula" in cell:
                    if value == 0:
                        value = _Zero(cell["formula"])
                    elif cell["value"] is None and cell["data_type"] != "str":
                        value = Formula(cell["formula"])
                    else:
                        self._has_results = True
                if value != "":
                    held[cell["column"]] = value
            if held:
                yield line, held

    def _mark_uncalculated(self, rows: list[Row]) -> None:
        """Programs that write formulas without working them out store 0 as each one's result."""
        is_real = self._has_results and not self._was_never_calculated()
        for row in rows:
            for column, cell in enumerate(row.cells):
                if isinstance(cell, _Zero):
                    row.cells[column] = 0.0 if is_real else Formula(cell)

    def _was_never_calculated(self) -> bool:
        parts = (name for name in self._archive.namelist() if name.endswith("workbook.xml"))
        return any(_NEVER_CALCULATED.search(self._archive.read(name)) for name in parts)


def _parser(xml: Any, sheet: Any) -> Any:
    """openpyxl's public readers pad each row to its last format, and tell nothing of merges."""
    from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

    book = sheet.parent
    parser = WorkSheetParser(
        xml, sheet._shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats
    )
    result_of = parser.parse_cell

    def with_formula(element: Any) -> Any:
        cell = result_of(element)
        if element.find(FORMULA_TAG) is not None:
            formula = parser.parse_formula(element)
            cell["formula"] = getattr(formula, "text", formula)
        return cell

    parser.parse_cell = with_formula
    return parser


def _places(columns: set[int]) -> dict[int, int]:
    """Where each of the sheet's columns stands in a row, so that a far cell costs little."""
    place, last = dict[int, int](), 0
    for column in sorted(columns):
        place[column] = place.get(last, -1) + min(column - last, _WIDEST_GAP + 1)
        last = column
    return place


def _dense(held: dict[int, Cell], place: dict[int, int]) -> list[Cell]:
    cells: list[Cell] = [""] * (place[max(held)] + 1)
    for column, cell in held.items():
        cells[place[column]] = cell
    return cells


def _merges(parser: Any, place: dict[int, int]) -> list[Merge]:
    columns, merges = sorted(place), []
    for area in parser.merged_cells.mergeCell if parser.merged_cells else ():
        if area.min_col in place:
            last = columns[bisect_right(columns, area.max_col) - 1]
            covered = range(place[area.min_col], place[last] + 1)
            merges.append(Merge(area.coord, area.min_row, area.max_row, covered))
    return merges


def cell_of(value: object, digits: int = 17) -> Cell:
    """A spreadsheet shows 15 digits; the rest is binary noise."""
    if isinstance(value, float):
        return float(f"{value:.{digits}g}")
    if type(value) is int and abs(value) <= MAX_COEFFICIENT:
        return float(value)
    if isinstance(value, datetime.datetime):
        return str(value).removesuffix(" 00:00:00")
    return "" if value is None else str(value).strip()
