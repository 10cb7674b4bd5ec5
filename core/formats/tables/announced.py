"""The first pass over a table's rows: remarks, and limits that a sign or a heading announces."""

import re
from dataclasses import dataclass, field, replace

from core.formats.tables.amounts import is_amount, is_like_amount
from core.formats.tables.cells import Row, text_of
from core.formats.tables.grid import Grid
from core.formats.tables.header import has_amounts, is_comment, label_of
from core.formats.tables.headings import FILLER, LIMIT, SUMMARY, USE, mentions, words_of
from core.formats.tables.options import RELATION

_STATEMENT = re.compile(r"([^:=<>≤≥]{3,40}?) ?(?:([<>]=?|=[<>]|[≤≥≦≧])|[:=]) ?(.{1,30})")
_BLOCK_HEADINGS = LIMIT | FILLER | {"column", "name", "value"}
_OUTER_ROWS = 100  # at each end; those between are spared the full tests


@dataclass(frozen=True)
class LimitRow:
    """`signs` are those that the table has for it, as written, by column."""

    row: Row
    label: str
    signs: dict[int, str] = field(default_factory=dict)

    @classmethod
    def of(cls, row: Row, label: str, signs: dict[int, str]) -> "LimitRow":
        own = _signs(row)
        cells = [
            RELATION.sub("", str(cell), 1).strip() if column in own else cell
            for column, cell in enumerate(row.cells)
        ]
        # In `Weight,<=,16` the sign has a cell of its own.
        before = {column + 1: sign for column, sign in own.items() if cells[column] == ""}
        return cls(replace(row, cells=cells), label, signs | before | own)


class Announced:
    """`rows` are left to sort, and `signs` is a row of signs that no limit has followed."""

    def __init__(self, grid: Grid) -> None:
        self.rows: list[Row] = []
        self.limits: list[LimitRow] = []
        self.left_out: dict[str, list[Row]] = {}
        self.signs: dict[int, str] = {}
        self._header, self._heading = grid.header, ""
        for row in grid.around:
            self._take_outer(_as_cells(row))
        for at, row in enumerate(grid.body):
            if is_comment(row):
                if len(row.filled) > 1:
                    self.leave_out(row, "as a comment")
            elif row.cells == grid.header.cells:
                self.leave_out(row, "as a repeated header")
            elif _OUTER_ROWS <= at < len(grid.body) - _OUTER_ROWS and len(row.filled) > 1:
                self.rows.append(row)
            else:
                self._take(_as_cells(row))

    def leave_out(self, row: Row, reason: str) -> None:
        self.left_out.setdefault(reason, []).append(row)

    def is_heading(self, label: str) -> bool:
        words = words_of(label)
        return bool(words) and any(words_of(cell) == words for cell in self._header.filled)

    def _take_outer(self, row: Row) -> None:
        label = label_of(row)
        limit = LimitRow.of(row, label, {})
        is_called_so = mentions(label, LIMIT) and not mentions(label, USE)
        has_number = any(map(is_like_amount, limit.row.cells))
        if is_comment(row):
            return
        if (is_called_so or (limit.signs and self.is_heading(label))) and has_number:
            self.limits.append(limit)
        else:
            self.leave_out(row, "outside the table")

    def _take(self, row: Row) -> None:
        label, signs = label_of(row), _signs(row)
        if signs and self._take_signed(row, label, signs):
            return
        if self.signs and self.rows and self._may_follow_signs(row, label):
            self.limits.append(LimitRow.of(row, label, self.signs))
            self.signs = {}
        elif self._heading and has_amounts(row) and (not label or self.is_heading(label)):
            lone = replace(row, is_aligned=not label)
            self.limits.append(LimitRow.of(lone, f"{self._heading} {label}".strip(), {}))
        elif _has_only_words(row):
            self._heading = text_of(row.filled[-1]) if mentions(row.filled[-1], LIMIT) else ""
            self.leave_out(row, "for having only words")
        else:
            self._heading = ""
            self.rows.append(row)

    def _take_signed(self, row: Row, label: str, signs: dict[int, str]) -> bool:
        """False for an item that only has a cell such as `<5`."""
        limit = LimitRow.of(row, label, {})
        if not has_amounts(limit.row) and len(row.filled) <= len(signs) + 1:
            self.signs = signs
            return True
        is_called_so = not label or mentions(label, LIMIT) or self.is_heading(label)
        if is_called_so and not any(map(is_amount, row.cells[: min(signs)])):
            self.limits.append(limit)
            return True
        return False

    def _may_follow_signs(self, row: Row, label: str) -> bool:
        if mentions(label, LIMIT):
            return not mentions(label, USE)
        has_gaps = len(row.filled) < len(self._header.filled)
        return has_amounts(row) and has_gaps and not mentions(label, SUMMARY)


def _has_only_words(row: Row) -> bool:
    """A remark, a section's title, or the header of a block of limits: `Resource,Limit`."""
    if any(letter.isdigit() for cell in row.filled for letter in text_of(cell)):
        return False
    return len(row.filled) == 1 or all(words_of(cell) <= _BLOCK_HEADINGS for cell in row.filled)


def _signs(row: Row) -> dict[int, str]:
    """Of cells such as `<=` and `<= 16`."""
    return {
        column: sign[0]
        for column, cell in enumerate(row.cells)
        if type(cell) is str
        and (sign := RELATION.match(cell))
        and (not (rest := cell[sign.end() :].strip()) or is_amount(rest))
    }


def _as_cells(row: Row) -> Row:
    """Splits a lone cell such as `Capacity: 15` or `Weight <= 15`."""
    match = _STATEMENT.fullmatch(text_of(row.filled[0])) if len(row.filled) == 1 else None
    if match and (match[2] or mentions(match[1], LIMIT)) and re.search("[0-9]", match[3]):
        return Row(row.line, [match[1], (match[2] or "") + match[3]], is_aligned=False)
    return row
