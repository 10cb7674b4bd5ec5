"""An LpReviewer on what is left in a box, whose intervals are in the form's items."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.encoding import BinaryForm
from core.kernels.boxes.compact import compact
from core.kernels.boxes.driver import IntegerBox
from core.kernels.data import LpData, pack_constraints
from core.kernels.exact.driver import LpReviewer
from core.kernels.integers import NO_COLUMN, higher_bits
from core.kernels.interval_paths import levels_of, shifted, unpacked, within
from core.kernels.layout import FREE
from core.kernels.path import Constraints
from core.ordering.intervals import Interval
from core.ordering.orders import Order


class Course(NamedTuple):
    order: Order
    constraints: Constraints


class Subproblem:
    """The box is of a 0-1 program.

    With a `likelihood` it has partners, as in `compact`. Then no interval may limit the count of
    chosen items, or have an item that `is_partner` on its path.
    """

    def __init__(
        self,
        form: BinaryForm,
        box: IntegerBox,
        rows: np.ndarray,
        likelihood: np.ndarray | None,
        course: Course,
    ) -> None:
        whole, order = box.program, course.order
        self._compact = small = compact(box, rows, likelihood)
        self._items = items = whole.units[small.columns]
        self._places = np.full(form.size, -1)
        self._places[items] = np.arange(len(items))
        self.fixed = whole.bits(box.low)
        self._taken = int(self.fixed.sum())
        self.fixed[whole.units[box.free]] = FREE
        self.is_partner = np.zeros(form.size, bool)
        self.is_partner[whole.units[small.partners[small.partners != NO_COLUMN]]] = True
        self._reviewer = LpReviewer(LpData(small.program), higher=higher_bits(form, items))
        ranked = self._places[order.items]
        prescribed = int((ranked[: order.prescribed] >= 0).sum())
        inner_order = Order(order.name, ranked[ranked >= 0], order.preferred[items], prescribed)
        others = [
            [inner for each in intervals if (inner := self._inward(self._above_partners(each)))]
            for intervals in unpacked(course.constraints)
        ]
        self._reviewer.follow(inner_order, pack_constraints(others), (0, len(items)))
        self.steps = self.work = 0
        self.estimate = 0.0  # of the last slice

    def probe(self, samples: float, cutoff: int, gap: float) -> None:
        self._reviewer.probe(samples, cutoff - self._compact.offset, gap)

    def advance(
        self, interval: Interval, cutoff: int, max_work: int, max_steps: int
    ) -> tuple[np.ndarray | None, Interval | None]:
        """The columns of a point worth `cutoff`, if one ended the slice, and what is left."""
        reviewer, offset, inner = self._reviewer, self._compact.offset, self._inward(interval)
        self.steps, self.work, self.estimate = 0, 0, 0.0
        if not inner:
            return None, None
        before = reviewer.estimate
        reviewer.load(inner)
        bits = reviewer.advance(np.array([cutoff - offset]), max_work, max_steps)
        left = reviewer.remainder()
        self.steps, self.work = reviewer.steps, reviewer.work
        self.estimate = reviewer.estimate - before
        if left:
            left = replace(left, items=self._items[left.items], bounds=shifted(left.bounds, offset))
        return None if bits is None else self._compact.point(bits), left

    def _inward(self, interval: Interval) -> Interval | None:
        inner, (fewest, most) = within(interval, self.fixed), interval.counts
        counts = max(fewest - self._taken, 0), min(most - self._taken, len(self._items))
        if not inner or counts[0] > counts[1]:
            return None
        bounds = shifted(inner.bounds, -self._compact.offset)
        return replace(inner, items=self._places[inner.items], bounds=bounds, counts=counts)

    def _above_partners(self, interval: Interval) -> Interval:
        """A shorter path holds more points, which is safe for a direct constraint."""
        depth = np.append(self.is_partner[interval.items], True).argmax()
        return replace(levels_of(interval, np.arange(depth)), counts=(0, len(self.fixed)))
