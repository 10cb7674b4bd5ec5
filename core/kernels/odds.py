"""Where the points that beat the record lie: the odds of each item, and how many there are.

The LP's corner is a poor guide to them. It spends every row to the last unit, and a 0-1 point
cannot. The distribution of greatest entropy whose mean is such a point leaves each row the slack
that real ones have (Barvinok and Hartigan 2010). It is the soft dual's optimum at a temperature
and a barrier of 1, with "beat the record" as one more row. A hunt covers only so many points, so
the temperature is then lowered until the entropy is that small.
"""

import math
from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from core.kernels.data import Data
from core.kernels.layout import FREE
from core.kernels.soft_dual import SoftDual
from core.ordering.relaxation import Relaxation

MOST_ROWS, MOST_ITEMS = 300, 1000  # The other items stay as the LP has them.
MOST_STEPS = 60
COLDEST = 0.02
# Rows of whole numbers are loosened by this much, so that an equation has a slack too.
ROW_MARGIN, COUNT_MARGIN = 0.5, 0.05
HOPELESS = -60.0  # as the logarithm of a number of points


@dataclass(frozen=True, eq=False)
class Odds(Relaxation):
    """`values` are chances. `gains` are the logarithms of the odds, before any cooling."""

    slacks: np.ndarray  # float64[upper limits + 1], as expected; the last is the cutoff's
    log_points: float  # too high, but by about as much on every hyperplane
    bits: float  # of entropy
    dual: SoftDual  # to start from when the cutoff has risen


def can_weigh(data: Data) -> bool:
    return len(data.form.rows) + int(data.has_lower.sum()) <= MOST_ROWS


def weigh_odds(
    data: Data, hyperplane: Relaxation, cutoff: int, bits: float, earlier: Odds | None
) -> Generator[int, None, Odds | None]:
    """With at most `bits` of entropy; None where no such point is in sight. It yields its work."""
    sureness = np.where(data.fixed == FREE, np.abs(hyperplane.gains), np.inf)
    items = np.argsort(sureness, kind="stable")[: min(MOST_ITEMS, (data.fixed == FREE).sum())]
    if not len(items):
        return None
    others = np.where(data.fixed == FREE, hyperplane.values > 0.5, data.fixed == 1)
    others[items] = False
    dual = _dual_for(data, hyperplane, max(cutoff, data.least_score), items, others)
    if earlier:
        dual.prices, dual.temperature = earlier.dual.prices, earlier.dual.temperature
    for _ in range(MOST_STEPS):
        has_moved = yield from dual.improve(least_fall=0.1)
        gains = dual.gains()
        values, cost = dual.values(gains), dual.cost(dual.prices, gains)
        if not cost > HOPELESS:
            return None
        entropy = np.logaddexp(0, gains / dual.temperature).sum()
        entropy -= values @ gains / dual.temperature
        if not has_moved and not _cool(dual, bits * math.log(2) / max(entropy, 1e-9)):
            break
    all_values = others.astype(float)
    all_gains = (2 * all_values - 1) * (np.abs(gains).max() + 1)
    all_values[items], all_gains[items] = values, gains
    by_lp = hyperplane.counts, hyperplane.bound, all_values, all_gains, hyperplane.prices
    log_points = cost + (1 - dual.temperature) * entropy
    return Odds(*by_lp, 1 / dual.prices[:-2], log_points, entropy / math.log(2), dual)


def _dual_for(
    data: Data, hyperplane: Relaxation, cutoff: int, items: np.ndarray, others: np.ndarray
) -> SoftDual:
    """Its rows are the upper limits, the cutoff, and the two sides of the count."""
    (weights, limits), profits, ones = data.upper_limits, data.form.profits, np.ones(len(items))
    (fewest, most), taken = hyperplane.counts, int(others.sum())
    rows = np.vstack([weights[items].T, -profits[items], ones, -ones])
    room = np.append(limits - weights[others].sum(axis=0), profits[others].sum() - cutoff)
    counts = np.array([most - taken, taken - fewest])
    prices = 0.01 / (rows.std(axis=1) + np.abs(rows).mean(axis=1) / 4 + 1)
    prices[-2:] = 1 / ((most - fewest) / 2 + COUNT_MARGIN)
    loosened = np.append(room + ROW_MARGIN, counts + COUNT_MARGIN)
    return SoftDual(0 * ones, rows, loosened, prices, temperature=1.0, barrier=1.0)


def _cool(dual: SoftDual, factor: float) -> bool:
    """The entropy is about proportional to the temperature. False if that is right already."""
    before = dual.temperature
    wanted = min(max(before * factor, before / 2, COLDEST), 1.0)
    if abs(wanted / before - 1) < 0.03:
        return False
    dual.temperature = wanted
    return True
