"""A small simplex method in whole numbers, so that the bounds it gives are proofs."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from core.base.decimals import Exact


class OutOfWork(Exception):
    """The problem is too large for exact arithmetic to answer promptly."""


class Budget:
    """Work is counted in cells, not seconds, so that a problem always gets the same ranges."""

    def __init__(self, cells: int) -> None:
        self._left = cells

    def spend(self, cells: int) -> None:
        self._left -= cells
        if self._left < 0:
            raise OutOfWork


class Polyhedron:
    """The points y >= 0 with `row[:-1] @ y <= row[-1]` for each row.

    Pivots follow Bland's rule, which cannot cycle, and are free of fractions as in Bareiss's
    elimination: each cell of the tableau stands for itself over `_divisor`.
    """

    def __init__(self, rows: Sequence[Sequence[Exact]], size: int, budget: Budget) -> None:
        budget.spend(4 * len(rows) * size)
        self._size, self._budget, self._divisor = size, budget, 1
        self._tableau = np.array([*map(as_whole, rows), [0] * (size + 1)], object)  # objective last
        self._outside = list(range(size))
        self._basis = list(range(size, size + len(rows)))
        self.empty = not self._reach_a_vertex()

    def maximise(self, gains: Sequence[Exact]) -> list[Fraction] | None:
        """A vertex where `gains @ y` is greatest, or None if it has no greatest value."""
        whole = as_whole(gains) + [0] * len(self._basis)
        self._budget.spend(self._tableau.size)
        self._tableau[-1] = np.array([whole[k] for k in self._basis], object) @ self._tableau[:-1]
        for column, k in enumerate(self._outside):
            self._tableau[-1, column] -= whole[k] * self._divisor
        while (entering := _first_negative(self._tableau[-1, :-1], self._outside)) is not None:
            ratios = [
                (Fraction(cells[-1], cells[entering]), self._basis[row], row)
                for row, cells in enumerate(self._tableau[:-1])
                if cells[entering] > 0
            ]
            if not ratios:
                return None
            self._pivot(min(ratios)[-1], entering)
        levels = dict(zip(self._basis, self._tableau[:-1, -1], strict=True))
        return [Fraction(levels.get(k, 0), self._divisor) for k in range(self._size)]

    def _reach_a_vertex(self) -> bool:
        while (row := _first_negative(self._tableau[:-1, -1], self._basis)) is not None:
            column = _first_negative(self._tableau[row, :-1], self._outside)
            if column is None:
                return False
            self._pivot(row, column)
        return True

    def _pivot(self, row: int, column: int) -> None:
        old, pivot = self._tableau, self._tableau[row, column]
        self._budget.spend(old.size * (1 + pivot.bit_length() // 64) + 100)
        new = (old * pivot - np.outer(old[:, column], old[row])) // self._divisor
        new[row], new[:, column] = old[row], -old[:, column]
        new[row, column] = self._divisor
        self._tableau, self._divisor = (new if pivot > 0 else -new), abs(pivot)
        self._basis[row], self._outside[column] = self._outside[column], self._basis[row]


def _first_negative(cells: np.ndarray, variables: list[int]) -> int | None:
    return min(np.flatnonzero(cells < 0).tolist(), key=variables.__getitem__, default=None)


def as_whole(numbers: Sequence[Exact]) -> list[int]:
    """Times the least number that makes all of them whole."""
    scale = math.lcm(*(number.denominator for number in numbers))
    return [number.numerator * (scale // number.denominator) for number in numbers]
