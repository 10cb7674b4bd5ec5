"""`dynamic`: dynamic programming where there is one row. It is a part of `auto`."""

from core.base.slices import Slice
from core.strategies.base import Move, MoveContext, Strategy, needs

ORDER = "efficiency"
# Where profits follow weights closely, states abound and the count of items settles it. `exact`
# has its hyperplanes for that, but not for integers.
COUNT_AFTER = 30_000_000


def move(context: MoveContext) -> Move:
    """Ends when the states are all done, or have outgrown their memory."""
    search = context.search
    relaxations = search.relaxations
    dynamic = yield from relaxations.dynamic.result()
    while dynamic and not dynamic.exhausted:
        if search.work["dynamic"] > COUNT_AFTER and not search.plan.hyperplanes:
            relaxations.learn((yield from relaxations.counted_bound.result()))
        done, bits = Slice(0, 0), None
        # There is one list of states for all workers, and the others hunt meanwhile.
        if relaxations.dynamic_turn.acquire(blocking=False):
            try:
                point = dynamic.advance(search.shared_cutoff, context.max_work, context.max_steps)
                done = Slice(dynamic.steps, dynamic.work)
            finally:
                relaxations.dynamic_turn.release()
            bits = None if point is None else search.data.integers.bits(point)
        digits = context.shown[2] if context.shown else None
        context.report("dynamic", ORDER, done, bits, digits)
        relaxations.learn(dynamic.bound)
        yield done


DYNAMIC = Strategy(
    "dynamic",
    "Dynamic programming over the one row. Proves the optimum if its states fit in memory.",
    move,
    needs("linear", "one row"),
    drivers=lambda form: ("dynamic.driver",),
)
