"""`deterministic`: the paper's plain search."""

from functools import partial

from core.encoding.plan import plan_for
from core.search.state import Search
from core.strategies.base import Move, MoveContext, Strategy, needs
from core.strategies.review import Reviewer, review


def move(context: MoveContext) -> Move:
    return review(context, "deterministic", partial(_new_reviewer, context.search), has_lp=False)


def _new_reviewer(search: Search) -> Reviewer:
    if search.plan.walker == "functions":
        from core.kernels.functions.driver import FunctionReviewer

        return FunctionReviewer(search.data, search.scoring)
    from core.kernels.plain.driver import PlainReviewer

    return PlainReviewer(search.data)


DETERMINISTIC = Strategy(
    "deterministic",
    "The paper's plain search. Proves the optimum, but slowly past about 30 variables.",
    move,
    needs("cells"),
    drivers=lambda form: (f"{plan_for(form).walker}.driver",),
    opens_greedily=False,
    proves=True,
)
