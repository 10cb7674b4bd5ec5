"""`exact`: a cursor that jumps by LP bounds."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from core.encoding.plan import plan_for
from core.search.state import Search
from core.strategies.base import Move, MoveContext, Strategy, needs
from core.strategies.review import review

if TYPE_CHECKING:
    from core.kernels.boxes.reviewer import CompactReviewer
    from core.kernels.exact.driver import LpReviewer


def new_reviewer(search: Search) -> "LpReviewer | CompactReviewer":
    """Only once the root relaxation is solved."""
    from core.kernels.boxes.reviewer import CompactReviewer
    from core.kernels.exact.driver import LpReviewer
    from core.kernels.integers import higher_bits

    form = search.form
    if search.plan.reviewer == "compact":
        return CompactReviewer(search.data, search.relaxations.solved_root)
    return LpReviewer(search.data, higher=higher_bits(form, np.arange(form.size)))


def move(context: MoveContext) -> Move:
    return review(context, "exact", partial(new_reviewer, context.search), has_lp=True)


EXACT = Strategy(
    "exact",
    "Descends the order by LP bounds. Proves the optimum.",
    move,
    needs("linear"),
    drivers=lambda form: ("boxes.driver",) if plan_for(form).reviewer == "compact" else (),
    proves=True,
)
