"""Where the table lies among a sheet's cells, and which way round."""

from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise
from statistics import median_low

from core.base.sizes import MAX_CELLS, MAX_VARIABLES
from core.base.words import listed
from core.formats.tables.amounts import is_amount
from core.formats.tables.cells import SAMPLE_ROWS, TOO_MANY, Cell, Row, text_of
from core.formats.tables.header import (
    has_amounts,
    header_index,
    is_comment,
    is_subheading,
    is_word,
    joined,
    label_of,
)
from core.formats.tables.headings import (
    FILLER,
    LIKELY_VALUE,
    LIKELY_WEIGHT,
    LIMIT,
    SUMMARY,
    UPPER,
    is_named_in,
    mentions,
    words_of,
)
from core.formats.tables.repeats import fill_dittos
from core.formats.text.source import Origin, quoted

_MEASURES = LIKELY_VALUE | LIKELY_WEIGHT | {"total", "present", "year"}


@dataclass(frozen=True)
class Grid:
    """`around` are the rows above the header, and what is stated beside the table."""

    header: Row
    body: list[Row]
    around: list[Row] = field(default_factory=list)
    unit: str = "line"  # what a row's number counts
    usual_mark: str = "."
    is_typed: bool = False  # whether the cells know if they are text or numbers
    has_only_items: bool = False
    has_index: bool = False  # whether the first column is known to name the items
    sheets: tuple[str, ...] = ()


def promise(rows: list[Row], asked: str) -> int:
    """How much the rows look like the table of which the user's options speak."""
    at = header_index(rows)
    across = 0 if at is None else 1 + _familiarity(rows[at].cells, asked)
    has_data = sum(sum(map(is_amount, row.cells)) > 1 for row in rows[:SAMPLE_ROWS]) > 1
    return max(across, has_data * _familiarity(_row_labels(rows), asked)) * 2 + has_data


def find_grid(source: Origin, rows: list[Row], asked: str) -> Grid:
    _cut_empty_columns(rows)
    _require_few_items(source, rows)
    rows, beside = _main_block(source, rows, asked)
    _cut_empty_columns(rows)
    at = header_index(rows)
    start = at if at is not None else _first_data(source, rows)
    above = rows[:start] + beside
    below = rows[start + (at is not None) :]
    fill_dittos(source, below)
    down = _familiarity(_row_labels(below), asked) + _ends_in_limits(rows[start], below)
    if down > (0 if at is None else _familiarity(rows[at].cells[1:], asked)):
        source.note("the items are the columns, and each row says something about them")
        header, *body = _transposed([row for row in rows[start:] if not is_comment(row)])
        return Grid(header, body, [replace(row, is_aligned=False) for row in above], "column")
    if at is None:
        source.note(f"there is no header, so line {rows[start].line} is the first item")
        width = max(len(row.cells) for row in rows[start : start + 2])
        return Grid(Row(rows[start].line, [""] * width), rows[start:], above)
    header, body = rows[at], rows[at + 1 :]
    if is_subheading(body[0]):
        header = joined(header, body.pop(0))
    elif at and not has_amounts(upper := rows[at - 1]) and len(upper.filled) > 1:
        header = Row(header.line, [cell or upper[c] for c, cell in enumerate(header.cells)])
    return Grid(header, body, above)


def _cut_empty_columns(rows: list[Row]) -> None:
    """Those at the end. A spreadsheet exports thousands of them if they have a format."""
    width = 0
    for row in rows:
        if row.cells[width:].count("") < len(row.cells) - width:
            width = 1 + max(at for at, cell in enumerate(row.cells) if cell != "")
    for row in rows:
        del row.cells[width:]


def _require_few_items(source: Origin, rows: list[Row]) -> None:
    """Before the slow work on each row. Headers, limits and totals are sought at the two ends."""
    if len(rows) * max((len(row.cells) for row in rows), default=0) > MAX_CELLS:
        raise source.error(TOO_MANY)
    if len(rows) > MAX_VARIABLES:
        ends = rows[:SAMPLE_ROWS] + rows[SAMPLE_ROWS:][-SAMPLE_ROWS:]
        amounts = [sum(map(is_amount, row.cells)) for row in ends]
        usual = median_low(amounts)
        others = sum(
            count < usual or mentions(label_of(row), LIMIT | SUMMARY)
            for row, count in zip(ends, amounts, strict=True)
        )
        if len(rows) - others > MAX_VARIABLES:
            raise source.error(TOO_MANY)


def _first_data(source: Origin, rows: list[Row]) -> int:
    for at, row in enumerate(rows):
        is_limit = mentions(label_of(row), LIMIT) and sum(map(is_amount, row.cells)) == 1
        if has_amounts(row) and len(row.filled) > 1 and not is_limit and not is_comment(row):
            return at
    cause = "a table needs a header row that names its columns, with numbers below it"
    raise source.error(cause, rows[0].line if rows else 1)


def _familiarity(headings: list[Cell], asked: str) -> int:
    """The user's own words count most."""
    words = frozenset[str]().union(*map(words_of, headings[:SAMPLE_ROWS]))
    named = sum(is_named_in(asked, cell) for cell in set(headings[:SAMPLE_ROWS]))
    return 4 * named + 2 * bool(words & LIKELY_VALUE) + bool(words & LIKELY_WEIGHT)


def _row_labels(rows: list[Row]) -> list[Cell]:
    """Those that could be headings. An item called "Value pack" is no sign of one."""
    labels: list[Cell] = []
    for row in rows[:SAMPLE_ROWS]:
        if sum(map(is_amount, row.cells[:SAMPLE_ROWS])) > 1 and is_word(label := row.filled[0]):
            words = words_of(label) - FILLER
            is_mixed = words & _MEASURES and not all(w in _MEASURES or w.isdigit() for w in words)
            labels += [] if is_mixed else [label]
    return labels


def _ends_in_limits(header: Row, rows: list[Row]) -> bool:
    """Whether the last column has a limit for each row but one, which is then the value."""
    heading, rows = header.filled[-1], rows[:SAMPLE_ROWS]
    column, words = header.cells.index(heading), words_of(heading)
    is_called_so = bool(words) and words <= UPPER and len(header.filled) > 3
    return is_called_so and sum(row[column] == "" for row in rows) == 1 < len(rows) - 1


def _transposed(rows: list[Row]) -> list[Row]:
    columns = range(max(len(row.cells) for row in rows))
    turned = (Row(column + 1, [row[column] for row in rows]) for column in columns)
    return [row for row in turned if row.filled]


def _main_block(source: Origin, rows: list[Row], asked: str) -> tuple[list[Row], list[Row]]:
    """The table without the blocks that blank columns part from it, and the limits in those."""
    sample = rows[:SAMPLE_ROWS]
    filled = {at for row in sample for at, cell in enumerate(row.cells) if cell != ""}
    runs = groupby(range(max(filled, default=0) + 1), filled.__contains__)
    blocks = [list(columns) for is_filled, columns in runs if is_filled]
    if not 1 < len(blocks) <= SAMPLE_ROWS:
        return rows, []
    main = max(blocks, key=lambda block: _worth(_within(sample, block), asked))
    inner = _within(sample, main)
    start = header_index(inner) or 0
    lines = {row.line for row in inner[start:]}
    kept, beside = list(main), []
    for block in (block for block in blocks if block is not main):
        other = _within(sample, block)
        if _continues(other, lines, is_left=block < main, asked=asked):
            kept += block
        else:
            beside += _statements(other)
            words = [quoted(text_of(cell)) for cell in other[0].filled]
            source.note(f"the block beside the table has no items: {listed(words, 3)}")
    dropped = filled.difference(kept)
    blanked = (
        Row(row.line, ["" if at in dropped else cell for at, cell in enumerate(row.cells)])
        for row in rows
    )
    return [row for row in blanked if row.filled] if dropped else rows, beside


def _worth(rows: list[Row], asked: str) -> tuple[int, int]:
    return promise(rows, asked), sum(len(row.filled) for row in rows)


def _within(rows: list[Row], block: list[int]) -> list[Row]:
    cut = (Row(row.line, row.cells[block[0] : block[-1] + 1]) for row in rows)
    return [row for row in cut if row.filled]


def _continues(block: list[Row], lines: set[int], is_left: bool, asked: str) -> bool:
    """Whether a block has more columns of the table on `lines`, past a column left for looks."""
    rows = [row for row in block if row.line >= min(lines)]
    if not rows or any(row.line not in lines and has_amounts(row) for row in rows):
        return False
    is_headed = rows[0].line == min(lines)
    if is_headed and any(is_named_in(asked, cell) for cell in rows[0].filled):
        return True
    is_settings = 3 * len(_statements(rows)) >= len(rows)
    return 5 * len(rows) >= 3 * len(lines) and not is_settings and (is_headed or is_left)


def _statements(block: list[Row]) -> list[Row]:
    """Each label of a limit with the number to its right, or else below it."""
    found, heading = [], ""
    for row, below in zip(block, [*block[1:], Row(0, [])], strict=True):
        if has_amounts(row):
            pairs = [(f"{heading} {a}".strip(), b) for a, b in pairwise(row.cells) if is_word(a)]
        else:
            # Under `Resource,Limit`, a row `Weight,9` is a limit.
            heading = text_of(row[1]) if mentions(row[1], LIMIT) else ""
            pairs = [(text_of(cell), below[at]) for at, cell in enumerate(row.cells)]
            pairs = [] if label_of(below) else pairs
        found += [
            Row(row.line, [label, number], is_aligned=False)
            for label, number in pairs
            if is_amount(number) and mentions(label, LIMIT)
        ]
    return found
