"""`exact`: a cursor that jumps by LP bounds."""

from functools import partial

from core.search.state import Search
from core.strategies.base import Move, MoveContext, Strategy, needs_linear
from core.strategies.review import Reviewer, review


def new_reviewer(search: Search) -> Reviewer:
    from core.kernels.exact.driver import LpReviewer

    return LpReviewer(search.data)


def move(context: MoveContext) -> Move:
    return review(context, "exact", partial(new_reviewer, context.search), has_lp=True)


EXACT = Strategy(
    "exact",
    "Descends the order and jumps by LP bounds. Proves the optimum.",
    move,
    needs_linear,
    proves=True,
)
