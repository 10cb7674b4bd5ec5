"""Signs that a count cannot be trusted. Each is measured on the distribution that it came from.

The limits were set on generated problems, short of where the count begins to err.
"""

import numpy as np

from core.search.expected.choices import Choices
from core.search.expected.tilt import Tilt

MOST_PRICE = 2.0
MOST_LEVERAGE = 0.8
LEAST_VARIANCE, LEAST_VARIANCE_LEFT = 0.1, 0.005
MOST_NEIGHBOURS = 0.25
MOST_MOVES = 24  # that neighbours are sought by
BROKEN_EQUATION = 50.0  # the price of a unit, which leaves no chance


def doubt_about(tilt: Tilt, line: int) -> str | None:
    """Why the count of one line is unsound, if it is."""
    choices, chances, prices = tilt.choices, tilt.chances[line], tilt.prices[line]
    covariance = tilt.covariance[line, tilt.priced, tilt.priced]
    inverse = np.linalg.inv(covariance)
    if not prices[0] <= MOST_PRICE:
        return "the scores are too coarse"
    # A Gaussian that is narrower than one unit has a density above 1.
    if not (
        covariance.diagonal().min() >= LEAST_VARIANCE
        and inverse.diagonal().max() <= 1 / LEAST_VARIANCE_LEFT
    ):
        return "a row hardly varies"
    # How much of an option's variance the rows explain. Near 1, it is half taken and cannot be.
    apart = (choices.uses - choices.spread(choices.sums(choices.uses * chances)))[tilt.priced]
    leverages = (apart * (inverse @ apart)).sum(axis=0) * chances / np.maximum(1 - chances, 1e-6)
    if not leverages.max() <= MOST_LEVERAGE:
        return "single items outweigh the rest"
    if not _neighbours(choices, chances, prices) <= MOST_NEIGHBOURS:
        return "good points come in clumps"
    return None


def _neighbours(choices: Choices, chances: np.ndarray, prices: np.ndarray) -> float:
    """The expected number of good points that differ from a good point in one or two choices.

    A move goes between a choice's likeliest option and another. Slacks are exponential, so the
    point stays good with a chance that falls exponentially with the price of what the move adds.
    """
    ranked = np.lexsort((-chances, choices.spread(choices.starts)))
    likeliest = choices.spread(ranked[choices.starts])
    others = np.flatnonzero(likeliest != np.arange(len(chances)))
    others = others[np.argsort(-chances[others])[:MOST_MOVES]]
    usual, has_slack = likeliest[others], choices.has_slack[:-1]
    added = (choices.uses[:-1, others] - choices.uses[:-1, usual]).T
    added = added * np.where(has_slack, prices[:-1], BROKEN_EQUATION)
    added = np.hstack([added, -added[:, ~has_slack]])
    moves, owners = np.vstack([added, -added]), np.tile(usual, 2)
    possible = np.append(chances[usual], chances[others])
    by_one = np.exp(-moves.clip(0).sum(axis=1))
    by_two = np.exp(-(moves[:, None] + moves).clip(0).sum(axis=2)) * (owners[:, None] != owners)
    return float(possible @ by_one + possible @ by_two @ possible / 2)
