"""A problem's 0-1 form, laid out for kernels once and shared by all workers."""

import ctypes
import math
from collections.abc import Iterable, Sequence
from functools import cache, cached_property
from typing import Any

import numpy as np

from core.encoding import BinaryForm, Program, encode
from core.encoding.rows import Rows
from core.encoding.scale import is_well_scaled
from core.kernels.integers import IntegerProgram, high_bits, presolved, with_bits_merged
from core.kernels.layout import FREE, Charges, Layout
from core.kernels.path import Constraints, Path
from core.kernels.simd import LANES
from core.model.problem import Problem
from core.ordering.intervals import Interval

CACHE_LINE = 64


def aligned(shape: int | tuple[int, ...], dtype: Any = np.float64) -> np.ndarray:
    """Zeros on cache lines of their own: vectors never straddle one, and workers share none."""
    length = shape if isinstance(shape, int) else math.prod(shape)
    raw = np.zeros(length * np.dtype(dtype).itemsize + 2 * CACHE_LINE, np.uint8)
    address = ctypes.addressof(ctypes.c_char.from_buffer(raw.data))  # Far quicker than raw.ctypes.
    return np.ndarray(shape, dtype, raw, -address % CACHE_LINE)


def round_up(number: int, multiple: int) -> int:
    return -(-number // multiple) * multiple


class LpData:
    """Enough for an LpReviewer, which knows nothing of the user's variables."""

    def __init__(self, form: Program) -> None:
        self.form = form
        self.least_score = int(form.profits.sum(where=form.profits < 0))

    @cached_property
    def program(self) -> Layout:
        form, rows = self.form, len(self.form.rows)
        stride = round_up(rows + 1, LANES)
        weights = aligned((form.size, stride), np.int64)
        weights[:, :rows], weights[:, rows] = form.weights.T, 1
        lower, upper = np.zeros(stride, np.int64), np.zeros(stride, np.int64)
        lower[:rows], upper[:rows], upper[rows] = form.row_lower, form.row_upper, form.size
        tie_break = 1e-12 * max(1.0, float(np.abs(form.profits).max(initial=0)))
        profits = np.array(form.profits)
        shape = form.size, rows + 1, stride
        return Layout(profits, weights, lower, upper, *shape, tie_break, is_well_scaled(form))

    @cached_property
    def fixed(self) -> np.ndarray:
        """FREE, or the only value that some row leaves an item: those that never fit are 0."""
        form, fixed = self.form, np.full(self.form.size, FREE, np.int8)
        literals = Rows.of_items(form.rows, form.row_lower, form.row_upper).forced()
        fixed[literals >> 1] = literals & 1
        return fixed


class Data(LpData):
    form: BinaryForm

    def __init__(self, form: BinaryForm) -> None:
        super().__init__(form)
        self.least_activity, self.most_activity = form.rows.activity_range()
        self.has_lower = form.row_lower > self.least_activity

    @cached_property
    def binary(self) -> IntegerProgram:
        return presolved(self.form)

    @cached_property
    def integers(self) -> IntegerProgram:
        return with_bits_merged(self.form) if high_bits(self.form).any() else self.binary

    @cached_property
    def upper_limits(self) -> tuple[np.ndarray, np.ndarray]:
        """Weights by item, and limits: the rows, and again negated those with a lower side."""
        form, has_lower = self.form, self.has_lower
        weights = self.program.weights[:, : len(form.rows)]
        if has_lower.any():
            weights = np.hstack([weights, -weights[:, has_lower]])
        return weights, np.append(form.row_upper, -form.row_lower[has_lower])

    @cached_property
    def charges(self) -> tuple[Charges, np.ndarray]:
        """Also the rows' slack before any charge. A row with a lower side counts twice."""
        form, has_lower, (weights, _) = self.form, self.has_lower, self.upper_limits
        rows = weights.shape[1]
        stride = round_up(max(rows, 1), LANES)
        use, slack = aligned((form.size, 2, stride), np.int64), np.zeros(stride, np.int64)
        use[:, 0, :rows], use[:, 1, :rows] = np.maximum(-weights, 0), np.maximum(weights, 0)
        room_below = (self.most_activity - form.row_lower)[has_lower]
        slack[:rows] = np.concatenate([form.row_upper - self.least_activity, room_below])
        loss = np.stack([np.maximum(form.profits, 0), np.maximum(-form.profits, 0)], axis=1)
        is_free = np.array(use.max(axis=2) == 0, np.int8)
        return Charges(loss, use, is_free, stride), slack


@cache
def example_data() -> Data:
    """Arguments of the right types, for compiling a kernel before the clock runs."""
    return Data(encode(Problem([3, 2, 2], [[3, 2, 2]], [4])))


def empty_path(size: int) -> Path:
    return Path(*(aligned(size, dtype) for dtype in (np.int64, np.int8, bool, float, float)))


def pack_constraints(orders: Sequence[Sequence[Interval]] = ()) -> Constraints:
    """Direct constraints from the intervals that each of the other orders has left."""
    intervals = [interval for order in orders for interval in order]

    def joined(arrays: Iterable[np.ndarray], dtype: Any) -> np.ndarray:
        return np.concatenate([np.zeros(0, dtype), *arrays])

    return Constraints(
        joined((interval.items for interval in intervals), np.int64),
        joined((interval.values for interval in intervals), np.int8),
        joined((interval.pending for interval in intervals), bool),
        np.cumsum([0, *(interval.depth for interval in intervals)], dtype=np.int64),
        np.array([interval.counts for interval in intervals], np.int64).reshape(-1, 2),
        np.cumsum([0, *map(len, orders)], dtype=np.int64),
    )
