"""`exact`: a cursor that jumps by LP bounds."""

from core.strategies.base import Move, MoveContext, Strategy, needs_linear
from core.strategies.review import review


def move(context: MoveContext) -> Move:
    from core.kernels.exact.driver import LpReviewer

    return review(context, "exact", LpReviewer(context.search.data), can_sort=True)


EXACT = Strategy(
    "exact", "Descends the order and jumps by LP bounds. Proves the optimum.", move, needs_linear
)
