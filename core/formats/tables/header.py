"""Finds a table's header row, and tells a table from a title over bare numbers."""

import re
from collections import Counter
from itertools import pairwise

from core.base.errors import InputError
from core.formats.tables.amounts import is_amount, is_missing
from core.formats.tables.cells import SAMPLE_ROWS, Cell, Row, delimiter_of, read_rows, text_of
from core.formats.tables.headings import VALUE, WEIGHT, key_of
from core.formats.text.source import SourceFile

_YEAR = re.compile(r"(19|20)\d\d")


def is_table(source: SourceFile) -> bool:
    """Whether a header has rows of its own width below it, as a title over numbers has not."""
    if not re.search(r"[^\W\d]", source.text[:20_000]):
        return False
    try:
        rows = read_rows(source, SAMPLE_ROWS)
    except InputError:
        return delimiter_of(source) != " "  # So that the table's reader names the fault.
    at, delimiter = header_index(rows), delimiter_of(source)
    if at is None:
        named = sum(is_word(row[0]) and has_amounts(row) for row in rows if not is_comment(row))
        is_bare_header = len(rows) == 1 and _has_known_words(rows[0])
        return delimiter != " " and (is_bare_header or (named > 1 and 2 * named > len(rows)))
    width = len(rows[at].filled)
    below = [row for row in rows[at + 1 :] if not is_comment(row)]
    if delimiter != " " and _has_known_words(rows[at]) and width > 2:
        return True
    if delimiter in ",;|":
        sizes = ((len(row.filled), len(row.cells) == len(rows[at].cells)) for row in below)
        return 2 * sum(abs(size - width) <= 2 or is_even for size, is_even in sizes) > len(below)
    # Where only white space parts the cells, it takes more to tell a header from a title.
    if delimiter == "\t" and all(len(row.cells) == len(rows[at].cells) for row in below):
        return True
    has_words = _has_known_words(rows[at]) or not all(map(is_amount, below[0].filled))
    return has_words and 2 * sum(len(row.filled) == width for row in below) > len(below)


def is_rectangle(source: SourceFile) -> bool:
    """Whether the lines have equally many cells, as a table without a header has."""
    rows = [row for row in read_rows(source, SAMPLE_ROWS) if not is_comment(row)]
    return len({len(row.cells) for row in rows}) == 1 and len(rows[0].cells) > 1


def header_index(rows: list[Row]) -> int | None:
    """The first wide row with words where the rows below have numbers. Above it are titles."""
    sample = [(at, row) for at, row in enumerate(rows[:SAMPLE_ROWS]) if not is_comment(row)]
    if not (data := [row for _, row in sample if has_amounts(row)]):
        return None
    width, numeric = _usual_shape(data)
    sample = [(at, row) for at, row in sample if not all(is_missing(row[c]) for c in numeric)]
    found, most, is_headed, is_past_data = None, 0, False, False
    for position, (at, row) in enumerate(sample):
        below = [row for _, row in sample[position + 1 : position + 7]]
        heading = joined(row, below.pop(0)) if below and is_subheading(below[0]) else row
        size, names_all = len(heading.filled), numeric[1:] and _fills(heading, numeric)
        rules = {
            "is wider than any header above": size > most,
            "spans the data, or its numbers": size >= width - 1 or names_all,
            "has a wide row soon after it": any(len(row.filled) >= width - 2 for row in below),
            "heads numbers": below and has_amounts(below[0]) and _heads(heading, numeric),
            "is not one more row of data": not (is_past_data and has_amounts(row)),
            "is no item below a whole header": not (is_headed and _has_measures(row)),
        }
        if all(rules.values()):
            # R and pandas leave the corner of a whole header empty.
            found, most, is_headed = at, size, _fills(row, [c for c in numeric if c])
        elif len(row.filled) >= width - 1 and all(is_amount(row[column]) for column in numeric):
            # A narrower header may be that of a block of settings above the table.
            if found is not None and max(most, len(row.filled)) >= width:
                break
            is_past_data |= len(row.filled) >= width
    return found


def _usual_shape(data: list[Row]) -> tuple[int, list[int]]:
    """How many cells the rows fill, and where they have numbers."""
    widths = Counter(len(row.filled) for row in data)
    width = max(widths, key=lambda size: (widths[size], size))
    return width, usual_amounts(data) or usual_amounts([r for r in data if len(r.filled) == width])


def _fills(row: Row, columns: list[int]) -> bool:
    return all(row[column] != "" for column in columns)


def usual_amounts(rows: list[Row]) -> list[int]:
    """The columns in which most rows have a number."""
    counts = Counter(at for row in rows for at, cell in enumerate(row.cells) if is_amount(cell))
    return sorted(column for column, count in counts.items() if 2 * count > len(rows))


def _heads(row: Row, numeric: list[int]) -> bool:
    cells = [row[column] for column in numeric if not is_missing(row[column])]
    if not any(map(is_word, row.filled)):
        return False
    if not all(map(is_amount, cells)):
        return sum(not is_amount(cell) for cell in row.filled) >= 2 or _has_known_words(row)
    years = [int(text) for cell in cells if _YEAR.fullmatch(text := text_of(cell))]
    return len(years) == len(cells) > 1 and all(b == a + 1 for a, b in pairwise(years))


def _has_measures(row: Row) -> bool:
    return any(is_amount(cell) and not _YEAR.fullmatch(text_of(cell)) for cell in row.cells)


def is_subheading(row: Row) -> bool:
    """A row such as `,EUR,kg`, `,,Year 1,Year 2` or `---|---`, below the header proper."""
    is_bare = not is_word(row[0]) or text_of(row[0]).casefold() in ("unit", "units")
    is_gap = all(map(is_missing, row.cells)) and any(map(is_word, row.cells))
    return is_bare and not is_gap and not has_amounts(row) and not _has_known_words(row)


def joined(header: Row, below: Row) -> Row:
    """A heading that spans columns is told apart by the row below: Cost Year 1, Cost Year 2."""
    cells = [header[column] for column in range(max(len(header.cells), len(below.cells)))]
    span = ""
    for column in range(len(cells)):
        span = text_of(header[column]) or span
        is_spanning = header[column + 1] == "" and is_word(below[column + 1])
        if is_word(below[column]) and (header[column] == "" or is_spanning):
            cells[column] = f"{span} {text_of(below[column])}".strip()
    return Row(header.line, cells)


def is_comment(row: Row) -> bool:
    """An item may be called #1, and a column #."""
    first = row[0]
    if not isinstance(first, str):
        return False
    is_remark = first.startswith(("# ", "//")) or (first.startswith("#") and len(row.filled) == 1)
    return is_remark or first[:4].lower() == "sep="


def has_amounts(row: Row) -> bool:
    return any(map(is_amount, row.cells))


def is_word(cell: Cell) -> bool:
    return isinstance(cell, str) and any(map(str.isalpha, cell)) and not is_amount(cell)


def label_of(row: Row) -> str:
    """The first cell that is a word."""
    return next((str(cell) for cell in row.cells if is_word(cell)), "")


def _has_known_words(row: Row) -> bool:
    return any(key_of(cell) in VALUE or key_of(cell) in WEIGHT for cell in row.cells)
