"""The 0-1 form of a problem, and the way between its points and the user's."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from core.base.decimals import Exact, is_whole, plain
from core.base.errors import InputError
from core.base.sparse import SparseRows
from core.messages.events import Number
from core.model.problem import Problem


@dataclass(frozen=True, eq=False, repr=False)
class BinaryForm:
    """Maximise `profits @ x` over 0-1 vectors x with `row_lower <= weights @ x <= row_upper`.

    A missing side equals the row's least or greatest activity. A variable's items are adjacent,
    and its value is `base` plus the `amounts` of those that are 1. When `impossible` is true no
    point is feasible, whatever the rows say.
    """

    problem: Problem
    profits: np.ndarray  # int64[size]
    weights: np.ndarray  # int64[rows, size]
    row_lower: np.ndarray  # int64[rows]
    row_upper: np.ndarray  # int64[rows]
    owner: np.ndarray  # int64[size], the variable of each item
    base: np.ndarray  # float64[n]
    top: np.ndarray  # float64[n], the greatest value that each variable is left with
    amounts: np.ndarray  # float64[size], all positive
    # float64[size]: the value that an indicator stands for, and NaN for a bit. With decimals,
    # base + amount can miss it in the last place.
    item_values: np.ndarray
    zero_objective: Exact  # the user's objective at score 0
    score_objective: Exact  # and what each unit of score adds to it
    is_knapsack: bool
    impossible: bool
    notes: tuple[str, ...]

    @property
    def size(self) -> int:
        return len(self.profits)

    @cached_property
    def rows(self) -> SparseRows:
        return SparseRows.from_dense(self.weights)

    @property
    def profit_unit(self) -> float:
        """The user's objective per unit of score; negative when minimising."""
        return float(self.score_objective)

    def objective(self, score: int) -> Number:
        """A score in the user's units and sense, without any objective function."""
        return plain(self.zero_objective + int(score) * self.score_objective)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """A 0-1 variable's own name, "x3+4" for a bit and "x3=2.5" for an indicator."""
        names = [self.problem.names[variable] for variable in self.owner.tolist()]
        zero_one = (self.base == 0) & (self.top == 1) & (np.diff(self._starts) == 1)
        for item in np.flatnonzero(~zero_one[self.owner]).tolist():
            value = self.item_values[item]
            names[item] += (
                f"+{plain(self.amounts[item])}" if np.isnan(value) else f"={plain(value)}"
            )
        return tuple(names)

    def decode(self, bits: ArrayLike) -> np.ndarray:
        """The variables' values: int8 for a 0-1 problem, else int64, or float64 for decimals."""
        chosen = np.flatnonzero(np.asarray(bits))
        is_bit = np.isnan(self.item_values[chosen])
        counted, indicated = chosen[is_bit], chosen[~is_bit]
        # Sums are in integers, as a range can be wider than 2**53.
        sums = self.base.astype(np.int64)
        np.add.at(sums, self.owner[counted], self.amounts[counted].astype(np.int64))
        values = sums + np.modf(self.base)[0] if self._has_decimals else sums
        values[self.owner[indicated]] = self.item_values[indicated]
        return values.astype(np.int8) if self.problem.is_binary else values

    def encode(self, values: ArrayLike) -> np.ndarray:
        """The bits of a point.

        A feasible point beyond a derived bound gives the bits of another that is no worse.
        """
        point = np.asarray(values, np.float64)
        if point.shape != self.base.shape:
            raise InputError(f"a point needs {len(self.base)} values, not shape {point.shape}")
        witness = self.problem.scaling.ranges.witness
        if witness is not None and ((point < self.base) | (point > self.top)).any():
            nearest = self.problem.check(np.clip(point, self.base, self.top))
            lead = nearest.objective - self.problem.check(witness).objective
            if not nearest.feasible or lead * self.score_objective < 0:
                point = witness
        return self._bits(point[self.owner], slice(None))

    def items_for(self, variable: int, value: float) -> list[tuple[int, int]]:
        """The (item, bit) pairs that give a variable this value, or its nearest derived bound."""
        problem = self.problem
        if not 0 <= variable < problem.n:
            raise InputError(f"there is no variable with index {variable}")
        if variable in problem.values:
            allowed = value in problem.values[variable]
        else:
            inside = problem.lower[variable] <= value <= problem.upper[variable]
            allowed = inside and float(value).is_integer()
        if not allowed:
            raise InputError(f"{problem.names[variable]} cannot be {plain(float(value))}")
        start, end = self._starts[variable : variable + 2].tolist()
        bits = self._bits(np.full(end - start, value, np.float64), slice(start, end))
        return list(enumerate(bits.tolist(), start))

    def _bits(self, wanted: np.ndarray, items: slice) -> np.ndarray:
        base, top = self.base[self.owner[items]], self.top[self.owner[items]]
        steps = np.clip(wanted, base, top).astype(np.int64) - base.astype(np.int64)
        bits = steps & self.amounts[items].astype(np.int64) != 0
        values = self.item_values[items]
        return np.where(np.isnan(values), bits, wanted == values).astype(np.int8)

    @cached_property
    def _starts(self) -> np.ndarray:
        return np.searchsorted(self.owner, np.arange(self.problem.n + 1))

    @cached_property
    def _has_decimals(self) -> bool:
        return not all(map(is_whole, self.problem.values.values()))
