"""The 0-1 form as the named tuples that kernels take."""

from typing import NamedTuple

import numpy as np

FREE = 2  # beside 0 and 1 in an assignment


class Layout(NamedTuple):
    """Whole-number data. The last of the `rows` counts the chosen items; padding is zero."""

    profits: np.ndarray  # int64[items]
    weights: np.ndarray  # int64[items, stride]
    row_lower: np.ndarray  # int64[stride]
    row_upper: np.ndarray  # int64[stride]
    items: int
    rows: int
    stride: int
    tie_break: float  # added to costs in ratios, so that the largest pivot wins a tie
    is_well_scaled: bool  # else no tableau proves anything by itself


class Charges(NamedTuple):
    """What each value of an item costs beyond its cheaper value; every row is an upper limit."""

    loss: np.ndarray  # int64[items, 2], of profit
    use: np.ndarray  # int64[items, 2, stride], of the rows
    is_free: np.ndarray  # int8[items, 2], 1 where the use is 0 in every row
    stride: int
