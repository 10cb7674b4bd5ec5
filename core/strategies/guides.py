"""How `swap` and `window` choose the interval of their next round."""

from collections.abc import Generator

import numpy as np

from core.orders import head_of
from core.relaxation import Relaxation
from core.slices import Slice
from core.strategies.base import Seat

# The name under which both report their own noisy orders.
GUIDE_ORDER = "reduced-cost"


def open_planes(seat: Seat) -> Generator[Slice, None, list[Relaxation]]:
    """The hyperplanes that may hold a record, or else the relaxation of the whole problem."""
    search = seat.search
    planes = (yield from search.live_planes()) if search.form.is_knapsack else []
    return planes or [(yield from search.relaxations.root())]


def pick_plane(seat: Seat, planes: list[Relaxation]) -> Relaxation:
    """The likelier, the more room its bound leaves; now and then only a little likelier."""
    room = np.array([max(plane.bound - seat.search.target, 0) + 1 for plane in planes])
    odds = np.cumsum((room / room.max()) ** (6 if seat.rng.random() < 0.7 else 1))
    return planes[int(np.searchsorted(odds, seat.rng.random() * odds[-1]))]


def hand_picked(seat: Seat) -> tuple[list[int], list[int]]:
    """The items that the user moved to the head and their values, in every other round.

    The other rounds ignore them, since a preferred value is a hint and not a constraint.
    """
    head = head_of(seat.search.names.specs[seat.order], seat.search.form)
    if head and seat.rng.random() < 0.5:
        return list(head), list(head.values())
    return [], []
