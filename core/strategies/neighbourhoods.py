"""Boxes around a point, in which the hunts of a problem with side conditions search."""

from collections.abc import Callable, Generator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from core.base.slices import Slice
from core.search.digits import UNDECIDED, IntervalDigits, digits_of_box
from core.strategies.base import MoveContext
from core.strategies.guides import hand_picked, in_order

if TYPE_CHECKING:
    from core.kernels.boxes.driver import IntegerBox
    from core.kernels.duals.pricing import Pricing

MOST_EXTRA_BITS = 3  # of the range that an integer gets in a box


class Shape(NamedTuple):
    """How a box's free columns are picked, beside their reduced costs."""

    noise: float  # in those costs, against the cost at the box's margin
    fan: int = 0  # neighbours that a column brings along, in each of its sparse rows
    held: float = 0  # the share of the centre's nonzero columns that must stay
    rows_held: float = 0  # the share of the weighted sparse rows whose columns must stay


def neighbourhoods(context: MoveContext) -> Generator[Slice, None, "Neighbourhoods"]:
    relaxations = context.search.relaxations
    yield from relaxations.root()
    return Neighbourhoods(context, (yield from relaxations.pricing.result()))


class Neighbourhoods:
    def __init__(self, context: MoveContext, pricing: "Pricing") -> None:
        self._context, self.pricing = context, pricing
        self.program = program = context.search.data.integers
        self._grouped = np.flatnonzero(program.choices >= 0)
        is_sparse = 3 * program.rows.lengths <= program.size
        self._local_rows = np.flatnonzero(is_sparse & (program.rows.magnitudes() > 1))

    @property
    def has_local_rows(self) -> bool:
        """Such as a bin's, which has weights for a few of the columns."""
        return len(self._local_rows) > 2

    def gap(self) -> float:
        return max(self.pricing.bound - self._context.search.cutoff + 1, 0)

    def rounded(self) -> np.ndarray:
        """The LP's point, rounded at random but with one column of each group that needs one."""
        rng, values, groups = self._context.rng, self._guide().values, self.program.groups
        point = np.floor(values + rng.uniform(0.2, 0.8, len(values))).astype(np.int64)
        members = self._grouped
        ranked = members[np.argsort(-values[members] * rng.uniform(0.5, 1, len(members)))]
        point[members] = 0
        point[ranked[np.unique(groups[ranked], return_index=True)[1]]] = 1
        return point.clip(0, self.program.widths)

    def record(self) -> np.ndarray | None:
        record = self._context.search.record
        return self.program.point(record.bits) if record else None

    def good_point(self) -> np.ndarray | None:
        """The record, or another of the pool."""
        point = self.pooled() if self._context.rng.random() < 0.7 else None
        return self.record() if point is None else point

    def pooled(self) -> np.ndarray | None:
        bits = self._context.search.pool.draw(self._context.rng)
        return None if bits is None else self.program.point(bits)

    def everything(self) -> "IntegerBox":
        from core.kernels.boxes.driver import IntegerBox

        box = IntegerBox(self.program, np.zeros_like(self.program.widths), self.program.widths)
        box.fix()
        return box

    def around(
        self, centre: np.ndarray, width: int, shape: Shape, rival: np.ndarray | None = None
    ) -> "IntegerBox":
        """About `width` columns are free, first of all those in which `rival` differs."""
        from core.kernels.boxes.driver import IntegerBox

        centre, is_held = self._steered(centre)
        guide = self._guide()
        low, high = self._ranges(centre, guide.values if rival is None else rival)
        is_held |= self._held(centre, shape)
        low[is_held] = high[is_held] = centre[is_held]
        costs = self._costs(guide, centre, width, shape)
        if rival is not None:
            costs[rival != centre] -= costs.max(initial=0) + 1
        box = IntegerBox(self.program, centre, centre)
        box.open((low, high), costs, width, shape.fan)
        return box

    def digits(self, box: "IntegerBox") -> Callable[[], IntervalDigits]:
        return partial(self._digits, box.low < box.high, box.low)

    def _guide(self) -> "Pricing":
        """The LP's values and gains, leaning towards the user's order."""
        root = self._context.search.relaxations.solved_root
        leaning = in_order(self._context, root)
        if leaning is root:
            return self.pricing
        values, gains = self.program.point(leaning.values), leaning.gains[self.program.units]
        return replace(self.pricing, values=values, gains=gains)

    def _steered(self, centre: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The centre with the values at the head of the user's order, and which those are."""
        items, values = hand_picked(self._context)
        is_held = np.zeros(len(centre) + 1, bool)
        if items:
            bits = self.program.bits(centre)
            bits[items], is_held[self.program.columns[items]] = values, True
            centre = self.program.point(bits).clip(0, self.program.widths)
        return centre, is_held[:-1]

    def _ranges(self, centre: np.ndarray, goal: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """An integer may go as far as `goal`, or further, in a range that bits spell just once."""
        widths, rng = self.program.widths, self._context.rng
        if widths.max(initial=1) == 1:
            return np.zeros_like(widths), widths.copy()
        distances = np.minimum(np.ceil(np.abs(goal - centre) - 1e-6), widths)
        affordable = self.gap() / (np.abs(self.pricing.gains) + 1e-9) * rng.random(len(widths))
        reach = np.maximum(distances, affordable.clip(1, 2 ** rng.uniform(0, MOST_EXTRA_BITS)))
        bits = np.frexp(reach)[1]
        spans = np.minimum((1 << bits.astype(np.int64).clip(max=61)) - 1, widths)
        spare = np.floor((spans - distances + 1) * rng.random(len(widths)))
        below = (np.where(goal < centre, distances, 0) + spare).astype(np.int64).clip(0, spans)
        low = (centre - below).clip(0, widths - spans)
        return low, low + spans

    def _held(self, centre: np.ndarray, shape: Shape) -> np.ndarray:
        """Those that no record can move, and those that the shape holds."""
        rng, gains = self._context.rng, self.pricing.gains
        is_held = (np.abs(gains) > self.gap()) & (centre == self.program.widths * (gains > 0))
        if shape.held:
            is_held |= (centre > 0) & (rng.random(len(centre)) < shape.held)
        if shape.rows_held:
            count = min(round(shape.rows_held * len(self._local_rows)), len(self._local_rows) - 2)
            rows = rng.choice(self._local_rows, count, replace=False)
            is_held[self.program.rows.take_rows(rows).columns] = True
        return is_held

    def _costs(
        self, pricing: "Pricing", centre: np.ndarray, width: int, shape: Shape
    ) -> np.ndarray:
        """Of moving each column from the centre, by the LP and by chance."""
        rng, size = self._context.rng, len(centre)
        costs = np.abs(pricing.gains)
        members, groups = self._grouped, self.program.groups
        if len(members):
            # A group's choice only moves to make way for another, which then pays for both.
            chosen, paid = members[centre[members] > 0], np.zeros(len(self.program.rows))
            paid[groups[chosen]] = pricing.gains[chosen]
            costs[members] = np.abs(paid[groups[members]] - pricing.gains[members])
            costs[chosen] = costs.max()
        rank = min(width, size)
        margin = np.partition(np.append(costs, 0), rank)[rank] + costs.sum() / (1000 * size + 1)
        costs = costs / (margin or 1) * rng.lognormal(0, 0.4, size) + shape.noise * rng.random(size)
        costs[np.abs(pricing.values - centre) > rng.uniform(1e-3, 2, size)] *= 0.1
        return costs

    def _digits(self, is_free: np.ndarray, point: np.ndarray) -> IntervalDigits:
        columns, bits = self.program.columns, self.program.bits(point)
        is_open = np.append(is_free, False)[columns]
        certainty = np.append(np.abs(self.pricing.gains), np.inf)[columns]
        items = np.lexsort((-certainty, is_open))
        cursor = np.where(is_open, UNDECIDED, bits).astype(np.int8)[items]
        return digits_of_box(items, bits[items], cursor, int((~is_open).sum()), None)
