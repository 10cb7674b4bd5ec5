"""`exact`: a cursor that jumps by LP bounds."""

from core.strategies.base import Move, Seat, Strategy, needs_linear
from core.strategies.review import review


def move(seat: Seat) -> Move:
    from core.drivers.descender import Descender

    return review(seat, "exact", Descender(seat.search.data), can_sort=True)


EXACT = Strategy(
    "exact", "Descends the order and jumps by LP bounds. Proves the optimum.", move, needs_linear
)
