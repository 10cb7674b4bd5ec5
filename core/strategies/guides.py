"""How the hunts choose the interval of their next round."""

import math
from collections.abc import Generator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from core.base.slices import Slice
from core.ordering.intervals import Counts
from core.ordering.orders import ORDERS, head_of
from core.ordering.relaxation import Relaxation
from core.search.digits import IntervalDigits, digits_of_box
from core.strategies.base import MoveContext

if TYPE_CHECKING:
    from core.kernels.odds import Odds

Guide = TypeVar("Guide", bound=Relaxation)


@dataclass(frozen=True)
class GuideSettings:
    """How hunts pick a hyperplane, and how closely they follow the user's order."""

    weighed_hyperplanes: int = 6  # The best so many get odds.
    weighing_share: float = 0.05  # of a hunt's work, at most, goes to keeping those up to date
    points_power: float = 0.5  # With odds, a hyperplane's chance is this power of its points.
    least_chance: float = 0.01  # against the best one's
    room_power: float = 6  # Without, it is this power of the room under its bound,
    room_share: float = 0.2  # and this share of that room.
    least_lean: float = 0.4  # towards an order that the user picked, against the LP's own
    head_share: float = 0.5  # of the rounds, which hold the items that the user put first


SETTINGS = GuideSettings()


def open_hyperplanes(context: MoveContext) -> Generator[Slice, None, list[Relaxation]]:
    """The hyperplanes that may hold a record, or else the relaxation of the whole problem."""
    search = context.search
    return (yield from search.sweeps.live_hyperplanes()) or [(yield from search.relaxations.root())]


def chances_of(
    context: MoveContext, hyperplanes: Sequence[Relaxation], odds: list["Odds"]
) -> dict[Counts, float]:
    """Higher for the hyperplanes that hold more points, or without odds leave more room."""
    if odds:
        most = max(each.log_points for each in odds)
        power, least = SETTINGS.points_power, SETTINGS.least_chance
        by_odds = {each.counts: math.exp(power * (each.log_points - most)) for each in odds}
        return {each.counts: by_odds.get(each.counts, 0) + least for each in hyperplanes}
    room = np.array([max(each.bound - context.search.cutoff, 0) + 1 for each in hyperplanes])
    chances = (room / room.max()) ** SETTINGS.room_power + SETTINGS.room_share * room / room.max()
    return {each.counts: chance for each, chance in zip(hyperplanes, chances, strict=True)}


def pick_hyperplane(context: MoveContext, odds: list["Odds"]) -> "Odds":
    chances = np.cumsum([*chances_of(context, odds, odds).values()])
    return odds[int(np.searchsorted(chances, context.rng.random() * chances[-1]))]


class Oddsmaker:
    """Keeps the odds of the best hyperplanes up to date for one hunt, from its `first_work` on."""

    def __init__(self, context: MoveContext, hunt: str, bits: float, first_work: int = 0) -> None:
        self._search, self._hunt, self._bits = context.search, hunt, bits
        self._odds: dict[Counts, Odds | None] = {}
        self._cutoff: int | None = None
        self._due = first_work

    def odds_on(self, hyperplanes: list[Relaxation]) -> Generator[Slice, None, list["Odds"]]:
        from core.kernels.odds import can_weigh, weigh_odds

        search, best = self._search, hyperplanes[: SETTINGS.weighed_hyperplanes]
        is_stale = search.cutoff != self._cutoff or best[0].counts not in self._odds
        if is_stale and search.work[self._hunt] >= self._due and can_weigh(search.data):
            self._cutoff, self._due = search.cutoff, search.work[self._hunt]
            for hyperplane in best:
                earlier = self._odds.get(hyperplane.counts)
                steps = weigh_odds(search.data, hyperplane, search.cutoff, self._bits, earlier)
                self._odds[hyperplane.counts] = yield from self._counted(steps)
        return [odds for hyperplane in hyperplanes if (odds := self._odds.get(hyperplane.counts))]

    def _counted(
        self, steps: Generator[int, None, "Odds | None"]
    ) -> Generator[Slice, None, "Odds | None"]:
        try:
            while True:
                work = next(steps)
                self._due += int(work / SETTINGS.weighing_share)
                yield Slice(0, work)
        except StopIteration as end:
            return end.value


def hand_picked(context: MoveContext) -> tuple[list[int], list[int]]:
    """The items that the user moved to the head and their values, in some of the rounds.

    The other rounds ignore them, since a preferred value is a hint and not a constraint.
    """
    head = head_of(context.search.names.specs[context.order], context.search.form)
    if head and context.rng.random() < SETTINGS.head_share:
        return list(head), list(head.values())
    return [], []


def held(context: MoveContext, gains: np.ndarray) -> np.ndarray:
    """The gains, made endless for the items that the user or the rows hold at one value."""
    gains, (items, values), fixed = gains.copy(), hand_picked(context), context.search.data.fixed
    gains[items] = np.where(values, np.inf, -np.inf)
    gains[fixed == 0], gains[fixed == 1] = -np.inf, np.inf
    return gains


def in_order(context: MoveContext, relaxation: Guide) -> Guide:
    """The relaxation, made the surer of an item the earlier it is in the worker's order.

    So a hunt freezes the order's head at its preferred values, and works at its margin.
    """
    search = context.search
    if ORDERS[search.names.specs[context.order].base].adaptive:
        return relaxation
    order, size = search.sweeps.order_named(context.order), search.form.size
    earliness = np.empty(size)
    earliness[order.items] = np.arange(size, 0, -1)
    by_order = np.argsort(np.where(order.preferred, earliness, -earliness))
    by_lp = np.lexsort((relaxation.values, relaxation.gains))
    lean = context.rng.uniform(SETTINGS.least_lean, 1)
    gains, values = (1 - lean) * relaxation.gains, (1 - lean) * relaxation.values
    gains[by_order] += lean * relaxation.gains[by_lp]
    values[by_order] += lean * relaxation.values[by_lp]
    return replace(relaxation, gains=gains, values=values)


def digits_of_window(
    hyperplane: Relaxation, start: np.ndarray, window: np.ndarray, point: np.ndarray
) -> IntervalDigits:
    certainty = np.abs(hyperplane.gains)
    certainty[window] -= certainty.max() + 1
    items = np.argsort(-certainty, kind="stable")
    frozen = len(items) - len(window)
    return digits_of_box(items, start[items], point[items], frozen, int(point.sum()))
