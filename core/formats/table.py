"""The parts of an item table: its header, its items and the rows that are not items."""

import math
import re
import unicodedata
from collections import Counter
from itertools import pairwise

from core.decimals import plain
from core.errors import InputError
from core.formats.amounts import amount, decimal_mark, is_amount
from core.formats.cells import Cell, Row, delimiter_of, is_workbook, read_rows
from core.formats.source import Source, quoted

VALUE_WORDS = ("value", "profit", "benefit", "benefice", "gain", "utility", "revenue", "npv")
WEIGHT_WORDS = ("weight", "cost", "size", "volume", "mass")
CAPACITY_WORDS = ("capacity", "limit", "budget", "max", "maximum", "available")
_TOTAL_WORDS = ("total", "sum", "grand total")
_SAMPLE_ROWS = 200


def text_of(cell: Cell) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else str(plain(cell))


def key_of(cell: Cell) -> str:
    """A heading without case, accents, unit or plural: "Weights (kg)" gives "weight"."""
    text = unicodedata.normalize("NFKD", re.sub(r"[(\[].*?[)\]]", " ", text_of(cell)).casefold())
    letters = "".join(letter for letter in text if not unicodedata.combining(letter))
    words = re.findall(r"[^\W_]+", letters)
    return " ".join(re.sub(r"(?<=...)ies$", "y", word).removesuffix("s") or word for word in words)


class Table:
    def __init__(self, source: Source) -> None:
        self.source = source
        rows = read_rows(source)
        at = _header_index(rows[:_SAMPLE_ROWS])
        if at is None:
            cause = "a table needs a header row that names its columns, with numbers below it"
            raise source.error(cause, rows[0].line if rows else 1)
        self.header = rows[at]
        self.columns = [
            text_of(cell) or f"column {number}" for number, cell in enumerate(rows[at].cells, 1)
        ]
        body = [row for row in rows[at + 1 :] if self._is_data(row)]
        usual = "," if not is_workbook(source) and delimiter_of(source) == ";" else "."
        self._mark = decimal_mark((cell for row in body for cell in row.cells), usual)
        self.capacity_rows = [row for row in rows[:at] + body if _is_labelled(row, CAPACITY_WORDS)]
        self.items = [row for row in body if not _is_labelled(row, CAPACITY_WORDS)]
        self._drop_total()
        if not self.items:
            raise source.error("the table has a header but no items", self.header.line)
        for row in self.items:
            if any(cell != "" for cell in row.cells[len(self.columns) :]):
                cause = f"the row has {len(row.cells)} cells, but the header {len(self.columns)}"
                raise source.error(cause, row.line)

    def is_numeric(self, column: int) -> bool:
        cells = [row[column] for row in self.items[:_SAMPLE_ROWS] if row[column] != ""]
        return 2 * sum(map(is_amount, cells)) > len(cells)

    def amount(self, row: Row, column: int) -> float:
        try:
            return amount(row[column], self._mark)
        except InputError as error:
            name = quoted(self.columns[column]) if column < len(self.columns) else column + 1
            raise self.source.error(f"column {name}: {error}", row.line) from None

    def amounts(self, column: int) -> list[float]:
        return [self.amount(row, column) for row in self.items]

    def _is_data(self, row: Row) -> bool:
        if _is_comment(row) or row.cells == self.header.cells:
            return False
        if len(row.filled) == 1 and not any(map(str.isdigit, text_of(row.filled[0]))):
            self.source.notes.append(f"line {row.line} has only words; it is not an item")
            return False
        return True

    def _drop_total(self) -> None:
        """An item may be called Total, so the row must also add up."""
        for row in self.items[-2:]:
            if _is_labelled(row, _TOTAL_WORDS) and self._adds_up(row):
                self.items.remove(row)
                self.source.notes.append(f"line {row.line} holds totals; it is not an item")

    def _adds_up(self, total: Row) -> bool:
        others = [row for row in self.items if row is not total]
        return any(
            math.isclose(
                self.amount(total, column),
                sum(self.amount(row, column) for row in others if is_amount(row[column])),
                rel_tol=1e-6,
            )
            for column, cell in enumerate(total.cells)
            if is_amount(cell)
        )


def is_table(source: Source) -> bool:
    """Whether a header has rows of its own width below it, as a title over numbers has not."""
    if not re.search(r"[^\W\d]", source.text[:20_000]):
        return False
    try:
        rows = read_rows(source, _SAMPLE_ROWS)
    except InputError:
        return delimiter_of(source) != " "  # So that the table's reader names the fault.
    at = _header_index(rows)
    if at is None:
        return False
    below = [row for row in rows[at + 1 :] if not _is_comment(row)]
    if delimiter_of(source) not in ",;|":
        # Where only white space parts the cells, it takes more to tell a header from a title.
        alike = sum(len(row.filled) == len(rows[at].filled) for row in below)
        has_names = not all(map(is_amount, below[0].filled))
        known = {key_of(cell) for cell in rows[at].cells} & {*VALUE_WORDS, *WEIGHT_WORDS}
        is_tabbed = delimiter_of(source) == "\t" and alike == len(below)
        return is_tabbed or (bool(known or has_names) and 2 * alike > len(below))
    return 2 * sum(abs(len(row.filled) - len(rows[at].filled)) <= 2 for row in below) > len(below)


def _header_index(rows: list[Row]) -> int | None:
    """The first wide row of words with numbers below it. What stands above is a title."""
    sample = [(at, row) for at, row in enumerate(rows) if not _is_comment(row)]
    widths = Counter(len(row.filled) for _, row in sample if any(map(is_amount, row.filled)))
    width = widths.most_common(1)[0][0] if widths else 0
    for (at, row), (_, below) in pairwise(sample):
        words = sum(_is_word(cell) for cell in row.filled)
        is_wide = min(len(row.filled), len(below.filled) + 1) >= width - 1
        if words >= 2 and is_wide and any(map(is_amount, below.filled)):
            return at
    return None


def _is_word(cell: Cell) -> bool:
    return not is_amount(cell) and any(map(str.isalpha, text_of(cell)))


def _is_comment(row: Row) -> bool:
    """An item may be called #1, and a column #."""
    first = text_of(row[0])
    is_remark = first.startswith(("# ", "//")) or (first.startswith("#") and len(row.filled) == 1)
    return is_remark or first.lower().startswith("sep=")


def _is_labelled(row: Row, words: tuple[str, ...]) -> bool:
    label = next((cell for cell in row.cells if cell != ""), "")
    return isinstance(label, str) and len(label) < 30 and key_of(label) in words
