"""Decides which rows can be scaled to whole numbers exactly, and the tolerance of the others.

A "line" is a row, or the objective, which comes last.
"""

import math
from functools import cached_property

import numpy as np

from core.base.decimals import as_digits
from core.base.sizes import MAX_CELLS
from core.model.definition import Definition
from core.model.digits import DecimalLines
from core.model.ranges import Ranges, derive_ranges, narrow_further

# Shifting a range to start at 0 and writing it in bits can each double the sum of a line.
_ROOM_BITS = 59
# Sums below 2**53 are exact in the floats of the LP too, so more bits are taken only when needed.
_LEAST_BITS = 50
# The largest tolerance worth having, as a share of a line's largest coefficient.
LOOSEST = 1e-3


class Scaling:
    """`lines`, `digits`, `places` and `tables` are those of `DecimalLines`.

    The 0-1 form multiplies a line by 10**`exponents` if its tolerance is 0. Otherwise it
    multiplies by 2**`exponents` and rounds, which moves a total by at most `errors`.
    """

    def __init__(self, problem: Definition, decimal: DecimalLines) -> None:
        self._problem, self.tables = problem, decimal.tables
        self.lines, self.digits, self.places = decimal.lines, decimal.digits, decimal.places
        # The variables whose values are listed one by one.
        self.listed = sorted(problem.values.keys() | {variable for _, variable in self.tables})
        self._round_where_needed()
        if self.unscalable:
            self.ranges = narrow_further(problem, self.ranges)
            self._round_where_needed()

    @cached_property
    def ranges(self) -> Ranges:
        return derive_ranges(self._problem)

    @cached_property
    def amounts(self) -> dict[int, np.ndarray]:
        """All the amounts in the tables of each line that has any."""
        by_line: dict[int, list[float]] = {}
        for (line, _), table in self.tables.items():
            by_line.setdefault(line, []).extend(table.values())
        return {line: np.array(amounts) for line, amounts in by_line.items()}

    def _round_where_needed(self) -> None:
        self.exponents = self._exact_exponents()
        self.errors, self.tolerances = np.zeros((2, len(self.lines)))
        self.unscalable: list[int] = []
        if not self.exponents.any():
            return
        sizes, roundings = self._extents()
        reach = self.lines.with_values(np.abs(self.lines.values)) @ sizes
        is_roomy = (self.exponents > 0) & (reach * 10.0**self.exponents < 2.0 ** (_ROOM_BITS - 1))
        is_roomy[list(self.amounts)] = False
        for line in np.flatnonzero((self.exponents != 0) & ~is_roomy).tolist():
            self._round_if_needed(line, sizes, roundings)

    def _exact_exponents(self) -> np.ndarray:
        """The decimal places that each line needs in all, or -1 if there are too many."""
        exponents = self.places.copy()
        for variable, allowed in self._problem.values.items():
            if places := _places(allowed):
                lines, _ = self.digits.transposed.row(variable)
                lines = lines[exponents[lines] >= 0]
                needed = np.maximum(exponents[lines], self.places[lines] + places)
                exponents[lines] = needed if places > 0 else -1
        for line, amounts in self.amounts.items():
            places = _places(amounts)
            exponents[line] = (
                -1 if min(places, exponents[line]) < 0 else max(places, exponents[line])
            )
        return exponents

    def _extents(self) -> tuple[np.ndarray, np.ndarray]:
        """Per variable: the most it multiplies its coefficient by, and its rounding error by."""
        low, high, _ = self.ranges
        sizes = np.maximum(np.nan_to_num(np.maximum(-low, high), posinf=1), 1)
        roundings = sizes.copy()
        for variable in self.listed:
            choices = np.abs(self._problem.choices(variable))
            sizes[variable], roundings[variable] = choices.sum() + choices.max(initial=0), 1
        return sizes, roundings

    def _round_if_needed(self, line: int, sizes: np.ndarray, roundings: np.ndarray) -> None:
        variables, coefficients = self.lines.row(line)
        terms, roundings = np.abs(coefficients) * sizes[variables], roundings[variables]
        reach = self._total(variables, terms)
        amounts = np.abs(self.amounts.get(line, np.zeros(0)))
        reach += amounts.sum()
        if self.exponents[line] > 0 and reach * 10.0 ** self.exponents[line] <= 2.0**_ROOM_BITS:
            return
        count = roundings.sum() + len(self.listed)
        bits = min(_LEAST_BITS + int(math.log2(count + 1)) // 2, _ROOM_BITS)
        reach = max(reach, 1e-200)
        self.exponents[line] = bits - math.ceil(math.log2(reach))
        # Half a unit for each rounding, and the gap between floats and their decimals.
        self.errors[line] = count / 2 / 2.0 ** self.exponents[line] + reach * 2.0**-50
        tolerance = float(f"1e{math.ceil(math.log10(3 * self.errors[line]))}")
        steps = terms / roundings
        if tolerance > LOOSEST * max(steps.max(initial=0), amounts.max(initial=0), 1e-200):
            self.unscalable.append(line)
        else:
            self.tolerances[line] = tolerance

    def _total(self, variables: np.ndarray, terms: np.ndarray) -> float:
        """Zeros change the last bit of NumPy's sum, and the scales of stored runs rest on it."""
        problem = self._problem
        if problem.n * problem.m <= MAX_CELLS:
            terms = np.bincount(variables, terms, problem.n)
        return float(terms.sum())


def _places(numbers: np.ndarray) -> int:
    scaled = as_digits(numbers)
    return -1 if scaled is None else scaled[1]
