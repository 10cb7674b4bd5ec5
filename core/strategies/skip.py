"""`skip`: the paper's first stochastic search, a descent that jumps over unpromising stretches."""

from collections.abc import Generator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from core.intervals import Interval
from core.slices import Slice
from core.stochastic.estimates import Sample, holds_nothing_better
from core.stochastic.stretch import Stretch
from core.stochastic.survey import Survey, survey_orders
from core.strategies.base import Move, Strategy, needs_knapsack

if TYPE_CHECKING:
    from core.drivers.walker import Walker

CONFIDENCE = 0.95
BATCHES = 6
WALK_WORK = 500_000
# A stretch's width is the prior chance that it holds the optimum.
WIDEST = 0.25


def descend(survey: Survey) -> Move:
    from core.drivers.program import pack_constraints
    from core.drivers.walker import Walker

    search, prior, bottom = survey.seat.search, survey.prior, survey.whole.lower
    walker = Walker(search.data)
    constraints = pack_constraints(search.constraints_on(survey.sweep))
    walker.follow(survey.order, constraints, (0, search.form.size))
    cursor: np.ndarray | None = survey.whole.upper
    width, skipped = WIDEST * survey.seat.rng.uniform(0.5, 1), 0.0
    while cursor is not None and cursor.any():
        rest = Stretch(bottom, cursor)
        mass = prior.mass(rest)
        end = prior.point_at(1 - width / mass, rest) if mass > width else bottom
        stretch = Stretch(end, cursor)
        samples: list[Sample] = []
        survey.enter(stretch)
        while len(samples) < BATCHES:
            yield from survey.sample(samples)
        chance = holds_nothing_better(prior.mass(stretch), samples)
        survey.estimate = chance, "that it holds nothing better"
        if chance >= CONFIDENCE:
            cursor, width, skipped = end, min(2 * width, WIDEST), skipped + stretch.share
            survey.note_skipped(skipped)
        else:
            width /= 2
        cursor = yield from _walk(survey, walker, Stretch(bottom, cursor))


def _walk(
    survey: Survey, walker: "Walker", rest: Stretch
) -> Generator[Slice, None, np.ndarray | None]:
    """Take deterministic steps from the top of `rest`. Returns the cursor, or None at the end."""
    seat, order, size = survey.seat, survey.order, len(rest.upper)
    path = order.items, order.point(rest.upper)[order.items], rest.upper.astype(bool)
    left: Interval | None = Interval(
        *path, np.full(size + 1, np.inf), np.zeros(size + 1), (0, size)
    )
    cursor, work_left = rest.upper, WALK_WORK
    while left and work_left > 0:
        walker.load(left)
        point = walker.advance(seat.search.shared_target, work_left, seat.max_steps)
        left, work_left = walker.remainder(), work_left - walker.work
        if left:
            cursor = np.ones(size, np.int8)
            cursor[: left.depth] = left.values == order.preferred[left.items]
        yield survey.report(Slice(walker.steps, walker.work), point, rest, cursor)
    return cursor if left else None


SKIP = Strategy(
    "skip",
    "Descends the order and jumps over stretches that look empty. Reviews nothing.",
    partial(survey_orders, strategy="skip", one_pass=descend),
    needs_knapsack,
    drivers=lambda form: ("sampler", "walker"),
    opens_greedily=False,
)
