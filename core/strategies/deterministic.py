"""`deterministic`: the paper's plain search."""

from functools import partial

from core.search.state import Search
from core.strategies.base import Move, MoveContext, Strategy, needs_cells
from core.strategies.review import Reviewer, review


def move(context: MoveContext) -> Move:
    return review(context, "deterministic", partial(_new_reviewer, context.search), has_lp=False)


def _new_reviewer(search: Search) -> Reviewer:
    if search.form.problem.has_functions:
        from core.kernels.functions.driver import FunctionReviewer

        return FunctionReviewer(search.data, search.scoring)
    from core.kernels.plain.driver import PlainReviewer

    return PlainReviewer(search.data)


DETERMINISTIC = Strategy(
    "deterministic",
    "The paper's plain search. Proves the optimum, but slowly past about 30 variables.",
    move,
    needs_cells,
    drivers=lambda form: ("functions.driver" if form.problem.has_functions else "plain.driver",),
    opens_greedily=False,
    proves=True,
)
