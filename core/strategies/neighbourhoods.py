"""Boxes around a point, in which the hunts of a problem with side conditions search."""

from collections.abc import Generator
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from core.base.slices import Slice
from core.search.digits import UNDECIDED, IntervalDigits, digits_of_box
from core.strategies.base import MoveContext
from core.strategies.guides import hand_picked, in_order
from core.strategies.hunting import Digits, Searcher

if TYPE_CHECKING:
    from core.kernels.boxes.compact import Compact
    from core.kernels.boxes.driver import IntegerBox
    from core.kernels.duals.pricing import Pricing
    from core.kernels.integers import IntegerProgram


@dataclass(frozen=True)
class BoxSettings:
    """How `tabu` and `window` pick a centre, and the columns that are free around it."""

    pooled_share: float = 0.7  # of the good points, which are the pool's and not the record
    rounding: tuple[float, float] = (0.2, 0.8)  # the range of what is added before rounding down
    group_rounding: tuple[float, float] = (0.5, 1)  # and of the factor on a group's LP values
    short_row: float = 1 / 3  # of the columns, at most
    least_free_rows: int = 2  # of the short, weighted ones
    most_extra_bits: int = 3  # of the range that an integer gets in a box
    cost_spread: float = 0.4  # lognormal
    least_margin: float = 0.001  # of the mean cost
    lp_distance: tuple[float, float] = (0.001, 2)  # A column further than this from its LP value
    lp_discount: float = 0.1  # has this share of its cost.


SETTINGS = BoxSettings()


class Shape(NamedTuple):
    """How a box's free columns are picked, beside their reduced costs."""

    noise: float  # in those costs, against the cost at the box's margin
    fan: int = 0  # neighbours that a column brings along, in each of its short rows
    held: float = 0  # the share of the centre's nonzero columns that must stay
    rows_held: float = 0  # the share of the weighted short rows whose columns must stay


class InBox:
    """Runs the searcher of a box's compact program, for ever better points from `cutoff` on.

    They need not be records, so the search's own cutoff is passed over.
    """

    def __init__(
        self, searcher: Searcher, small: "Compact", program: "IntegerProgram", cutoff: int
    ) -> None:
        self._searcher, self._small, self._program, self.cutoff = searcher, small, program, cutoff
        self.best: np.ndarray | None = None  # in the program's columns
        self.steps = self.work = 0

    @property
    def exhausted(self) -> bool:
        return self._searcher.exhausted

    def advance(self, cutoff: np.ndarray, max_work: int, max_steps: int) -> np.ndarray | None:
        searcher, own_cutoff = self._searcher, np.array([self.cutoff - self._small.offset])
        bits = searcher.advance(own_cutoff, max_work, max_steps)
        self.steps, self.work = searcher.steps, searcher.work
        if bits is None:
            return None
        self.best = self._small.point(bits)
        self.cutoff = self._program.score(self.best) + 1
        return self._program.bits(self.best)


def neighbourhoods(
    context: MoveContext, propagates: bool = True
) -> Generator[Slice, None, "Neighbourhoods"]:
    """Unless it `propagates` it needs neither a kernel nor HiGHS, and serves only knapsacks."""
    from core.kernels.duals.pricing import Pricing

    relaxations = context.search.relaxations
    root = yield from relaxations.root()
    if propagates:
        return Neighbourhoods(context, (yield from relaxations.pricing.result()), propagates)
    program = context.search.data.integers
    by_column = program.point(root.values), root.gains[program.units], np.zeros(len(program.rows))
    return Neighbourhoods(context, Pricing(root.bound, *by_column), propagates)


class Neighbourhoods:
    def __init__(self, context: MoveContext, pricing: "Pricing", propagates: bool) -> None:
        self._context, self.pricing, self.propagates = context, pricing, propagates
        self.program = program = context.search.data.integers
        self._grouped = np.flatnonzero(program.choices >= 0)
        is_short = program.rows.lengths <= SETTINGS.short_row * program.size
        self._local_rows = np.flatnonzero(is_short & (program.rows.magnitudes() > 1))

    @property
    def has_local_rows(self) -> bool:
        """Such as a bin's, which has weights for a few of the columns."""
        return len(self._local_rows) > SETTINGS.least_free_rows

    def gap(self) -> float:
        return max(self.pricing.bound - self._context.search.cutoff + 1, 0)

    def rounded(self) -> np.ndarray:
        """The LP's point, rounded at random but with one column of each group that needs one."""
        rng, values, groups = self._context.rng, self._guide().values, self.program.groups
        point = np.floor(values + rng.uniform(*SETTINGS.rounding, len(values))).astype(np.int64)
        members = self._grouped
        factors = rng.uniform(*SETTINGS.group_rounding, len(members))
        ranked = members[np.argsort(-values[members] * factors)]
        point[members] = 0
        point[ranked[np.unique(groups[ranked], return_index=True)[1]]] = 1
        return point.clip(0, self.program.widths)

    def good_point(self) -> np.ndarray | None:
        """The record, or another of the pool."""
        record = self._context.search.record
        point = self.pooled() if self._context.rng.random() < SETTINGS.pooled_share else None
        return self.program.point(record.bits) if record and point is None else point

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
        if self.propagates:
            box = IntegerBox(self.program, centre, centre)
            box.open((low, high), costs, width, shape.fan)
            return box
        dearest = np.lexsort((costs, is_held))[width:]
        low[dearest] = high[dearest] = centre[dearest]
        return IntegerBox(self.program, low, high)

    def digits(self, box: "IntegerBox") -> Digits:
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
        """For each column a range that holds `centre` and `goal`, and lies at random about them."""
        widths = self.program.widths
        if widths.max(initial=1) == 1:
            return np.zeros_like(widths), widths.copy()
        distances = np.minimum(np.ceil(np.abs(goal - centre) - 1e-6), widths)
        spans = self._spans(distances)
        spare_below = np.floor((spans - distances + 1) * self._context.rng.random(len(widths)))
        below = np.where(goal < centre, distances, 0) + spare_below
        low = (centre - below.astype(np.int64).clip(0, spans)).clip(0, widths - spans)
        return low, low + spans

    def _spans(self, least: np.ndarray) -> np.ndarray:
        """Longer where steps are cheap, and of 2**k - 1, so that bits spell each value once."""
        widths, rng = self.program.widths, self._context.rng
        affordable = self.gap() / (np.abs(self.pricing.gains) + 1e-9) * rng.random(len(widths))
        wanted = np.maximum(
            least, affordable.clip(1, 2 ** rng.uniform(0, SETTINGS.most_extra_bits))
        )
        bits = np.frexp(wanted)[1].astype(np.int64).clip(max=61)
        return np.minimum((1 << bits) - 1, widths)

    def _held(self, centre: np.ndarray, shape: Shape) -> np.ndarray:
        """Those that no record can move, and those that the shape holds."""
        rng, gains = self._context.rng, self.pricing.gains
        is_held = (np.abs(gains) > self.gap()) & (centre == self.program.widths * (gains > 0))
        if shape.held:
            is_held |= (centre > 0) & (rng.random(len(centre)) < shape.held)
        if shape.rows_held:
            total = len(self._local_rows)
            count = min(round(shape.rows_held * total), total - SETTINGS.least_free_rows)
            rows = rng.choice(self._local_rows, count, replace=False)
            is_held[self.program.rows.take_rows(rows).columns] = True
        return is_held

    def _costs(
        self, pricing: "Pricing", centre: np.ndarray, width: int, shape: Shape
    ) -> np.ndarray:
        """Of freeing each column: its loss against that at the box's margin, blurred by chance."""
        rng, size, losses = self._context.rng, len(centre), self._losses(pricing.gains, centre)
        rank = min(width, size)
        margin = np.partition(np.append(losses, 0), rank)[rank]
        margin += SETTINGS.least_margin * losses.sum() / max(size, 1)
        costs = losses / (margin or 1) * rng.lognormal(0, SETTINGS.cost_spread, size)
        costs += shape.noise * rng.random(size)
        is_off_lp = np.abs(pricing.values - centre) > rng.uniform(*SETTINGS.lp_distance, size)
        return np.where(is_off_lp, SETTINGS.lp_discount * costs, costs)

    def _losses(self, gains: np.ndarray, centre: np.ndarray) -> np.ndarray:
        """What the LP charges for moving each column from the centre."""
        losses, members, groups = np.abs(gains), self._grouped, self.program.groups
        # A group's choice only moves to make way for another, which then pays for both.
        chosen, paid = members[centre[members] > 0], np.zeros(len(self.program.rows))
        paid[groups[chosen]] = gains[chosen]
        losses[members] = np.abs(paid[groups[members]] - gains[members])
        losses[chosen] = losses.max(initial=0)
        return losses

    def _digits(self, is_free: np.ndarray, point: np.ndarray) -> IntervalDigits:
        columns, bits = self.program.columns, self.program.bits(point)
        is_open = np.append(is_free, False)[columns]
        certainty = np.append(np.abs(self.pricing.gains), np.inf)[columns]
        items = np.lexsort((-certainty, is_open))
        cursor = np.where(is_open, UNDECIDED, bits).astype(np.int8)[items]
        return digits_of_box(items, bits[items], cursor, int((~is_open).sum()), None)
