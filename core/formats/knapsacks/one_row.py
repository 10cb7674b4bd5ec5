"""The layouts of a knapsack with one row, on which collections agree least."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from core.base.decimals import plain
from core.formats.knapsacks.layouts import Knapsack, Misfit, alone, count_at, split
from core.formats.text.numbers import Numbers

WEIGHT_FIRST = "kp-weight-first"


@dataclass(frozen=True)
class OneRow:
    """`header` lists n and the capacity c as they stand. A capacity left out closes the file.

    `body` is "pairs", "indexed" pairs, or two "lines" of n numbers.
    """

    header: str
    body: str
    is_weight_first: bool

    def __call__(self, numbers: Numbers) -> list[Knapsack]:
        start, n = len(self.header), self._items(numbers)
        shape = {"pairs": (n, 2), "indexed": (n, 3), "lines": (2, n)}[self.body]
        closing = [] if "c" in self.header else [(1, 1)]
        is_usual = (self.header, self.body) == ("nc", "pairs")
        try:
            (table, *_), ends = split(numbers, start, n, 1, shape, *closing)
        except Misfit as misfit:
            misfit.is_cut_off &= is_usual  # Other kinds of file begin like the rarer layouts.
            raise
        if not self._is_evident(numbers, table, ends):
            raise Misfit("the lines do not follow the layout", start)
        first, second = table if self.body == "lines" else table.T[-2:]
        profits, weights = (second, first) if self.is_weight_first else (first, second)
        end = int(ends[-1])
        capacity = numbers.values[[end - 1 if closing else self.header.index("c")]]
        if is_usual and len(numbers) == end + n and np.isin(numbers.values[end:], (0, 1)).all():
            end += n  # a solution
        note, starts = self._note(profits[0], weights[0], capacity[0]), np.append(start, ends)
        knapsack = Knapsack(profits, weights[np.newaxis], capacity, start, starts, end, note=note)
        return alone(numbers, knapsack)

    def _items(self, numbers: Numbers) -> int:
        if "n" in self.header:
            return count_at(numbers, self.header.index("n"), "items")
        if (n := len(numbers) // 2) in (0, numbers.values[0]):
            raise Misfit("the file has no capacity", len(numbers))
        return n

    def _is_evident(self, numbers: Numbers, table: np.ndarray, ends: np.ndarray) -> bool:
        """Most layouts have the same count of numbers, so the rarer ones need their own lines."""
        if self.body == "indexed":
            return table[0, 0] in (0, 1) and bool((np.diff(table[:, 0]) == 1).all())
        if self.body == "pairs" and len(self.header) == 2:
            return True
        is_typeset = np.array_equal(numbers.starts[-len(ends) - 1 :], [len(self.header), *ends])
        return is_typeset and (self.body == "pairs" or table.shape[1] > 2)

    def _note(self, profit: float, weight: float, capacity: float) -> str:
        first, other = ("weight", "kp") if self.is_weight_first else ("profit", WEIGHT_FIRST)
        return (
            f"took the {first} to come first: item 1 has profit {plain(profit)} and weight "
            f"{plain(weight)}, and the capacity is {plain(capacity)}; --format {other} swaps them"
        )


def one_row_layouts(is_weight_first: bool) -> list[OneRow]:
    """The usual one is the first."""
    kinds = [*product(("nc", "cn", "n"), ("pairs", "indexed", "lines")), ("c", "pairs")]
    return [OneRow(header, body, is_weight_first) for header, body in kinds]
