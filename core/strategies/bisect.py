"""`bisect`: the paper's second stochastic search, which closes in on the optimum from both ends."""

from functools import partial

from core.stochastic.estimates import Sample, lies_above_optimum
from core.stochastic.stretch import Stretch
from core.stochastic.survey import Survey, survey_orders
from core.strategies.base import Move, Strategy, needs_knapsack

EPSILON = 0.2
BATCHES = 4
# A wrong cut loses the optimum for good, so a pass ends after this many rounds without a record.
MOST_ROUNDS = 24


def close_in(survey: Survey) -> Move:
    search, stretch, rounds = survey.seat.search, survey.whole, 0
    samples: list[Sample] = []
    while rounds < MOST_ROUNDS and stretch.frozen < len(stretch.upper):
        target = search.target
        survey.enter(stretch)
        for _ in range(BATCHES):
            yield from survey.sample(samples)
        point = survey.last_feasible
        chance = lies_above_optimum(survey.prior.place(point, stretch), point, samples)
        survey.estimate = chance, "that the sample is above the optimum"
        if chance > 0.5 + EPSILON:
            stretch = Stretch(stretch.lower, point)
        elif chance < 0.5 - EPSILON:
            stretch = Stretch(point, stretch.upper)
        samples = [sample for sample in samples if sample.point in stretch]
        survey.note_skipped(survey.whole.share - stretch.share)
        rounds = rounds + 1 if search.target == target else 0


BISECT = Strategy(
    "bisect",
    "Moves either end of its interval to a sample, towards the optimum. Reviews nothing.",
    partial(survey_orders, strategy="bisect", one_pass=close_in),
    needs_knapsack,
    drivers=lambda form: ("sampler",),
    opens_greedily=False,
)
