"""`deterministic`: the paper's plain search."""

from core.strategies.base import Move, Seat, Strategy
from core.strategies.review import review


def move(seat: Seat) -> Move:
    from core.drivers.walker import Walker

    search = seat.search
    if search.form.problem.has_functions:
        from core.drivers.evaluator import Evaluator

        return review(seat, "deterministic", Evaluator(search.data, search.scoring), can_sort=False)
    return review(seat, "deterministic", Walker(search.data), can_sort=False)


DETERMINISTIC = Strategy(
    "deterministic",
    "The paper's plain search. Proves the optimum, but slowly past 60 variables.",
    move,
    drivers=lambda form: ("evaluator" if form.problem.has_functions else "walker",),
    opens_greedily=False,
)
