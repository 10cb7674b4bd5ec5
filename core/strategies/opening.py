"""The first steps of a first run: swaps, whose kernel compiles long before the LP's."""

from collections.abc import Generator

from core.base.slices import Slice
from core.encoding import BinaryForm
from core.kernels import compiling
from core.kernels.smoothing import MOST_ROWS, Smoother
from core.ordering.relaxation import Relaxation
from core.strategies.base import Move, MoveContext, Strategy
from core.strategies.swap import SWAP, hunt


def can_open(strategy: Strategy, form: BinaryForm) -> bool:
    """Whether the strategy swaps, and that kernel is ready while another still compiles."""
    drivers = SWAP.drivers(form)
    return (
        form.is_knapsack
        and 0 < len(form.row_upper) <= MOST_ROWS
        and bool(form.profits.any())
        and set(drivers) <= set(strategy.drivers(form))
        and strategy.compiled_share(form) is not None
        and compiling.share_done(drivers) in (None, 1.0)
        and compiling.begin(drivers)
    )


def opening(context: MoveContext) -> Move:
    """It is guided by the smoothed LP, which needs no kernel."""
    smoother = Smoother(context.search.form)
    while not (root := smoother.relax(context.max_work)):
        yield Slice(0, smoother.work)
    with context.search.lock:
        context.search.ceiling = min(context.search.ceiling, root.bound)

    def guides() -> Generator[Slice, None, list[Relaxation]]:
        yield from ()
        return [root]

    yield from hunt(context, root, guides, lambda guide: guide)
