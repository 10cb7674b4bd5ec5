"""A linear problem in exact numbers, which shares no code with lextui."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from benchmarks.suite import CaseError

Exact = int | Fraction
Side = Exact | float  # a float only when infinite


class Row(NamedTuple):
    columns: Sequence[int]
    weights: Sequence[Exact]
    lower: Side
    upper: Side


@dataclass(frozen=True)
class Model:
    """Every variable is a whole number in its range."""

    objective: Sequence[Exact]
    rows: Sequence[Row]
    ranges: Sequence[tuple[Side, Side]]
    maximise: bool = True
    constant: Exact = 0

    def value(self, solution: Sequence[float]) -> float:
        """Raises CaseError unless `solution` is feasible."""
        point = [round(value) for value in solution]
        if len(point) != len(self.objective) or point != list(solution):
            raise CaseError(f"the solution is not {len(self.objective)} whole numbers")
        for number, (value, (lower, upper)) in enumerate(zip(point, self.ranges, strict=True), 1):
            if not lower <= value <= upper:
                raise CaseError(f"the solution breaks the limits of variable {number}")
        for number, row in enumerate(self.rows, 1):
            use = sum(w * point[column] for column, w in zip(row.columns, row.weights, strict=True))
            if not row.lower <= use <= row.upper:
                raise CaseError(f"the solution breaks the limits of row {number}")
        return float(self.constant + sum(c * x for c, x in zip(self.objective, point, strict=True)))


def knapsack(
    profits: Sequence[Exact],
    weights: Sequence[Sequence[Exact]],
    capacities: Sequence[Exact],
    demands: Sequence[Exact] = (),
) -> Model:
    """`weights` has a list for each capacity, and then one for each demand."""
    sides: list[tuple[Side, Side]] = [(-math.inf, capacity) for capacity in capacities]
    sides += [(demand, math.inf) for demand in demands]
    rows = [Row(range(len(profits)), row, *side) for row, side in zip(weights, sides, strict=True)]
    return Model(profits, rows, [(0, 1)] * len(profits))
