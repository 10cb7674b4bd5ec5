"""`skip`: the paper's first stochastic search, a descent that jumps over unpromising intervals."""

from collections.abc import Generator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from core.base.slices import Slice
from core.ordering.intervals import Interval
from core.strategies.base import Move, Strategy, needs
from core.strategies.stochastic.estimates import Sample, holds_nothing_better
from core.strategies.stochastic.sampled_interval import SampledInterval
from core.strategies.stochastic.survey import Survey, survey_orders

if TYPE_CHECKING:
    from core.kernels.plain.driver import PlainReviewer

CONFIDENCE = 0.95
BATCHES = 6
WALK_WORK = 500_000
# An interval's width is the prior chance that it holds the optimum.
WIDEST = 0.25


def descend(survey: Survey) -> Move:
    from core.kernels.data import pack_constraints
    from core.kernels.plain.driver import PlainReviewer

    search, prior, bottom = survey.context.search, survey.prior, survey.whole.lower
    walker = PlainReviewer(search.data)
    constraints = pack_constraints(search.sweeps.constraints_on(survey.sweep))
    walker.follow(survey.order, constraints, (0, search.form.size))
    cursor: np.ndarray | None = survey.whole.upper
    width, skipped = WIDEST * survey.context.rng.uniform(0.5, 1), 0.0
    while cursor is not None and cursor.any():
        rest = SampledInterval(bottom, cursor)
        mass = prior.mass(rest)
        end = prior.point_at(1 - width / mass, rest) if mass > width else bottom
        interval = SampledInterval(end, cursor)
        samples: list[Sample] = []
        survey.enter(interval)
        while len(samples) < BATCHES:
            yield from survey.sample(samples)
        chance = holds_nothing_better(prior.mass(interval), samples)
        survey.estimate = chance, "that it holds nothing better"
        if chance >= CONFIDENCE:
            cursor, width, skipped = end, min(2 * width, WIDEST), skipped + interval.share
            survey.note_skipped(skipped)
        else:
            width /= 2
        cursor = yield from _walk(survey, walker, SampledInterval(bottom, cursor))


def _walk(
    survey: Survey, walker: "PlainReviewer", rest: SampledInterval
) -> Generator[Slice, None, np.ndarray | None]:
    """Take deterministic steps from the top of `rest`. Returns the cursor, or None at the end."""
    context, order, size = survey.context, survey.order, len(rest.upper)
    path = order.items, order.point(rest.upper)[order.items], rest.upper.astype(bool)
    left: Interval | None = Interval(
        *path, np.full(size + 1, np.inf), np.zeros(size + 1), (0, size)
    )
    cursor, work_left = rest.upper, WALK_WORK
    while left and work_left > 0:
        walker.load(left)
        point = walker.advance(context.search.shared_cutoff, work_left, context.max_steps)
        left, work_left = walker.remainder(), work_left - walker.work
        if left:
            cursor = np.ones(size, np.int8)
            cursor[: left.depth] = left.values == order.preferred[left.items]
        yield survey.report(Slice(walker.steps, walker.work), point, rest, cursor)
    return cursor if left else None


SKIP = Strategy(
    "skip",
    "Descends the order and jumps over intervals that look empty. Proves nothing.",
    partial(survey_orders, strategy="skip", one_pass=descend),
    needs("linear", "knapsack", "cells"),
    drivers=lambda form: ("sampling.driver", "plain.driver"),
    opens_greedily=False,
)
