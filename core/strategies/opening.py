"""The first steps of a first run: swaps, whose kernel compiles long before the LP's."""

from collections.abc import Generator

from core.base.slices import Slice
from core.encoding import BinaryForm
from core.encoding.plan import plan_for
from core.kernels import compiling
from core.kernels.smoothing import smoothed_root
from core.ordering.relaxation import Relaxation
from core.search.shared import SharedJob
from core.strategies.base import Move, MoveContext, Strategy
from core.strategies.swap import SWAP, hunt


def can_open(strategy: Strategy, form: BinaryForm) -> bool:
    """Whether the strategy swaps, and that kernel is ready while another still compiles."""
    drivers = SWAP.drivers(form)
    return (
        plan_for(form).opens_with_swaps
        and set(drivers) <= set(strategy.drivers(form))
        and strategy.compiled_share(form) is not None
        and compiling.share_done(drivers) in (None, 1.0)
        and compiling.begin(drivers)
    )


def move(context: MoveContext) -> Move:
    """It is guided by the smoothed LP, which needs no kernel."""
    root = yield from SharedJob(lambda: smoothed_root(context.search.form)).result()
    context.search.lower_ceiling(root.bound)

    def guides() -> Generator[Slice, None, list[Relaxation]]:
        yield from ()
        return [root]

    yield from hunt(context, root, guides, lambda guide: guide)


OPENING = Strategy("swap", SWAP.summary, move)
