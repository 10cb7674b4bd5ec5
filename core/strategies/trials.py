"""`trials`: the paper's third stochastic search, in a random interval that ends at the record."""

from functools import partial

import numpy as np

from core.strategies.base import Move, Strategy, needs
from core.strategies.stochastic.estimates import Sample, holds_optimum
from core.strategies.stochastic.sampled_interval import SampledInterval
from core.strategies.stochastic.survey import Survey, survey_orders

# With the trials in a batch, this is the paper's t_max.
MOST_BATCHES = 16
# An interval is dropped once the trials have cut its chance to this share of the prior.
DROP_BELOW = 0.5
# On average an interval covers REACH / (REACH + 1) of the prior on its side of the record.
REACH = 4


def try_interval(survey: Survey) -> Move:
    interval = _choose_interval(survey)
    prior = survey.prior.mass(interval)
    samples: list[Sample] = []
    survey.enter(interval)
    while len(samples) < MOST_BATCHES:
        chance = holds_optimum(prior, samples)
        survey.estimate = chance, "that it holds the optimum"
        if chance <= DROP_BELOW * prior and samples:
            break
        yield from survey.sample(samples)
    survey.note_skipped(interval.share)


def _choose_interval(survey: Survey) -> SampledInterval:
    """The paper's end s is always below the record. Ours is on either side, as the optimum is."""
    whole, prior, rng = survey.whole, survey.prior, survey.context.rng
    record = survey.record if survey.record in whole else whole.upper
    place, left_out = prior.place(record, whole), rng.random() ** REACH
    if rng.random() < place:
        end = prior.point_at(place * left_out, whole)
    else:
        end = prior.point_at(1 - (1 - place) * left_out, whole)
    return SampledInterval(*sorted([end, record], key=np.ndarray.tobytes))


TRIALS = Strategy(
    "trials",
    "Makes random trials between the record and a random point. Proves nothing.",
    partial(survey_orders, strategy="trials", one_pass=try_interval),
    needs("linear", "knapsack", "cells"),
    drivers=lambda form: ("sampling.driver",),
    opens_greedily=False,
)
