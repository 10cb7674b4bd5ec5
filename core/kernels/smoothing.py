"""The LP of a knapsack with very many items, by cooling its soft dual.

The least cost tends to the LP's value as the temperature falls. That takes some dozens of passes
over the weights, where the simplex method takes thousands.
"""

from collections.abc import Generator

import numpy as np

from core.encoding import BinaryForm
from core.kernels.soft_dual import SoftDual
from core.ordering.relaxation import Relaxation

COOLING = 4
MOST_STEPS = 150
PRECISION = 1e-7  # of the bound


def smoothed_root(form: BinaryForm) -> Generator[int, None, Relaxation]:
    """Yields the work of each slice."""
    profits, weights = form.profits.astype(float), form.weights.astype(float)
    capacities = np.maximum(form.row_upper, 1e-3)  # 0 would need an endless price
    dual = yield from cooled_dual(profits, weights, capacities, PRECISION)
    gains = dual.gains()
    bound = _bound(form, dual.prices, gains)
    return Relaxation((0, form.size), bound, dual.values(gains), gains, dual.prices)


def cooled_dual(
    profits: np.ndarray, weights: np.ndarray, limits: np.ndarray, precision: float
) -> Generator[int, None, SoftDual]:
    """It needs a row and a profit. Its prices are finite and not negative."""
    sizes = np.abs(profits)
    prices = sizes.sum() / len(weights) / (np.abs(weights).sum(axis=1) + 1)
    dual = SoftDual(profits, weights, limits, prices, sizes.mean(), sizes.mean())
    for _ in range(MOST_STEPS):
        if (yield from dual.improve(least_fall=dual.temperature)):
            continue
        if 2 * len(prices) * dual.temperature <= precision * (sizes @ dual.values(dual.gains())):
            break
        dual.temperature = dual.barrier = dual.temperature / COOLING
    dual.prices = np.where((dual.prices > 0) & (dual.prices < 1e100), dual.prices, 0.0)
    return dual


def _bound(form: BinaryForm, prices: np.ndarray, gains: np.ndarray) -> float:
    """It holds for any finite prices >= 0, so a poor convergence costs only tightness.

    With u = eps / 2, n items and m rows, a gain is off by (m + 2) u of its profit and charge,
    which are at most 2 * profit + |gain|. The sums have no negative term, and so lose at most
    (n + m + 2) u of the bound. The margin is 2 (n + m + 2) u of both.
    """
    bound = prices @ form.row_upper + gains.clip(0).sum()
    magnitude = bound + 2.0 * form.profits.sum() + np.abs(gains).sum()
    return float(bound + (len(gains) + len(prices) + 2) * np.finfo(float).eps * magnitude)
