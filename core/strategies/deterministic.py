"""`deterministic`: the paper's plain search."""

from core.strategies.base import Move, Seat, Strategy, needs_linear
from core.strategies.review import review


def move(seat: Seat) -> Move:
    from core.drivers.walker import Walker

    return review(seat, "deterministic", Walker(seat.search.data), can_sort=False)


DETERMINISTIC = Strategy(
    "deterministic",
    "The paper's plain search. Proves the optimum, but slowly past 60 variables.",
    move,
    needs_linear,
    drivers=lambda form: ("walker",),
    opens_greedily=False,
)
