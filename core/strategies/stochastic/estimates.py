"""Our three probability estimates. The paper asks for them and leaves them open."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.strategies.stochastic.sampled_interval import is_below

# The share of misses within d of the least possible one is taken to grow as d ** TAIL_POWER.
TAIL_POWER = 2
TAIL_SAMPLES = 5
# In `lies_above_optimum`, the prior weighs as much as this many of the best samples.
PRIOR_WEIGHT = 1.0


class Sample(NamedTuple):
    """The z that came nearest to a record in a batch of trials, and by how much it missed."""

    miss: float
    point: np.ndarray


def holds_nothing_better(prior: float, samples: Sequence[Sample]) -> float:
    """For `skip`. Misses that crowd together far above 0 say that none reaches 0.

    With a power-law tail, the least of k misses over the k-th, both counted from the tail's end
    and raised to that power, is the least of k - 1 uniform numbers.
    """
    misses = sorted(sample.miss for sample in samples if sample.miss < math.inf)[:TAIL_SAMPLES]
    if len(misses) < 2 or misses[-1] <= 0:
        return 1 - _posterior(prior, _unseen(samples))
    reaches_zero = (1 - (misses[0] / misses[-1]) ** TAIL_POWER) ** (len(misses) - 1)
    return 1 - _posterior(prior, reaches_zero)


def lies_above_optimum(prior: float, point: np.ndarray, samples: Sequence[Sample]) -> float:
    """For `bisect`: a vote of the samples, the k-th nearest to a record with weight 1 / k."""
    ranked = sorted(samples, key=lambda sample: sample.miss)
    weights = 1 / np.arange(1, len(ranked) + 1)
    votes = np.array([is_below(sample.point, point) for sample in ranked], float)
    return float((PRIOR_WEIGHT * prior + weights @ votes) / (PRIOR_WEIGHT + weights.sum()))


def holds_optimum(prior: float, samples: Sequence[Sample]) -> float:
    """For `trials`. Batches that keep ending at the same points have little left to find."""
    return _posterior(prior, _unseen(samples))


def _unseen(samples: Sequence[Sample]) -> float:
    """Good and Turing's chance that the next batch ends at a new point, kept above 0."""
    visits = Counter(sample.point.tobytes() for sample in samples)
    return (sum(count == 1 for count in visits.values()) + 1) / (len(samples) + 1)


def _posterior(prior: float, likelihood: float) -> float:
    """Bayes' rule, where `likelihood` is the chance that the trials missed what is there."""
    kept = prior * likelihood
    return kept / (kept + 1 - prior) if kept else 0.0
