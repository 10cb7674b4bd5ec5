"""`bisect`: the paper's second stochastic search, which closes in on the optimum from both ends."""

from functools import partial

from core.strategies.base import Move, Strategy, needs
from core.strategies.stochastic.estimates import Sample, lies_above_optimum
from core.strategies.stochastic.sampled_interval import SampledInterval
from core.strategies.stochastic.survey import Survey, survey_orders

EPSILON = 0.2
BATCHES = 4
# A wrong cut loses the optimum for good, so a pass ends after this many rounds without a record.
MOST_ROUNDS = 24


def close_in(survey: Survey) -> Move:
    search, interval, rounds = survey.context.search, survey.whole, 0
    samples: list[Sample] = []
    while rounds < MOST_ROUNDS and interval.frozen < len(interval.upper):
        cutoff = search.cutoff
        survey.enter(interval)
        for _ in range(BATCHES):
            yield from survey.sample(samples)
        point = survey.last_feasible
        chance = lies_above_optimum(survey.prior.place(point, interval), point, samples)
        survey.estimate = chance, "that the sample is above the optimum"
        if chance > 0.5 + EPSILON:
            interval = SampledInterval(interval.lower, point)
        elif chance < 0.5 - EPSILON:
            interval = SampledInterval(point, interval.upper)
        samples = [sample for sample in samples if sample.point in interval]
        survey.note_skipped(survey.whole.share - interval.share)
        rounds = rounds + 1 if search.cutoff == cutoff else 0


BISECT = Strategy(
    "bisect",
    "Moves either end of its interval to a sample, towards the optimum. Proves nothing.",
    partial(survey_orders, strategy="bisect", one_pass=close_in),
    needs("linear", "knapsack", "cells"),
    drivers=lambda form: ("sampling.driver",),
    opens_greedily=False,
)
