"""From the count and the run to the chances of each optimum.

The points worth v or more are a Poisson number with the mean F * N(v), where N is the count and F
its unknown error, with a gamma distribution. The search has met an unknown share c of the best
points. Then the record is the best that was met, so a poor one says that c is small; no point lies
above the bound; and the optimum is the best of those that were not met, or else the record.
"""

import math
from typing import NamedTuple

import numpy as np

from core.search.expected.counting import Count

# These were fitted to the runs of generated problems, by greatest likelihood.
FIRMNESS = 6.0  # the shape of F's distribution
# Before the record is looked at, the log odds of c are logistic, about a sum with these weights.
BASE, BY_REVIEW, BY_REPEATS, BY_DROUGHT, SPREAD = -2.1, 5.4, 3.4, 0.7, 1.5
LONGEST_DROUGHT = 4.0

RANGE, MOST_CHANCE = 0.8, 0.999
# The run has refuted the count if F seems smaller than the first, or the record is rarer than the
# second.
LEAST_FACTOR, LEAST_POINTS = 0.4, 1e-4
MOST_POINTS = 1e4  # A poorer record says no more.

_LOG_ODDS = np.arange(-14.0, 9.0)
_MET = 1 / (1 + np.exp(-_LOG_ODDS))
_POINTS = np.geomspace(1e-3, 1e5, 80)


class Effort(NamedTuple):
    """What suggests that the search has met many of the best points."""

    reviewed: float = 0.0  # the share of the proof's work
    repeats: float = 0.0  # the share of the nearest misses that the hunts have met again
    drought: float = 1.0  # the work so far, in units of the work that the record took

    @property
    def log_odds(self) -> float:
        return (
            BASE
            - BY_REVIEW * math.log1p(-min(self.reviewed, MOST_CHANCE))
            + BY_REPEATS * self.repeats
            + BY_DROUGHT * min(math.log(self.drought), LONGEST_DROUGHT)
        )


class Belief(NamedTuple):
    """In scores."""

    median: int
    low: int
    high: int
    chance_optimal: float


def believe(count: Count, record: int, bound: int, log_odds: float) -> Belief | None:
    """None where the run has refuted the count."""
    ruled_out = count.points_from(bound + 1)
    better = count.points_from(record + 1) - ruled_out
    # For each c, with F integrated out: F's rate, and the likelihood of such a record.
    rates = FIRMNESS + _MET * min(better, MOST_POINTS) + ruled_out
    weights = _MET * rates ** -(FIRMNESS + 1) / np.cosh((_LOG_ODDS - log_odds) / SPREAD / 2) ** 2
    weights /= weights.sum()
    factor = weights @ ((FIRMNESS + 1) / rates)
    if not (factor >= LEAST_FACTOR and count.points_from(record) >= LEAST_POINTS):
        return None

    def chance_of_none(points: np.ndarray | float) -> np.ndarray:
        """That no unmet point is among so many counted ones."""
        return (1 + np.multiply.outer(points, (1 - _MET) / rates)) ** -(FIRMNESS + 1) @ weights

    chance, chances = float(chance_of_none(better)), chance_of_none(_POINTS)

    def quantile(share: float) -> int:
        if share <= chance:
            return record
        points = ruled_out + np.interp(-share, -chances, _POINTS)
        return min(max(math.ceil(count.score_with(points)) - 1, record + 1), bound)

    # What the lower tail leaves unused, as no optimum is below the record, shortens the range.
    low = quantile((1 - RANGE) / 2)
    below = float(chance_of_none(count.points_from(low) - ruled_out)) if low > record else 0.0
    return Belief(quantile(0.5), low, quantile(below + RANGE), min(chance, MOST_CHANCE))
