"""A cursor's path as kernels hold it, and the direct constraints that it must meet."""

from typing import NamedTuple

import numpy as np

from core.kernels.jit import subroutine
from core.kernels.layout import FREE

# Why a kernel gave control back.
SLICE_OVER, RECORD, EXHAUSTED, RELAXED = 0, 1, 2, 3


class Path(NamedTuple):
    """Per level: the item, its value, and whether the other value is still to be reviewed.

    `bounds` and `shares` describe that other branch. See `core.ordering.intervals.Interval`.
    """

    items: np.ndarray  # int64[items]
    values: np.ndarray  # int8[items]
    pending: np.ndarray  # bool[items]
    bounds: np.ndarray  # float64[items]
    shares: np.ndarray  # float64[items]


class Constraints(NamedTuple):
    """What other orders have left to review: their intervals' paths, end to end."""

    items: np.ndarray  # int64[levels]
    values: np.ndarray  # int8[levels]
    pending: np.ndarray  # bool[levels]
    level_starts: np.ndarray  # int64[intervals + 1]
    counts: np.ndarray  # int64[intervals, 2], the fewest and most chosen items
    interval_starts: np.ndarray  # int64[orders + 1]


@subroutine
def is_reviewed(constraints: Constraints, assignment: np.ndarray, fewest: int, most: int) -> bool:
    """Whether some order has reviewed every point that agrees with `assignment`."""
    for order in range(len(constraints.interval_starts) - 1):
        is_open = False
        interval = constraints.interval_starts[order]
        while not is_open and interval < constraints.interval_starts[order + 1]:
            is_open = constraints.counts[interval, 0] <= most
            is_open &= constraints.counts[interval, 1] >= fewest
            level = constraints.level_starts[interval]
            while is_open and level < constraints.level_starts[interval + 1]:
                value = assignment[constraints.items[level]]
                if value != constraints.values[level]:
                    if constraints.pending[level]:
                        break
                    is_open = value == FREE
                level += 1
            interval += 1
        if not is_open:
            return True
    return False
