"""The first feasible point of an order, by backtracking over the items of the 0-1 form."""

from collections.abc import Callable

import numpy as np

from core.encoding import BinaryForm


class _Box:
    """What a path of choices leaves: each variable's range, and the room on each side of a row."""

    def __init__(self, form: BinaryForm) -> None:
        self._form = form
        least, most = form.rows.activity_range()
        self.room = np.concatenate([form.row_upper - least, most - form.row_lower])
        self.overfull = np.count_nonzero(self.room < 0)
        self.bits = np.zeros(form.size, np.int8)
        self.low, self.high = form.base.copy(), form.top.copy()

    def choose(self, item: int, bit: int) -> None:
        self._use(item, bit, 1)
        self.bits[item] = bit
        self._set_range(self._form.owner[item], item + 1)

    def undo(self, item: int) -> None:
        self._use(item, int(self.bits[item]), -1)
        self.bits[item] = 0
        self._set_range(self._form.owner[item], item)

    def _use(self, item: int, bit: int, times: int) -> None:
        rows, weights = self._form.rows.transposed.row(item)
        sides = np.where((weights > 0) == bit, rows, rows + len(self._form.rows))
        before = self.room[sides]
        self.room[sides] = after = before - times * np.abs(weights)
        self.overfull += np.count_nonzero(after < 0) - np.count_nonzero(before < 0)

    def _set_range(self, variable: int, first_open: int) -> None:
        form = self._form
        start, end = form.starts[variable : variable + 2]
        chosen = start + np.flatnonzero(self.bits[start:end])
        low = high = form.base[variable]
        if np.isnan(form.item_values[start]):
            low += form.amounts[chosen].sum()
            high = low + form.amounts[first_open:end].sum()
        elif len(chosen):
            low = high = form.item_values[chosen[0]]
        elif first_open < end:
            high = form.item_values[first_open]
        self.low[variable], self.high[variable] = low, high


def extreme_point(
    form: BinaryForm,
    variables: np.ndarray,
    may_hold: Callable[[np.ndarray, np.ndarray], bool],
    *,
    largest: bool,
) -> np.ndarray | None:
    """`may_hold(low, high)` may rule out a box of values, and must be exact for one point."""
    # A variable's items come most significant first, so they keep its values in order.
    items = np.argsort(np.argsort(variables)[form.owner], kind="stable").tolist()
    box, depth, first_bit = _Box(form), 0, int(largest)
    while not form.impossible:
        if not box.overfull and may_hold(box.low, box.high):
            if depth < len(items):
                box.choose(items[depth], first_bit)
                depth += 1
                continue
            point = form.decode(box.bits)
            if form.problem.check(point).feasible:
                return point.astype(np.result_type(point, np.int64))
        while depth and box.bits[items[depth - 1]] != first_bit:
            depth -= 1
            box.undo(items[depth])
        if not depth:
            break
        box.undo(items[depth - 1])
        box.choose(items[depth - 1], 1 - first_bit)
    return None
