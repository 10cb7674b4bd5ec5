"""Sorts a table's rows into items, limits and what only sums up the items."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace

from core.formats.tables import headings
from core.formats.tables.amounts import is_amount
from core.formats.tables.cells import SAMPLE_ROWS, Cell, Row, text_of
from core.formats.tables.grid import Grid
from core.formats.tables.header import has_amounts, is_comment, is_word, label_of, usual_amounts
from core.formats.tables.headings import LIMIT, SUMMARY, TOTAL, Words, mentions, words_of
from core.formats.tables.options import RELATION, relation_of
from core.formats.tables.sums import Sums

_STATEMENT = re.compile(r"([^:=<>≤≥]{3,40}?) ?(?::|=|([<>]=?|[≤≥])| (?=\W?[0-9]+\S*$)) ?(.{1,30})")
_SPECIAL = LIMIT | SUMMARY
# A quick test, which spares most items the full one.
_MAYBE_SPECIAL = re.compile("|".join([*(word[:6] for word in _SPECIAL), r"[^\0-\x7f]"]), re.I)
_OUTER_ROWS = 30


@dataclass(frozen=True)
class LimitRow:
    """`relations` are the signs that the table has for it, by column."""

    row: Row
    label: str
    relations: dict[int, str] = field(default_factory=dict)


class Sorting:
    """`left_out` has the other rows by the reason, and `doubts` those that fit two readings.

    An item may be called Max, Total or Budget hotel. So a row is judged by its words, by whether
    it has all that the items have, by whether it stands among them, and by what it adds up.
    """

    def __init__(self, grid: Grid, mark: str | None) -> None:
        self.items: list[Row] = []
        self.limits: list[LimitRow] = []
        self.left_out: dict[str, list[Row]] = {}
        self.odd_items: list[Row] = []
        self.doubts: list[tuple[Row, str]] = []
        self._header = grid.header
        for row in map(_as_cells, grid.around):
            self._sort_outer(row)
        self._rows = self._without_remarks(grid.body)
        self._labels = [label_of(row) for row in self._rows]
        self._special = [self._special_words(at) for at in range(len(self._rows))]
        self._learn_the_items(mark)
        for at, row in enumerate(self._rows):
            self._sort(at, row)

    def _leave_out(self, row: Row, reason: str) -> None:
        self.left_out.setdefault(reason, []).append(row)

    def _sort_outer(self, row: Row) -> None:
        words = words_of(label := label_of(row))
        if is_comment(row):
            return
        if words & LIMIT and not words & headings.USE and has_amounts(row):
            self.limits.append(_limit_row(row, label, {}))
        else:
            self._leave_out(row, "outside the table")

    def _without_remarks(self, body: list[Row]) -> list[Row]:
        """Also takes out the limits that the row above announces, with signs or with a heading."""
        rows: list[Row] = []
        heading, signs = "", dict[int, str]()
        for at, row in enumerate(body):
            is_inner = _OUTER_ROWS <= at < len(body) - _OUTER_ROWS and len(row.filled) > 1
            if is_inner and row.cells != self._header.cells and not is_comment(row):
                rows.append(row)
                continue
            row = _as_cells(row)
            words = words_of(label := label_of(row))
            if row.cells == self._header.cells:
                self._leave_out(row, "as a repeated header")
            elif is_comment(row):
                if len(row.filled) > 1:
                    self._leave_out(row, "as a comment")
            elif (
                _signs(row)
                and not has_amounts(_limit_row(row, label, {}).row)
                and len(row.filled) <= len(_signs(row)) + 1
            ):
                signs = _signs(row)
            elif (
                _signs(row)
                and (words & LIMIT or not label or self._is_heading(label))
                and not has_amounts(replace(row, cells=row.cells[: min(_signs(row))]))
            ):
                self.limits.append(_limit_row(row, label, {}))
            elif signs and rows and self._follows_signs(row, words):
                self.limits.append(_limit_row(row, label, signs))
                signs = {}
            elif heading and has_amounts(row) and (not label or self._is_heading(label)):
                lone = replace(row, is_aligned=not label)
                self.limits.append(_limit_row(lone, f"{heading} {label}".strip(), {}))
            elif not re.search(r"[0-9]", "".join(map(text_of, row.filled))) and (
                len(row.filled) == 1 or all(words_of(c) <= _BLOCK_HEADINGS for c in row.filled)
            ):
                heading = text_of(row.filled[-1]) if mentions(row.filled[-1], LIMIT) else ""
                self._leave_out(row, "for having only words")
            else:
                heading = ""
                rows.append(row)
        self._last_signs = signs
        return rows

    def _follows_signs(self, row: Row, words: Words) -> bool:
        if words & LIMIT:
            return not words & headings.USE
        return (
            has_amounts(row) and not words & SUMMARY and len(row.filled) < len(self._header.filled)
        )

    def _is_heading(self, label: str) -> bool:
        return any(words_of(cell) == words_of(label) for cell in self._header.filled)

    def _special_words(self, at: int) -> Words:
        label = self._labels[at]
        return words_of(label) & _SPECIAL if _MAYBE_SPECIAL.search(label) else frozenset()

    def _learn_the_items(self, mark: str | None) -> None:
        rows, special = self._rows, self._special
        sample = [row for row, words in zip(rows, special, strict=True) if not words] or rows
        sample = sample[:SAMPLE_ROWS]
        self._numeric = usual_amounts([row for row in sample if has_amounts(row)])
        texts = Counter(at for row in sample for at, cell in enumerate(row.cells) if is_word(cell))
        self._texts = [column for column, count in texts.items() if 2 * count > len(sample)]
        self._known = (_SPECIAL | headings.FILLER | headings.COUNTED).union(
            *(words_of(self._header[column]) for column in self._numeric)
        )
        self._repeats = Counter(self._labels)
        ordinary = [at for at in range(len(rows)) if self._is_ordinary(at)]
        self._span = range(ordinary[0], ordinary[-1] + 1) if ordinary else range(0)
        is_item = [self._may_be_added(at) for at in range(len(rows))]
        self._item_count = sum(is_item)
        self._sums = Sums(rows, is_item, len(self._header.cells), mark)

    def _is_full(self, at: int) -> bool:
        return all(self._rows[at][column] != "" for column in self._numeric)

    def _is_unnamed(self, at: int) -> bool:
        return bool(self._texts) and not self._labels[at]

    def _is_ordinary(self, at: int) -> bool:
        return not self._special[at] and not self._is_unnamed(at) and self._is_full(at)

    def _is_plain(self, at: int) -> bool:
        """Whether the label has only the words of limits, sums and headings: "Total cost"."""
        words = words_of(self._labels[at]) if self._special[at] else None
        return words is not None and all(word in self._known or word.isdigit() for word in words)

    def _is_called_total(self, at: int) -> bool:
        """In any cell, as subtotals are: `Fruit,Total`."""
        cells = (self._rows[at][column] for column in self._texts[1:])
        return bool(self._special[at] & (TOTAL | headings.STATISTIC)) or any(
            map(_says_total, cells)
        )

    def _may_be_added(self, at: int) -> bool:
        if self._is_called_total(at) or self._is_plain(at):
            return False
        return at in self._span or self._is_full(at)

    def _sort(self, at: int, row: Row) -> None:
        special, is_plain, is_full = self._special[at], self._is_plain(at), self._is_full(at)
        is_outer = at not in self._span
        is_described = sum(row[column] != "" for column in self._texts) > 1
        is_like_item = is_full and (is_described or not is_outer or self._is_category(at))
        if self._is_summary(at, is_plain, is_like_item):
            self._leave_out(row, "as a summary of other rows")
        elif special & LIMIT and self._is_limit(at, is_plain, is_like_item, is_described):
            self.limits.append(_limit_row(row, self._labels[at], self._last_signs))
        elif is_outer and not is_full and self._is_heading(self._labels[at]) and self._labels[at]:
            self.limits.append(LimitRow(replace(row, is_aligned=False), self._labels[at]))
        else:
            self.items.append(row)
            if is_plain and is_outer and special & TOTAL and not is_like_item:
                self.doubts.append((row, "is not the sum of the items"))
            elif (is_plain and not self._is_category(at)) or (is_outer and special & SUMMARY):
                self.odd_items.append(row)
            elif self._adds_up_all(at):
                self._doubt_unless_numbered(at, row)

    def _is_category(self, at: int) -> bool:
        return self._repeats[self._labels[at]] > 1 and len(self._texts) > 1

    def _is_limit(self, at: int, is_plain: bool, is_like_item: bool, is_described: bool) -> bool:
        if is_plain:
            return not is_like_item or words_of(self._labels[at]) in ({"capacity"}, {"limit"})
        return not self._is_full(at) and at not in self._span and not is_described

    def _is_summary(self, at: int, is_plain: bool, is_like_item: bool) -> bool:
        special, sums = self._special[at], self._sums
        if is_plain and special & (headings.USE | headings.STATISTIC):
            return not is_like_item or bool(special & headings.STATISTIC)
        if special & LIMIT and special & headings.USE:
            return not self._is_full(at) and at not in self._span
        if special & LIMIT:
            is_extreme = is_plain and special <= headings.MAXIMUM | headings.MINIMUM
            return is_extreme and self._is_full(at) and not is_like_item and self._has_extremes(at)
        if self._is_called_total(at):
            matches = sums.of_all(at)
            if is_plain and not is_like_item and (any(matches) or not self._is_full(at)):
                return True
            is_outer = at not in self._span
            adds_up = (is_outer and any(matches)) or (bool(matches) and all(matches))
            has_formulas = is_outer and not matches and has_amounts(self._rows[at])
            return adds_up or has_formulas or sums.of_group(at) or sums.of_chosen(at)
        if at in self._span:
            return False
        return sums.of_chosen(at) or (self._is_unnamed(at) and self._adds_up_all(at, least=2))

    def _has_extremes(self, at: int) -> bool:
        return len(self._numeric) > 1 and self._sums.is_extreme(at, self._numeric[0])

    def _adds_up_all(self, at: int, least: int = 3) -> bool:
        if self._span.start < at < self._span.stop - 1 or self._item_count <= least:
            return False
        matches = self._sums.of_all(at)
        return len(matches) > 1 and all(matches)

    def _doubt_unless_numbered(self, at: int, row: Row) -> None:
        """A name such as D or Item 4, after C or Item 3, is no word for a total."""
        stems = [re.sub(r"[0-9]+|\b\w\b", "", self._labels[i]) for i in (at, at - 1 if at else 1)]
        if stems[0] == stems[1]:
            self.odd_items.append(row)
        else:
            self.doubts.append((row, "adds up all the other rows"))


_BLOCK_HEADINGS = LIMIT | headings.FILLER | {"column", "name", "value"}


def _says_total(cell: Cell) -> bool:
    return (
        isinstance(cell, str) and "total" in cell.lower() and mentions(cell, TOTAL | {"subtotal"})
    )


def _signs(row: Row) -> dict[int, str]:
    """Of cells such as `<=` and `<= 16`."""
    return {
        column: relation_of(sign[0])
        for column, cell in enumerate(row.cells)
        if type(cell) is str
        and (sign := RELATION.match(cell))
        and (not (rest := cell[sign.end() :].strip()) or is_amount(rest))
    }


def _limit_row(row: Row, label: str, signs: dict[int, str]) -> LimitRow:
    own = _signs(row)
    cells = [
        RELATION.sub("", str(cell), 1).strip() if column in own else cell
        for column, cell in enumerate(row.cells)
    ]
    # In `Weight,<=,16` the sign has a cell of its own.
    before = {column + 1: sign for column, sign in own.items() if cells[column] == ""}
    return LimitRow(replace(row, cells=cells), label, signs | before | own)


def _as_cells(row: Row) -> Row:
    """Splits a lone cell such as `Capacity: 15` or `Weight <= 15`."""
    lone = text_of(row.filled[0]) if len(row.filled) == 1 and not is_comment(row) else ""
    match = _STATEMENT.fullmatch(lone)
    if match and (match[2] or mentions(match[1], LIMIT)) and re.search("[0-9]", match[3]):
        return Row(row.line, [match[1], (match[2] or "") + match[3]], is_aligned=False)
    return row
