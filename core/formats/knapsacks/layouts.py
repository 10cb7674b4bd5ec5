"""The ways in which knapsack files arrange their numbers."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.base.decimals import plain
from core.base.errors import InputError
from core.formats.text.numbers import Numbers
from core.model.validation import require_size


class Misfit(Exception):
    """The numbers do not follow a layout. `index` is where that shows."""

    def __init__(self, cause: str, index: int) -> None:
        super().__init__(cause)
        self.index = index


@dataclass(frozen=True, eq=False)
class Knapsack:
    """One reading of some numbers. Any best-known value among them is passed over."""

    profits: np.ndarray
    weights: np.ndarray
    capacities: np.ndarray
    header_end: int
    part_starts: np.ndarray  # where a typesetter would begin a new line
    end: int


Layout = Callable[[Numbers], list[Knapsack]]


def _count(numbers: Numbers, index: int, what: str) -> int:
    if index >= len(numbers):
        raise Misfit(f"the file ends before the number of {what}", index)
    value = float(numbers.values[index])
    if value < 1 or not value.is_integer():
        raise Misfit(f"{plain(value)} cannot be the number of {what}", index)
    return int(value)


def _body(numbers: Numbers, start: int, items: int, rows: int, more: int = 0) -> np.ndarray:
    """The profits, weights and capacities after a header, and `more` numbers."""
    try:
        require_size(items, rows)
    except InputError as error:
        raise Misfit(str(error), start - 1) from None
    needed, left = items + rows * items + rows + more, max(0, len(numbers) - start)
    if left < needed:
        raise Misfit(
            f"the file is cut off: {items:,} items in {rows:,} row{'s' * (rows > 1)} need "
            f"{needed:,} numbers after the header, but {left:,} follow",
            len(numbers),
        )
    return numbers.values[start : start + needed]


def _alone(numbers: Numbers, *knapsacks: Knapsack) -> list[Knapsack]:
    end = knapsacks[-1].end
    if extra := len(numbers) - end:
        raise Misfit(f"the problem is complete, but {extra:,} more number(s) follow", end)
    return list(knapsacks)


def _row_by_row(numbers: Numbers, at: int, header: int) -> Knapsack:
    items, rows = _count(numbers, at, "items"), _count(numbers, at + 1, "rows")
    start = at + header
    body = _body(numbers, start, items, rows)
    weights, end = body[items:-rows].reshape(rows, items), start + len(body)
    parts = np.array([start + items, end - rows])
    return Knapsack(body[:items], weights, body[-rows:], start, parts, end)


def row_by_row(numbers: Numbers, header: int) -> list[Knapsack]:
    """`n m`, with the best value if `header` is 3; then profits, rows and capacities."""
    return _alone(numbers, _row_by_row(numbers, 0, header))


def many_row_by_row(numbers: Numbers, header: int) -> list[Knapsack]:
    total, found = _count(numbers, 0, "problems"), list[Knapsack]()
    while len(found) < total:
        try:
            found.append(_row_by_row(numbers, found[-1].end if found else 1, header))
        except Misfit as misfit:
            raise Misfit(f"problem {len(found) + 1} of {total:,}: {misfit}", misfit.index) from None
    return _alone(numbers, *found)


def item_by_item(numbers: Numbers) -> list[Knapsack]:
    """`n m`, a profit and m weights per item, and the capacities."""
    items, rows = _count(numbers, 0, "items"), _count(numbers, 1, "rows")
    body = _body(numbers, 2, items, rows)
    table, parts = body[:-rows].reshape(items, -1), 2 + (rows + 1) * np.arange(items + 1)
    knapsack = Knapsack(table[:, 0], table[:, 1:].T, body[-rows:], 2, parts, 2 + len(body))
    return _alone(numbers, knapsack)


def capacities_first(numbers: Numbers) -> list[Knapsack]:
    """`m n`, profits, capacities, rows and the optimum."""
    rows, items = _count(numbers, 0, "rows"), _count(numbers, 1, "items")
    body = _body(numbers, 2, items, rows, more=1)
    weights, end = body[items + rows : -1].reshape(rows, items), 2 + len(body)
    parts = np.array([2 + items, 2 + items + rows, end - 1])
    knapsack = Knapsack(body[:items], weights, body[items : items + rows], 2, parts, end)
    return _alone(numbers, knapsack)


def one_row(numbers: Numbers) -> list[Knapsack]:
    """`n capacity`, a profit and a weight per item, and perhaps a 0-1 solution."""
    items = _count(numbers, 0, "items")
    table = _body(numbers, 2, items, 1, more=-1).reshape(items, 2)
    end = 2 + table.size
    if len(numbers) == end + items and np.isin(numbers.values[end:], (0, 1)).all():
        end += items
    parts = 2 + 2 * np.arange(items + 1)
    return _alone(
        numbers, Knapsack(table[:, 0], table[:, 1:].T, numbers.values[1:2], 2, parts, end)
    )
