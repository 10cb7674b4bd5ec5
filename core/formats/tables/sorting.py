"""Sorts a table's rows into items, limits and what only sums up the items."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from core.formats.tables import headings
from core.formats.tables.amounts import is_like_amount
from core.formats.tables.announced import Announced, LimitRow
from core.formats.tables.cells import SAMPLE_ROWS, Cell, Row
from core.formats.tables.grid import Grid
from core.formats.tables.header import has_amounts, is_word, label_of, usual_amounts
from core.formats.tables.headings import (
    LIKELY_WEIGHT,
    LIMIT,
    LOWER,
    MAXIMUM,
    MINIMUM,
    SPREAD,
    STATISTIC,
    SUMMARY,
    TALLY,
    TOTAL,
    USE,
    Words,
    mentions,
    words_of,
)
from core.formats.tables.sums import Sums

_SPECIAL = LIMIT | SUMMARY
_SPECIAL_LABELS = SPREAD | {TALLY}
# A quick test, which spares most items the full one.
_STEMS = {label.split()[-1][:6] for label in _SPECIAL | _SPECIAL_LABELS}
_MAYBE_SPECIAL = re.compile("|".join([*_STEMS, r"[^\0-\x7f]"]), re.IGNORECASE)


class Sorting:
    """`left_out` has the other rows by the reason, and `doubts` those that fit two readings.

    An item may be called Max, Total or Budget hotel. So a row is judged by its words, by whether
    it has all that the items have, by whether it stands among them, and by what it adds up.
    """

    def __init__(self, grid: Grid, mark: str | None) -> None:
        self._announced = announced = Announced(grid)
        self.limits, self.left_out = announced.limits, announced.left_out
        self.items: list[Row] = []
        self.odd_items: list[Row] = []
        self.doubts: list[tuple[Row, str]] = []
        self._header, self._rows = grid.header, announced.rows
        self._labels = [label_of(row) for row in self._rows]
        self._special = [self._special_words(at) for at in range(len(self._rows))]
        self._learn_the_items(mark)
        for at, row in enumerate(self._rows):
            self._sort(at, row)
        # Items can add up so by chance, and are therefore only noted.
        keys = [headings.key_of(cell) for cell in grid.header.cells]
        amounts = [c for c in self._numeric if c < len(keys) and keys[c] not in headings.NAME]
        self.odd_items += [self._rows[at] for at in self._sums.group_totals(amounts)]

    def _special_words(self, at: int) -> Words:
        label = self._labels[at]
        if not _MAYBE_SPECIAL.search(label):
            return frozenset()
        return (words_of(label) & _SPECIAL) | (_SPECIAL_LABELS & {headings.key_of(label)})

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
        is_named_item = not self._special[at] and not self._is_unnamed(at)
        return is_named_item and self._is_full(at) and has_amounts(self._rows[at])

    def _is_plain(self, at: int) -> bool:
        """Whether the label has only the words of limits, sums and headings: "Total cost"."""
        if self._special[at] & _SPECIAL_LABELS:
            return True
        words = words_of(self._labels[at]) if self._special[at] else None
        return words is not None and all(word in self._known or word.isdigit() for word in words)

    def _is_called_total(self, at: int) -> bool:
        """In any cell, as subtotals are: `Fruit,Total`."""
        cells = (self._rows[at][column] for column in self._texts[1:])
        return bool(self._special[at] & (TOTAL | STATISTIC)) or any(map(_says_total, cells))

    def _may_be_added(self, at: int) -> bool:
        if self._is_called_total(at) or self._is_plain(at):
            return False
        return at in self._span or self._is_full(at)

    def _sort(self, at: int, row: Row) -> None:
        special, is_plain, is_full = self._special[at], self._is_plain(at), self._is_full(at)
        is_outer, is_last = at not in self._span, at == self._span.stop - 1
        is_described = sum(row[column] != "" for column in self._texts) > 1
        is_like_item = is_full and (is_described or not is_outer or self._is_category(at))
        if self._is_summary(at, is_plain, is_like_item):
            self._announced.leave_out(row, "as a summary of other rows")
        elif special & LIMIT and self._is_limit(at, is_plain, is_like_item, is_described):
            self.limits.append(LimitRow.of(row, self._labels[at], self._announced.signs))
        elif is_outer and not is_full and self._announced.is_heading(self._labels[at]):
            self.limits.append(LimitRow(replace(row, is_aligned=False), self._labels[at]))
        elif (
            is_outer
            and not any(map(is_like_amount, row.cells))
            and self._has_words_for_numbers(row)
        ):
            self._announced.leave_out(row, "for having only words")
        else:
            self.items.append(row)
            if is_plain and is_outer and special & TOTAL and not is_like_item:
                self.doubts.append((row, "is not the sum of the items"))
            elif (is_plain and not self._is_category(at)) or (is_outer and special & SUMMARY):
                self.odd_items.append(row)
            elif self._adds_up_all(at):
                self._doubt_unless_numbered(at, row)
            elif is_last and self._is_unticked_sum(at):
                self.doubts.append((row, "adds up the ticked rows"))
            elif is_last and self._item_count > 3 and self._sums.is_mean(at):
                self.odd_items.append(row)

    def _is_unticked_sum(self, at: int) -> bool:
        return len(self._rows[at].filled) < len(self._header.filled) and self._sums.of_chosen(at)

    def _has_words_for_numbers(self, row: Row) -> bool:
        return any(is_word(row[column]) for column in self._numeric)

    def _is_category(self, at: int) -> bool:
        return self._repeats[self._labels[at]] > 1 and len(self._texts) > 1

    def _is_limit(self, at: int, is_plain: bool, is_like_item: bool, is_described: bool) -> bool:
        if is_plain:
            return not is_like_item or words_of(self._labels[at]) in ({"capacity"}, {"limit"})
        return not self._is_full(at) and at not in self._span and not is_described

    def _is_summary(self, at: int, is_plain: bool, is_like_item: bool) -> bool:
        """Each rule is named for a typical label. The first whose sign fits decides by its test."""
        words, sums, label = self._special[at], self._sums, self._labels[at]
        is_outer, is_full, is_apart = at not in self._span, self._is_full(at), not is_like_item
        is_unnamed = is_outer and self._is_unnamed(at)
        is_need = words & LOWER and mentions(label, LIKELY_WEIGHT | TOTAL)
        is_extreme = is_plain and words <= MAXIMUM | MINIMUM and is_full and is_apart
        rules: dict[str, tuple[object, Callable[[], bool]]] = {
            "Count": (TALLY in words, lambda: is_apart and sums.is_count(at)),
            "Std dev": (words & SPREAD, lambda: is_apart),
            "Average": (is_plain and words & STATISTIC, lambda: True),
            "Used": (is_plain and words & USE, lambda: is_apart),
            "Budget left": (words & LIMIT and words & USE, lambda: is_outer and not is_full),
            "Cost required": (is_need, lambda: is_outer and self._adds_up_a_choice(at)),
            "Max": (words & LIMIT, lambda: is_extreme and self._has_extremes(at)),
            "Total": (self._is_called_total(at), lambda: self._is_total(at, is_plain and is_apart)),
            "no name": (is_unnamed and self._adds_up_all(at, least=2), lambda: True),
            "any name": (is_outer, lambda: sums.of_chosen(at)),
        }
        return next((test() for sign, test in rules.values() if sign), False)

    def _adds_up_a_choice(self, at: int) -> bool:
        return self._sums.of_chosen(at) or self._sums.of_nothing(at)

    def _is_total(self, at: int, is_bare: bool) -> bool:
        """The less a row that is called so looks like an item, the less of it must add up."""
        sums, matches = self._sums, self._sums.of_all(at)
        if is_bare and (any(matches) or not self._is_full(at)):
            return True
        if at not in self._span and (any(matches) or sums.of_nothing(at)):
            return True
        return (bool(matches) and all(matches)) or sums.of_group(at) or sums.of_chosen(at)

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
        if self._labels[at] and stems[0] == stems[1]:
            self.odd_items.append(row)
        else:
            self.doubts.append((row, "adds up all the other rows"))


def _says_total(cell: Cell) -> bool:
    return "total" in str(cell).lower() and mentions(cell, TOTAL | STATISTIC)
