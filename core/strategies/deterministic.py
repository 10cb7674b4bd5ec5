"""`deterministic`: the paper's plain search."""

from core.strategies.base import Move, MoveContext, Strategy
from core.strategies.review import review


def move(context: MoveContext) -> Move:
    from core.kernels.plain.driver import PlainReviewer

    search = context.search
    if search.form.problem.has_functions:
        from core.kernels.functions.driver import FunctionReviewer

        return review(
            context, "deterministic", FunctionReviewer(search.data, search.scoring), can_sort=False
        )
    return review(context, "deterministic", PlainReviewer(search.data), can_sort=False)


DETERMINISTIC = Strategy(
    "deterministic",
    "The paper's plain search. Proves the optimum, but slowly past 60 variables.",
    move,
    drivers=lambda form: ("functions.driver" if form.problem.has_functions else "plain.driver",),
    opens_greedily=False,
)
