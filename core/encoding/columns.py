"""Variables as columns that count from 0, and those columns as 0-1 items."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from core.base.errors import InputError
from core.base.sizes import MAX_ITEMS, MAX_NONZEROS
from core.base.sparse import SparseRows
from core.model.problem import Problem
from core.model.ranges import Ranges


@dataclass(frozen=True)
class Columns:
    """Column c is a whole number from 0 to `widths[c]` that adds to variable `owner[c]`.

    A range has one column. A variable with listed values has a 0-1 indicator for each value but
    its least, largest first, so that a larger value is lexicographically larger too. Leaving out
    the least keeps a knapsack with such variables a knapsack.
    """

    base: np.ndarray  # float64[n], each variable's value when its columns are 0
    owner: np.ndarray  # int64[columns], rising
    widths: np.ndarray  # int64[columns]
    values: np.ndarray  # float64[columns], the value of an indicator, and NaN for a range

    @classmethod
    def of(cls, problem: Problem, ranges: Ranges) -> Self:
        low, high, _ = ranges
        if ranges.empty:  # nothing is feasible, so any one point will do
            low = high = np.where(np.isfinite(low), low, np.minimum(high, 0))
            return cls(low, np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros(0))
        require_bounded(problem, low, high)
        choices = {variable: problem.choices(variable) for variable in problem.scaling.listed}
        counts = (high > low).astype(np.int64)
        counts[list(choices)] = [len(listed) - 1 for listed in choices.values()]
        require_size(problem.rows, counts)
        owner = np.repeat(np.arange(problem.n), counts)
        widths = (high.astype(np.int64) - low.astype(np.int64))[owner]
        values = np.full(len(owner), np.nan)
        ends = np.cumsum(counts)
        for variable, listed in choices.items():
            own = slice(ends[variable] - counts[variable], ends[variable])
            widths[own], values[own] = 1, listed[:0:-1]
        return cls(low, owner, widths, values)

    def narrowed(self, raised: np.ndarray, widths: np.ndarray) -> "Columns":
        """The columns that start `raised` higher and have these widths."""
        base = self.base.copy()
        moved = np.flatnonzero(raised)
        base[self.owner[moved]] = base[self.owner[moved]].astype(np.int64) + raised[moved]
        return Columns(base, self.owner, widths, self.values)

    def top(self) -> np.ndarray:
        """Each variable's greatest value."""
        counted = self.base[self.owner].astype(np.int64) + self.widths
        top = self.base.copy()
        np.maximum.at(top, self.owner, np.where(np.isnan(self.values), counted, self.values))
        return top

    def bits(self) -> tuple[np.ndarray, np.ndarray]:
        """The column and place value of each item, high bit first."""
        lengths = np.searchsorted(1 << np.arange(62), self.widths, side="right")
        column = np.repeat(np.arange(len(lengths)), lengths)
        return column, 1 << (np.cumsum(lengths)[column] - 1 - np.arange(len(column)))


def require_size(rows: SparseRows, copies: np.ndarray) -> None:
    """For rows that are about to get so many `copies` of each column."""
    items, nonzeros = int(copies.sum()), len(rows.values)
    if nonzeros * int(copies.max(initial=0)) > MAX_NONZEROS:
        nonzeros = int(copies.take(rows.columns).sum())
    if items > MAX_ITEMS:
        raise InputError(f"in 0-1 form the problem has {items:,} items; the limit is {MAX_ITEMS:,}")
    require_nonzeros(nonzeros)


def require_nonzeros(nonzeros: int) -> None:
    if nonzeros > MAX_NONZEROS:
        raise InputError(
            f"in 0-1 form the problem has {nonzeros:,} nonzeros; the limit is {MAX_NONZEROS:,}"
        )


def require_bounded(problem: Problem, low: np.ndarray, high: np.ndarray) -> None:
    unbounded = np.flatnonzero(np.isinf(low) | np.isinf(high))
    if len(unbounded):
        first = unbounded[0]
        side = "lower" if np.isinf(low[first]) else "upper"
        others = f" (and so for {len(unbounded) - 1:,} more)" if len(unbounded) > 1 else ""
        raise InputError(
            f"variable {problem.names[first]} has no {side} bound, and none could be derived "
            f"from the rows or costs{others}; give it one"
        )
