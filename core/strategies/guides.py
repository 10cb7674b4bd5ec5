"""How `swap` and `window` choose the interval of their next round."""

from collections.abc import Generator
from dataclasses import replace

import numpy as np

from core.base.slices import Slice
from core.encoding.kinds import counting_helps
from core.ordering.orders import ORDERS, head_of
from core.ordering.relaxation import Relaxation
from core.strategies.base import MoveContext

# The least that a round leans towards an order which the user picked, against the LP's own.
LEAST_LEAN = 0.4


def open_hyperplanes(context: MoveContext) -> Generator[Slice, None, list[Relaxation]]:
    """The hyperplanes that may hold a record, or else the relaxation of the whole problem."""
    search = context.search
    hyperplanes = (yield from search.live_hyperplanes()) if counting_helps(search.form) else []
    return hyperplanes or [(yield from search.relaxations.root())]


def pick_hyperplane(context: MoveContext, hyperplanes: list[Relaxation]) -> Relaxation:
    """The likelier, the more room its bound leaves; now and then only a little likelier."""
    room = np.array(
        [max(hyperplane.bound - context.search.cutoff, 0) + 1 for hyperplane in hyperplanes]
    )
    odds = np.cumsum((room / room.max()) ** (6 if context.rng.random() < 0.7 else 1))
    return hyperplanes[int(np.searchsorted(odds, context.rng.random() * odds[-1]))]


def hand_picked(context: MoveContext) -> tuple[list[int], list[int]]:
    """The items that the user moved to the head and their values, in every other round.

    The other rounds ignore them, since a preferred value is a hint and not a constraint.
    """
    head = head_of(context.search.names.specs[context.order], context.search.form)
    if head and context.rng.random() < 0.5:
        return list(head), list(head.values())
    return [], []


def in_order(context: MoveContext, relaxation: Relaxation) -> Relaxation:
    """The relaxation, made the surer of an item the earlier it is in the worker's order.

    So a hunt freezes the order's head at its preferred values, and works at its margin.
    """
    search = context.search
    if ORDERS[search.names.specs[context.order].base].adaptive:
        return relaxation
    order, size = search.order_named(context.order), search.form.size
    earliness = np.empty(size)
    earliness[order.items] = np.arange(size, 0, -1)
    by_order = np.argsort(np.where(order.preferred, earliness, -earliness))
    by_lp = np.lexsort((relaxation.values, relaxation.gains))
    lean = context.rng.uniform(LEAST_LEAN, 1)
    gains, values = (1 - lean) * relaxation.gains, (1 - lean) * relaxation.values
    gains[by_order] += lean * relaxation.gains[by_lp]
    values[by_order] += lean * relaxation.values[by_lp]
    return replace(relaxation, gains=gains, values=values)
