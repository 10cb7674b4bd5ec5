"""Finds a table's header row, and tells a table from a title over bare numbers."""

import re
from collections import Counter

from core.base.errors import InputError
from core.formats.tables.amounts import is_amount
from core.formats.tables.cells import Cell, Row, delimiter_of, read_rows, text_of
from core.formats.tables.headings import VALUE_WORDS, WEIGHT_WORDS, key_of
from core.formats.text.source import SourceFile

SAMPLE_ROWS = 200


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
        return delimiter != " " and len(rows) == 1 and _has_known_words(rows[0])
    width = len(rows[at].filled)
    below = [row for row in rows[at + 1 :] if not is_comment(row)]
    if delimiter in ",;|":
        return 2 * sum(abs(len(row.filled) - width) <= 2 for row in below) > len(below)
    # Where only white space parts the cells, it takes more to tell a header from a title.
    if delimiter == "\t" and all(len(row.cells) == len(rows[at].cells) for row in below):
        return True
    has_words = _has_known_words(rows[at]) or not all(map(is_amount, below[0].filled))
    return has_words and 2 * sum(len(row.filled) == width for row in below) > len(below)


def header_index(rows: list[Row]) -> int | None:
    """The first wide row of words with numbers below it. What stands above is a title."""
    sample = [(at, row) for at, row in enumerate(rows[:SAMPLE_ROWS]) if not is_comment(row)]
    widths = Counter(len(row.filled) for _, row in sample if _has_amounts(row))
    width = widths.most_common(1)[0][0] if widths else 0
    for position, (at, row) in enumerate(sample):
        below = [row for _, row in sample[position + 1 : position + 3]]
        if below and is_units(below[0]):
            del below[0]
        is_wide = below and min(len(row.filled), len(below[0].filled) + 1) >= width - 1
        if is_wide and sum(map(_is_word, row.filled)) >= 2 and _has_amounts(below[0]):
            return at
    return None


def is_units(row: Row) -> bool:
    """A row such as `,EUR,kg` or `---|---`, which some tables have below their header."""
    is_short = all(len(text_of(cell)) <= 6 or not _is_word(cell) for cell in row.cells)
    is_bare = not _is_word(row[0]) or text_of(row[0]).casefold() in ("unit", "units")
    return is_bare and is_short and not _has_amounts(row) and not _has_known_words(row)


def is_comment(row: Row) -> bool:
    """An item may be called #1, and a column #."""
    first = row[0]
    if not isinstance(first, str):
        return False
    is_remark = first.startswith(("# ", "//")) or (first.startswith("#") and len(row.filled) == 1)
    return is_remark or first[:4].lower() == "sep="


def _has_amounts(row: Row) -> bool:
    return any(map(is_amount, row.filled))


def _has_known_words(row: Row) -> bool:
    return any(key_of(cell) in VALUE_WORDS + WEIGHT_WORDS for cell in row.cells)


def _is_word(cell: Cell) -> bool:
    return not is_amount(cell) and any(map(str.isalpha, text_of(cell)))
