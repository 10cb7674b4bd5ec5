"""How `swap` and `window` choose the interval of their next round."""

from collections.abc import Generator

import numpy as np

from core.base.slices import Slice
from core.ordering.orders import head_of
from core.ordering.relaxation import Relaxation
from core.strategies.base import MoveContext

# The name under which both report their own noisy orders.
GUIDE_ORDER = "reduced-cost"


def open_hyperplanes(context: MoveContext) -> Generator[Slice, None, list[Relaxation]]:
    """The hyperplanes that may hold a record, or else the relaxation of the whole problem."""
    search = context.search
    hyperplanes = (yield from search.live_hyperplanes()) if search.form.is_knapsack else []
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
