"""What prices for the rows prove, whoever found them (Neumaier and Shcherbina, 2004)."""

import math
from dataclasses import dataclass

import numpy as np

from core.kernels.integers import IntegerProgram
from core.ordering.relaxation import Relaxation


@dataclass(frozen=True, eq=False)
class Pricing:
    """No point scores more than `bound`, less |gain| for each step of a column against its gain.

    `values` only guide the search.
    """

    bound: float
    values: np.ndarray  # float64[columns]
    gains: np.ndarray  # float64[columns]
    prices: np.ndarray  # float64[rows]

    @classmethod
    def of(cls, program: IntegerProgram, values: np.ndarray, prices: np.ndarray) -> "Pricing":
        prices = np.where(np.abs(prices) < 1e100, prices, 0.0)
        by_column, widths = program.rows.transposed, program.widths
        charges = by_column.values * prices[by_column.columns]
        gains = program.profits - by_column.sums(charges)
        worths = prices * np.where(prices > 0, program.upper, program.lower)
        bound = program.offset + math.fsum(worths) + math.fsum(gains.clip(0) * widths)
        # With u = eps / 2, a gain of k charges is off by (k + 2) u of its terms' magnitudes. That
        # counts twice, in the bound and where the gain is taken from it. Widths, sides, `fsum` and
        # the last additions round by under 10 u of their terms. The margin is 8 (k + 8) u for a
        # column and 8 u for a side or the offset, which meet 6 roundings at most.
        magnitudes = (np.abs(program.profits) + by_column.sums(np.abs(charges))) * widths
        magnitude = magnitudes @ (by_column.lengths + 8) + np.abs(worths).sum()
        magnitude += abs(program.offset)
        bound = -math.inf if program.impossible else bound + 4 * np.finfo(float).eps * magnitude
        return cls(float(bound), np.nan_to_num(values).clip(0, widths), gains, prices)

    def for_items(self, program: IntegerProgram, rows: int) -> Relaxation:
        """In the form's items: one against its gain loses that much. Its `rows` get no prices."""
        values, gains = program.fixed.astype(float), np.zeros(len(program.fixed))
        left = self.values.copy()
        for shift in range(program.shifts.max(initial=0), -1, -1):
            items = program.items[program.shifts[program.items] == shift]
            columns, place = program.columns[items], 2.0**shift
            values[items] = left[columns] >= place if shift else left[columns].clip(0, 1)
            left[columns] -= place * values[items]
            # Without a bit that its width has, a column can still have all the lower ones.
            widths, per_step = program.widths[columns], self.gains[columns]
            shortfall = (widths >> shift & 1) * (widths % (1 << shift) + 1)
            gains[items] = per_step * np.where(per_step > 0, shortfall, place)
        return Relaxation((0, len(values)), self.bound, values, gains, np.zeros(rows))
