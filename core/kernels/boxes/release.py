"""Choosing a window: columns are released from a point, each with those that it needs to move."""

from typing import NamedTuple

import numpy as np

from core.kernels.boxes.propagation import FREE_COLUMNS, BoxState, Matrix, set_range
from core.kernels.jit import kernel, subroutine


class Offers(NamedTuple):
    """The range that each column gets on release: none beyond its value, if it is to stay."""

    low: np.ndarray  # int64[columns]
    high: np.ndarray  # int64[columns]
    costs: np.ndarray  # float64[columns], the cheapest goes first
    seeds: np.ndarray  # int64[], released in turn while the window has room
    is_released: np.ndarray  # bool[columns]
    released: np.ndarray  # int64[columns], a queue of those
    length: np.ndarray  # int64[1], of that queue


@subroutine
def release(matrix: Matrix, box: BoxState, offers: Offers, column: int) -> None:
    offers.is_released[column], offers.released[offers.length[0]] = True, column
    offers.length[0] += 1
    set_range(matrix, box, column, offers.low[column], offers.high[column])


@subroutine
def release_cheapest(matrix: Matrix, box: BoxState, offers: Offers, row: int, sign: int) -> bool:
    """Of the columns that can move `row` in the direction of `sign`, or at all if that is 0."""
    best, least_cost = -1, np.inf
    for entry in range(matrix.by_row.starts[row], matrix.by_row.starts[row + 1]):
        column = matrix.by_row.indices[entry]
        if offers.costs[column] < least_cost and not offers.is_released[column]:
            pull = sign * matrix.by_row.weights[entry]
            may_rise = pull >= 0 and offers.high[column] > box.high[column]
            if may_rise or (pull <= 0 and offers.low[column] < box.low[column]):
                best, least_cost = column, offers.costs[column]
    if best >= 0:
        release(matrix, box, offers, best)
    return best >= 0


@subroutine
def make_room(matrix: Matrix, box: BoxState, offers: Offers, row: int, push: int) -> bool:
    """Release columns until `row` can hold against a `push`; false if it cannot."""
    while True:
        sign = int(box.most[row] + min(push, 0) < matrix.lower[row])
        sign = -1 if box.least[row] + max(push, 0) > matrix.upper[row] else sign
        if not sign:
            return True
        if not release_cheapest(matrix, box, offers, row, sign):
            return False


@kernel
def open_window(
    matrix: Matrix, box: BoxState, offers: Offers, centre: np.ndarray, width: int, fan: int
) -> None:
    """Widen `box`, which is the point `centre`, to about `width` free columns.

    A released column also brings the `fan` cheapest of each of its rows that is not dense.
    """
    by_row, by_column = matrix.by_row, matrix.by_column
    still = int(np.int64(0))  # A literal would make numba compile its callees a second time.
    for row in range(len(matrix.upper)):
        if not matrix.lower[row] <= box.least[row] <= matrix.upper[row]:
            make_room(matrix, box, offers, row, still)
    served = 0
    for seed in offers.seeds:
        if box.counts[FREE_COLUMNS] >= width:
            break
        if not offers.is_released[seed]:
            release(matrix, box, offers, seed)
        while served < offers.length[0] and box.counts[FREE_COLUMNS] < 1.3 * width:
            column, served = offers.released[served], served + 1
            value = centre[column]
            step = 1 if box.high[column] > value else -1
            for entry in range(by_column.starts[column], by_column.starts[column + 1]):
                row, push = by_column.indices[entry], step * by_column.weights[entry]
                if not make_room(matrix, box, offers, row, push):
                    set_range(matrix, box, column, value, value)
                    break
                if 3 * (by_row.starts[row + 1] - by_row.starts[row]) <= len(centre):
                    for _ in range(min(fan, width - box.counts[FREE_COLUMNS])):
                        release_cheapest(matrix, box, offers, row, still)
