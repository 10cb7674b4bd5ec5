"""A solved LP relaxation: what orders are made from."""

from dataclasses import dataclass

import numpy as np

from core.ordering.intervals import Counts


@dataclass(frozen=True, eq=False)
class Relaxation:
    """`bound` is proved, and -inf when no point fits.

    The rest only guides the search, but for the `gains` of a sparse form's root: see `Pricing`.
    """

    counts: Counts
    bound: float
    values: np.ndarray  # float64[size]
    gains: np.ndarray  # float64[size], reduced profits
    prices: np.ndarray  # float64[rows], duals
