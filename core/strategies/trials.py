"""`trials`: the paper's third stochastic search, in a random stretch that ends at the record."""

from functools import partial

import numpy as np

from core.stochastic.estimates import Sample, holds_optimum
from core.stochastic.stretch import Stretch
from core.stochastic.survey import Survey, survey_orders
from core.strategies.base import Move, Strategy, needs_knapsack

# With the trials in a batch, this is the paper's t_max.
MOST_BATCHES = 16
# A stretch is dropped once the trials have cut its chance to this share of the prior.
DROP_BELOW = 0.5
# On average a stretch covers REACH / (REACH + 1) of the prior on its side of the record.
REACH = 4


def try_stretch(survey: Survey) -> Move:
    stretch = _choose_stretch(survey)
    prior = survey.prior.mass(stretch)
    samples: list[Sample] = []
    survey.enter(stretch)
    while len(samples) < MOST_BATCHES:
        chance = holds_optimum(prior, samples)
        survey.estimate = chance, "that it holds the optimum"
        if chance <= DROP_BELOW * prior and samples:
            break
        yield from survey.sample(samples)
    survey.note_skipped(stretch.share)


def _choose_stretch(survey: Survey) -> Stretch:
    """The paper's end s is always below the record. Ours is on either side, as the optimum is."""
    whole, prior, rng = survey.whole, survey.prior, survey.seat.rng
    record = survey.record if survey.record in whole else whole.upper
    place, left_out = prior.place(record, whole), rng.random() ** REACH
    if rng.random() < place:
        end = prior.point_at(place * left_out, whole)
    else:
        end = prior.point_at(1 - (1 - place) * left_out, whole)
    return Stretch(*sorted([end, record], key=np.ndarray.tobytes))


TRIALS = Strategy(
    "trials",
    "Makes random trials between the record and a random point. Reviews nothing.",
    partial(survey_orders, strategy="trials", one_pass=try_stretch),
    needs_knapsack,
    drivers=lambda form: ("sampler",),
    opens_greedily=False,
)
