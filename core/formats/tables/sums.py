"""Whether a row of a table is worked out from the others."""

import math

import numpy as np

from core.base.errors import InputError
from core.formats.tables.amounts import amount, is_amount
from core.formats.tables.cells import Cell, Row

_TICKS = {"x", "X", "y", "Y", "yes", "Yes", "YES", "True", "TRUE", "✓"}
_MOST_GROUPS = 50
_SIEVES = 8


class Sums:
    """Over `rows`, of which `is_item` marks those that a total would add up."""

    def __init__(self, rows: list[Row], is_item: list[bool], width: int, mark: str | None) -> None:
        self._mark = mark
        numbers = [[self._number(row[column]) for column in range(width)] for row in rows]
        self._numbers = np.array(numbers).reshape(len(rows), width)
        self._is_item = np.array(is_item, bool)
        self._items = np.nan_to_num(self._numbers) * self._is_item[:, None]
        self._running = np.vstack([np.zeros(width), self._items.cumsum(axis=0)])
        is_mark = (self._items == 0) | (self._items == 1)
        self._choices = np.flatnonzero(is_mark.all(axis=0) & (self._items.sum(axis=0) > 1))
        self._ticks = self._items[:, self._choices].T
        self._chosen: dict[int, np.ndarray] = {}  # by column: its sum for each of the choices

    def of_all(self, at: int) -> list[bool]:
        """For each number in the row, whether the other items add up to it."""
        return self._matches(at, self._running[-1] - self._items[at])

    def of_group(self, at: int) -> bool:
        """Whether the row adds up the items since the last row that is none."""
        start = at
        while start and self._is_item[start - 1]:
            start -= 1
        matches = self._matches(at, self._running[at] - self._running[start])
        return start < at and bool(matches) and all(matches)

    def of_chosen(self, at: int) -> bool:
        """Whether it adds up the items with a 1 in some column, as for a spreadsheet's solver."""
        given = np.flatnonzero(~np.isnan(self._numbers[at]))
        fits = ~np.isin(self._numbers[at, self._choices], (0, 1)) & (len(given) > 1)
        # A few columns rule out most choices. All the sums would take the width squared.
        for column in given[:_SIEVES].tolist():
            if column not in self._chosen:
                self._chosen[column] = self._ticks @ self._items[:, column]
            fits &= np.isclose(self._numbers[at, column], self._chosen[column], 1e-3, 0)
        left = {ticks.tobytes(): ticks for ticks in self._ticks[fits]}
        return any(all(self._matches(at, ticks @ self._items)) for ticks in left.values())

    def is_count(self, at: int) -> bool:
        """Whether it says how many of the items have a number, in each of its columns."""
        matches = self._matches(at, (~np.isnan(self._numbers[self._is_item])).sum(axis=0))
        return bool(matches) and all(matches)

    def is_mean(self, at: int) -> bool:
        """Whether it is the other items' mean in two columns or more, rounded or not."""
        others = self._numbers[self._is_item & (np.arange(len(self._is_item)) != at)]
        varies = np.ptp(others, axis=0) > 0 if len(others) else np.zeros(0, bool)
        if varies.sum() < 2:
            return False
        return np.allclose(self._numbers[at, varies], others[:, varies].mean(axis=0), 2e-3, 0)

    def group_totals(self, columns: list[int]) -> list[int]:
        """The items that add up their neighbours, if all are in such groups, as a pivot table's."""
        rows = np.flatnonzero(self._is_item)
        for order in (rows, rows[::-1]) if columns else ():
            numbers = self._items[order][:, columns]
            running, heads, at = numbers.cumsum(axis=0), list[int](), 0
            while at < len(order) and len(heads) < _MOST_GROUPS:
                fits = np.isclose(running[at + 1 :] - running[at], numbers[at], 1e-9, 0)
                if not fits.all(axis=1).any():
                    break
                heads.append(int(order[at]))
                at += 2 + int(fits.all(axis=1).argmax())
            # Fewer sums than these may be chance, and groups of one are only repeated items.
            is_telling = len(heads) > 1 and len(heads) * len(columns) > 3 and at > 2 * len(heads)
            if is_telling and (at == len(order) or len(heads) == _MOST_GROUPS):
                return sorted(heads)
        return []

    def of_nothing(self, at: int) -> bool:
        return not np.nan_to_num(self._numbers[at]).any()

    def is_extreme(self, at: int, column: int) -> bool:
        """Whether the row has each column's largest number, or each one's least, `column` too."""
        items = self._numbers[self._is_item]
        return (
            len(items) > 0
            and not math.isnan(self._numbers[at, column])
            and any(all(self._matches(at, pick.reduce(items))) for pick in (np.fmax, np.fmin))
        )

    def _matches(self, at: int, sums: np.ndarray) -> list[bool]:
        given = ~np.isnan(self._numbers[at])
        return np.isclose(self._numbers[at, given], sums[given], rtol=1e-3, atol=0).tolist()

    def _number(self, cell: Cell) -> float:
        if cell in _TICKS:
            return 1
        try:
            return amount(cell, self._mark) if is_amount(cell) else math.nan
        except InputError:
            return math.nan  # Reported later, if the column is used.
