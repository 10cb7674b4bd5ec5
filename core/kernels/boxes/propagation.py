"""Narrowing a box by its rows, in whole numbers and at the cost of the nonzeros that change."""

from typing import NamedTuple

import numpy as np

from core.kernels.jit import kernel, subroutine
from core.kernels.nonzeros import Nonzeros


class Matrix(NamedTuple):
    """The rows of an integer program."""

    by_row: Nonzeros
    by_column: Nonzeros
    lower: np.ndarray  # int64[rows]
    upper: np.ndarray  # int64[rows]
    swings: np.ndarray  # int64[rows], the most that one column can move the row


class BoxState(NamedTuple):
    low: np.ndarray  # int64[columns]
    high: np.ndarray  # int64[columns]
    least: np.ndarray  # int64[rows], activity
    most: np.ndarray  # int64[rows]
    is_due: np.ndarray  # bool[rows], to be propagated
    due: np.ndarray  # int64[rows], a stack of those
    counts: np.ndarray  # int64[2], by the names below


DUE_ROWS, FREE_COLUMNS = 0, 1
# Wide integers can narrow each other by a unit at a time. Stopping early only leaves more room.
MOST_VISITS_PER_ROW = 20


@subroutine
def set_range(matrix: Matrix, box: BoxState, column: int, low: int, high: int) -> None:
    raised, lowered = low - box.low[column], high - box.high[column]
    box.counts[FREE_COLUMNS] += (low < high) - (box.low[column] < box.high[column])
    box.low[column], box.high[column] = low, high
    for entry in range(matrix.by_column.starts[column], matrix.by_column.starts[column + 1]):
        row, weight = matrix.by_column.indices[entry], matrix.by_column.weights[entry]
        box.least[row] += weight * (raised if weight > 0 else lowered)
        box.most[row] += weight * (lowered if weight > 0 else raised)
        if not box.is_due[row]:
            box.is_due[row], box.due[box.counts[DUE_ROWS]] = True, row
            box.counts[DUE_ROWS] += 1


@subroutine
def propagate(matrix: Matrix, box: BoxState) -> bool:
    """False if the box holds no feasible point."""
    for _ in range(MOST_VISITS_PER_ROW * len(box.due) + len(matrix.by_row.indices)):
        if not box.counts[DUE_ROWS]:
            break
        box.counts[DUE_ROWS] -= 1
        row = box.due[box.counts[DUE_ROWS]]
        box.is_due[row] = False
        above, below = matrix.upper[row] - box.least[row], box.most[row] - matrix.lower[row]
        if min(above, below) < 0:
            return False
        if min(above, below) >= min(matrix.swings[row], box.most[row] - box.least[row]):
            continue
        for entry in range(matrix.by_row.starts[row], matrix.by_row.starts[row + 1]):
            column, weight = matrix.by_row.indices[entry], matrix.by_row.weights[entry]
            low, high = box.low[column], box.high[column]
            if abs(weight) * (high - low) > min(above, below):
                rise, fall = (above, below) if weight > 0 else (below, above)
                step = abs(weight)
                low, high = max(low, high - fall // step), min(high, low + rise // step)
                if low > high:
                    return False
                set_range(matrix, box, column, low, high)
    return True


@kernel
def fix_in_turn(
    matrix: Matrix, box: BoxState, columns: np.ndarray, values: np.ndarray, most_free: int
) -> int:
    """Give each of `columns` that is still free its value, while over `most_free` are free.

    Returns how many were passed, or ~ that number if the box ran empty there. Those that were
    fixed already are marked by ~ in `columns`.
    """
    for at in range(len(columns) + 1):
        if not propagate(matrix, box):
            return ~at
        if at == len(columns) or box.counts[FREE_COLUMNS] <= most_free:
            break
        if box.low[columns[at]] < box.high[columns[at]]:
            set_range(matrix, box, columns[at], values[at], values[at])
        else:
            columns[at] = ~columns[at]
    return at
