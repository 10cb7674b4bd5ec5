"""Cells that stand for another one: ditto marks, and those that a merged cell covers."""

from bisect import bisect_left, bisect_right
from collections import Counter
from dataclasses import dataclass

from core.base.words import listed
from core.formats.tables.amounts import is_amount
from core.formats.tables.cells import Cell, Row
from core.formats.tables.header import has_amounts, is_comment, is_word, label_of
from core.formats.tables.headings import LIMIT, mentions
from core.formats.text.source import Origin

_MARKS = {'"', "''", "’’", "〃", "”", "“", "„", "″", ",,", '-"-', '- " -', "-//-", "-„-", "—〃—"}
_WORDS = {
    spell(word)
    for word in ("ditto", "do.", "dito", "dto.", "idem", "same as above")
    for spell in (str.lower, str.capitalize, str.upper)
}
_DITTOS = frozenset(_MARKS | _WORDS)


def fill_dittos(source: Origin, body: list[Row]) -> None:
    """Each takes the cell above it, past remarks and the titles of sections."""
    marked = {at for at, row in enumerate(body) if not _DITTOS.isdisjoint(row.cells)}
    if not marked:
        return
    counts = Counter(cell for at in marked for cell in body[at].cells)
    above: Row | None = None
    filled, orphans = [], []
    for at, row in enumerate(body):
        if is_comment(row) or len(row.filled) == 1:
            continue
        if at in marked:
            label = label_of(row)
            for column, cell in enumerate(row.cells):
                is_name = cell in _WORDS and cell == label and counts[cell] == 1
                if cell not in _DITTOS or is_name:  # One item may well be called Ditto.
                    continue
                if above is None or above[column] in _MARKS:
                    orphans.append(row.line)
                else:
                    row.cells[column] = above[column]
                    filled.append(row.line)
        above = row
    for lines, text in ((filled, "repeats the cell above"), (orphans, "has nothing to repeat")):
        if lines:
            places = listed([f"line {line}" for line in dict.fromkeys(lines)], 6)
            source.note(f"a ditto mark {text}: {places}")


@dataclass(frozen=True)
class Merge:
    name: str  # as in A2:A3
    first_line: int
    last_line: int
    columns: range


def fill_merged(source: Origin, rows: list[Row], merges: list[Merge]) -> None:
    """A merged cell belongs to each of its rows, and a merged number to each of its columns."""
    lines = [row.line for row in rows]
    numbers = Counter(
        at for row in rows if merges for at, cell in enumerate(row.cells) if is_amount(cell)
    )
    spans = []
    for merge in merges:
        start, end = bisect_left(lines, merge.first_line), bisect_right(lines, merge.last_line)
        column = merge.columns.start
        if start < end and lines[start] == merge.first_line and rows[start][column] != "":
            # One number down the side of the table, under Max, is the limit for all its rows.
            is_alone = start > 0 and numbers[column] == 1
            if not (is_alone and mentions(rows[start - 1][column], LIMIT)):
                spans.append((merge, rows[start], rows[start + 1 : end]))
    # Judged before any is filled. Other rows continue a header, or the remarks on one item.
    items = {
        row.line
        for merge, top, below in spans
        for row in below
        if has_amounts(row)
        or (is_amount(top[merge.columns.start]) and any(row.cells[: merge.columns.start]))
    }
    repeated, limits = [], []
    for merge, top, below in spans:
        first, cell = merge.columns.start, top[merge.columns.start]
        is_title = len(top.filled) == 1  # as a year over its section
        across = [c for c in merge.columns[1:] if numbers[c] and is_amount(cell) and not is_title]
        if across and mentions(label_of(top), LIMIT):
            limits.append(merge.name)
            across = []
        below = [row for row in below if row.line in items]
        for row in [top, *below]:
            for column in [first, *across]:
                _put(row, column, cell)
        if (below or across) and not is_word(cell):
            repeated.append(merge.name)
    if repeated:
        source.note(f"a merged number counts in full in each of its cells: {listed(repeated, 6)}")
    if limits:
        source.note(f"a merged limit is read once, from its first cell: {listed(limits, 6)}")


def _put(row: Row, column: int, cell: Cell) -> None:
    row.cells.extend([""] * (column + 1 - len(row.cells)))
    row.cells[column] = cell
