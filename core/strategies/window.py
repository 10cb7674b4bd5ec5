"""`window`: the exact move inside a small interval around the record."""

from functools import partial

import numpy as np

from core.base.slices import Slice
from core.encoding.plan import plan_for
from core.ordering.intervals import Interval
from core.ordering.relaxation import Relaxation
from core.search.digits import UNDECIDED, IntervalDigits, digits_of_box
from core.strategies.base import Move, MoveContext, Strategy, needs
from core.strategies.compact_window import in_compact_programs
from core.strategies.guides import hand_picked, in_order, open_hyperplanes, pick_hyperplane
from core.strategies.mixed_window import in_mixed_windows

FIRST_WIDTH = 16
LEAST_ROUND_WORK = 1_000_000


def move(context: MoveContext) -> Move:
    if context.search.plan.highs == "proves":
        return in_mixed_windows(context)
    is_like_knapsack = context.search.plan.hyperplanes
    return _on_hyperplanes(context) if is_like_knapsack else in_compact_programs(context)


def _on_hyperplanes(context: MoveContext) -> Move:
    from core.kernels.exact.driver import LpReviewer

    search = context.search
    reviewer, width = LpReviewer(search.data), float(FIRST_WIDTH)
    while True:
        hyperplane = pick_hyperplane(context, (yield from open_hyperplanes(context)), [])
        order = context.order
        items, centre = _order_around_record(context, hyperplane)
        frozen = max(0, len(items) - int(width))
        fixed = search.data.fixed.copy()
        head = items[:frozen][fixed[items[:frozen]] == UNDECIDED]
        fixed[head] = centre[head]
        reviewer.freeze(fixed)
        reviewer.load(Interval.whole(hyperplane.counts))
        digits = partial(_digits, hyperplane, items, centre, frozen)
        # Rounds grow with the run, so that a long one looks at ever wider windows.
        work_left = LEAST_ROUND_WORK + search.work["window"] // 100
        while work_left > 0 and not reviewer.exhausted and context.order == order:
            work = min(context.max_work, work_left)
            point = reviewer.advance(search.shared_cutoff, work, context.max_steps)
            work_left -= reviewer.work
            done = Slice(reviewer.steps, reviewer.work + 100_000)
            yield context.report("window", order, done, point, digits)
        width *= 1.03 if reviewer.exhausted else 0.93
        width = min(max(width, FIRST_WIDTH), len(items))


def _order_around_record(
    context: MoveContext, hyperplane: Relaxation
) -> tuple[np.ndarray, np.ndarray]:
    """The items, surest first, and the values at which the head of that order is frozen."""
    rng, record, size = context.rng, context.search.record, len(hyperplane.values)
    centre, guide = (hyperplane.values >= 0.5).astype(np.int8), in_order(context, hyperplane)
    fraction = np.minimum(guide.values, 1 - guide.values)
    certainty = (np.abs(guide.gains) + 1e-9) * rng.lognormal(0, 0.5, size) - fraction
    if record:
        differs = record.bits != centre
        certainty[differs & (rng.random(size) < 0.5)] = -1
        centre = record.bits.copy()
    items, values = hand_picked(context)
    certainty[items], centre[items] = np.inf, values
    return np.argsort(-certainty, kind="stable"), centre


def _digits(
    hyperplane: Relaxation, items: np.ndarray, centre: np.ndarray, frozen: int
) -> IntervalDigits:
    cursor = centre[items]
    cursor[frozen:] = UNDECIDED
    fewest, most = hyperplane.counts
    return digits_of_box(items, centre[items], cursor, frozen, most if fewest == most else None)


WINDOW = Strategy(
    "window",
    "Solves small intervals around the record exactly. Finds records; reviews nothing.",
    move,
    needs("windows"),
    drivers=lambda form: () if plan_for(form).hyperplanes else ("boxes.driver",),
)
