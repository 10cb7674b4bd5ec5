"""Prices for the rows without a kernel, and what they prove in whole numbers."""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from core.base.slices import Slice
from core.encoding import BinaryForm
from core.encoding.plan import plan_for
from core.kernels.smoothing import cooled_dual
from core.ordering.relaxation import Relaxation

PRECISION = 1e-4
LEEWAY = 1e-3  # on each side of a row, as smoothing needs points strictly inside an equation
MOST_SUM = 2.0**60


class PricedRow(NamedTuple):
    """Every feasible point x has `scale * score(x) <= constant + gains @ x`.

    Take any whole y, and for each row its upper side b where y > 0 and else its lower one. Then
    y @ (b - rows @ x) >= 0, and adding `scale * score(x)` to that gives the claim. So floats only
    choose y: poor prices weaken the row, and never make it false.
    """

    scale: int  # 0 or more
    constant: int
    gains: np.ndarray  # int64[size]

    @staticmethod
    def of(form: BinaryForm, prices: np.ndarray) -> "PricedRow":
        """The scale keeps all magnitudes together near `MOST_SUM`, so that no sum overflows."""
        rows = form.rows
        total = np.abs(prices) @ rows.sums(np.abs(rows.values)) + np.abs(form.profits).sum() + 1
        scale = int(MOST_SUM / total)
        whole = (prices * (scale or MOST_SUM / total)).astype(np.int64)
        sides = np.where(whole > 0, form.row_upper, form.row_lower)
        constant = sum(y * side for y, side in zip(whole.tolist(), sides.tolist(), strict=True))
        charges = rows.transposed @ whole if whole.any() else 0
        return PricedRow(scale, constant, scale * form.profits - charges)

    @property
    def bound(self) -> float:
        most = self.constant + int(self.gains.clip(0).sum())
        return most // self.scale if self.scale else np.inf


def unpriced_root(form: BinaryForm) -> Relaxation:
    gains, most = form.profits.astype(float), int(form.profits.clip(0).sum())
    return Relaxation((0, form.size), most, 1.0 * (gains > 0), gains, np.zeros(len(form.rows)))


def rough_root(form: BinaryForm) -> Generator[Slice, None, Relaxation]:
    """By the smoothed LP, where the plan allows it."""
    least, most = form.rows.activity_range()
    upper, lower = np.flatnonzero(form.row_upper < most), np.flatnonzero(form.row_lower > least)
    sides, signs = np.append(upper, lower), np.repeat([1.0, -1.0], [len(upper), len(lower)])
    if not (plan_for(form).opens_with_prices and form.profits.any() and len(sides)):
        return unpriced_root(form)
    limits = np.append(form.row_upper[upper], -form.row_lower[lower]) + LEEWAY
    weights = form.weights[sides] * signs[:, None]
    steps = cooled_dual(form.profits.astype(float), weights, limits, PRECISION)
    try:
        while True:
            with np.errstate(all="ignore"):  # Where no point fits, prices grow without end.
                work = next(steps)
            yield Slice(0, work)
    except np.linalg.LinAlgError:
        return unpriced_root(form)
    except StopIteration as end:
        dual = end.value
    prices, gains = np.bincount(sides, signs * dual.prices, len(form.rows)), dual.gains()
    bound = PricedRow.of(form, prices).bound
    return Relaxation((0, form.size), bound, dual.values(gains), gains, prices)
