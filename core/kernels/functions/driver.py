"""Drives `boxes` through an interval of a fixed order."""

import time
from dataclasses import replace

import numpy as np

from core.encoding.scoring import Scoring
from core.kernels.data import Data, aligned, example_data
from core.kernels.functions.boxes import JUDGE, NOBODY, Box, Variables, walk_boxes
from core.kernels.functions.compiled import compiled_functions
from core.kernels.layout import FREE
from core.kernels.path import EXHAUSTED, SLICE_OVER
from core.kernels.plain.driver import PlainReviewer
from core.ordering.intervals import Interval

# The cost of a user's function is unknown, so the clock cuts short a slice that takes this long.
LONGEST_SLICE_SECONDS = 0.05
BATCH_SECONDS = 0.004


class FunctionReviewer(PlainReviewer):
    """A PlainReviewer that also keeps each variable's range, and asks the functions about it."""

    def __init__(self, data: Data, scoring: Scoring) -> None:
        super().__init__(data)
        form, count = data.form, data.form.problem.n
        self._scoring, self._functions = scoring, compiled_functions(form)
        numbers = form.amounts, form.item_values, form.base, form.top
        floats = (np.array(array, float) for array in numbers)
        self._variables = Variables(np.array(form.owner, np.int64), np.array(form.starts), *floats)
        ranges = aligned(count), aligned(count), aligned(2 * count + 1)
        self._box = Box(aligned(1, JUDGE), *ranges, aligned(form.size, np.int8))
        self._judge = self._box.judge[0]
        self._judge["offset"], self._judge["unit"] = scoring.offset, scoring.unit
        self._judge["culprit"] = NOBODY
        table = self._functions.table
        self._arguments = self._charges, self._variables, table, self._walk, self._box
        self._box_work = 30 + count * len(table.evaluate)
        self._batch = 1  # boxes between two looks at the clock

    def load(self, interval: Interval) -> None:
        if not (self._is_current and interval.carries_on(self._interval)):
            self._enter(interval)
        super().load(interval)
        self._walk.path.bounds[: interval.depth] = interval.bounds[:-1]
        self._judge["bound"] = interval.bounds[-1]

    def advance(self, cutoff: np.ndarray, max_work: int, max_steps: int) -> np.ndarray | None:
        """Work for a slice. Returns a point that may beat the record, if one ended the slice."""
        walker, judge = self._walker, self._judge
        walker["steps"], walker["work"], walker["shallowest"] = 0, 0, len(self._walk.point)
        judge["record_profit"], judge["record_term"] = self._scoring.to_beat
        judge["has_candidate"] = False
        max_boxes, status = max_work // self._box_work + 1, SLICE_OVER
        deadline = time.monotonic() + LONGEST_SLICE_SECONDS
        while status == SLICE_OVER and walker["work"] < max_boxes:
            status = self._walk_batch(max_boxes, max_steps)
            if judge["culprit"] != NOBODY:
                raise self._functions.failure(int(judge["culprit"]), self._box.arguments)
            if walker["steps"] >= max_steps or time.monotonic() > deadline:
                break
        self.steps, self.work = int(walker["steps"]), int(walker["work"]) * self._box_work
        self.exhausted = status == EXHAUSTED
        return self._box.candidate if judge["has_candidate"] else None

    def remainder(self) -> Interval | None:
        if left := super().remainder():
            bounds = np.append(self._walk.path.bounds[: left.depth], self._judge["bound"])
            self._interval = left = replace(left, bounds=bounds)
        return left

    def _walk_batch(self, max_boxes: int, max_steps: int) -> int:
        before, began = int(self._walker["work"]), time.perf_counter()
        status = self._run_kernel(min(max_boxes, before + self._batch), max_steps)
        rate = (int(self._walker["work"]) - before) / (time.perf_counter() - began + 1e-9)
        self._batch = max(1, min(2 * self._batch, int(rate * BATCH_SECONDS)))
        return status

    def _run_kernel(self, max_boxes: int, max_steps: int) -> int:
        return walk_boxes(*self._arguments, self._constraints, max_boxes, max_steps)

    def _enter(self, interval: Interval) -> None:
        """What `boxes.assign` does, for a whole path at once."""
        variables, point, low, high = self._variables, self._walk.point, *self._box[1:3]
        point[:] = FREE
        point[interval.items] = interval.values
        owner, is_bit = variables.owner, np.isnan(variables.item_values)
        for side, counts in ((low, point == 1), (high, point != 0)):
            side[:] = variables.base
            np.add.at(side, owner[counts & is_bit], variables.amounts[counts & is_bit])
            np.maximum.at(side, owner[counts & ~is_bit], variables.item_values[counts & ~is_bit])
        indicated = owner[(point == 1) & ~is_bit]
        high[indicated] = low[indicated]
        np.minimum(high, variables.top, out=high)


def compile_kernel() -> None:
    data = example_data()
    FunctionReviewer(data, Scoring(data.form)).advance(np.zeros(1, np.int64), 0, 0)
