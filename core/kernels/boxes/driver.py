"""Owns the arrays of `propagation` and `release`."""

import numpy as np

from core.kernels.boxes.propagation import BoxState, Matrix, fix_in_turn
from core.kernels.boxes.release import Offers, open_window
from core.kernels.data import example_data
from core.kernels.integers import IntegerProgram

NONE = np.zeros(0, np.int64)


class IntegerBox:
    """A range for each column of a program. Each method that narrows it also propagates."""

    def __init__(self, program: IntegerProgram, low: np.ndarray, high: np.ndarray) -> None:
        rows, height = program.rows, len(program.rows)
        self.program, self.low, self.high = program, low.copy(), high.copy()
        self.least = rows @ low
        self.most = self.least.copy()
        free = np.flatnonzero(high > low)
        if len(free):
            entries = rows.transposed.take_rows(free)
            swings = entries.values * entries.spread((high - low)[free])
            np.add.at(self.least, entries.columns, np.minimum(swings, 0))
            np.add.at(self.most, entries.columns, np.maximum(swings, 0))
        is_due = (self.least < program.lower) | (self.most > program.upper)
        due = np.zeros(height, np.int64)
        due[: is_due.sum()] = np.flatnonzero(is_due)
        counts = np.array([is_due.sum(), len(free)], np.int64)
        self._state = BoxState(self.low, self.high, self.least, self.most, is_due, due, counts)
        self.is_empty = program.impossible

    @property
    def free(self) -> np.ndarray:
        return np.flatnonzero(self.low < self.high)

    @property
    def live_rows(self) -> np.ndarray:
        """A mask of those that some point of the box breaks."""
        return (self.least < self.program.lower) | (self.most > self.program.upper)

    def fix(
        self, columns: np.ndarray = NONE, values: np.ndarray = NONE, most_free: int = -1
    ) -> np.ndarray:
        """Fix each of `columns` that is still free, while over `most_free` are free.

        Returns for each column that was passed whether it was free.
        """
        marked, values = np.array(columns, np.int64), np.array(values, np.int64)
        passed = fix_in_turn(self._matrix, self._state, marked, values, most_free)
        self.is_empty |= passed < 0
        return marked[: max(passed, ~passed)] >= 0

    def open(
        self, offered: tuple[np.ndarray, np.ndarray], costs: np.ndarray, width: int, fan: int
    ) -> None:
        """Widen a point by the `offered` ranges; see `open_window`."""
        size, able = self.program.size, np.flatnonzero(offered[0] < offered[1])
        if len(able) > 20 * width:
            able = able[np.argpartition(costs[able], 20 * width)[: 20 * width]]
        queue = np.zeros(size, bool), np.zeros(size, np.int64), np.zeros(1, np.int64)
        offers = Offers(*offered, costs, able[np.argsort(costs[able])], *queue)
        open_window(self._matrix, self._state, offers, self.low.copy(), width, fan)
        self.fix()

    @property
    def _matrix(self) -> Matrix:
        program = self.program
        return Matrix(*program.nonzeros, program.lower, program.upper, program.swings)


def compile_kernel() -> None:
    program = example_data().integers
    point = np.zeros(program.size, np.int64)
    IntegerBox(program, point, point).open((point, program.widths), np.zeros(program.size), 1, 0)
