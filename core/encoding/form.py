"""The 0-1 form of a problem, and the way between its points and the user's."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from core.base.decimals import Exact, exact, is_whole, plain
from core.base.errors import InputError
from core.base.sizes import MAX_CELLS
from core.encoding.program import Program
from core.messages.events import Number
from core.model.problem import Problem

_BLOCK_CELLS = 1 << 18


@dataclass(frozen=True, eq=False, repr=False)
class BinaryForm(Program):
    """A variable's items are adjacent, and its value is `base` plus the `amounts` of those at 1."""

    point_type: ClassVar[type] = np.int8
    problem: Problem
    owner: np.ndarray  # int64[size], the variable of each item
    base: np.ndarray  # float64[n]
    top: np.ndarray  # float64[n], the greatest value that each variable is left with
    amounts: np.ndarray  # float64[size], all positive
    # float64[size]: the value that an indicator stands for, and NaN for a bit. With decimals,
    # base + amount can miss it in the last place.
    item_values: np.ndarray
    zero_objective: Exact  # the user's objective at score 0
    score_objective: Exact  # and what each unit of score adds to it
    witness: np.ndarray | None  # a feasible point whose cost set the ranges, if one did
    notes: tuple[str, ...]

    @cached_property
    def fingerprint(self) -> str:
        """Cursors speak of items, so they hold only for the very same 0-1 form.

        Stored runs have the digest of the dense rows, wherever those are within their limit.
        """
        rows, digest = self.rows, hashlib.sha256(repr(self.rows.shape).encode())
        parts: Iterable[np.ndarray] = (rows.starts, rows.columns, rows.values)
        if len(rows) * self.size <= MAX_CELLS:
            step = _BLOCK_CELLS // (self.size + 1) + 1
            parts = (rows.block(first, first + step).dense() for first in range(0, len(rows), step))
        for array in chain([self.profits], parts, [self.row_lower, self.row_upper]):
            digest.update(np.ascontiguousarray(array, "<i8").data)
        return digest.hexdigest()

    @cached_property
    def starts(self) -> np.ndarray:
        """Each variable's first item, and last the number of items."""
        return np.searchsorted(self.owner, np.arange(self.problem.n + 1))

    @cached_property
    def is_bit(self) -> np.ndarray:
        """By item, whether it is one of several bits that spell a whole number."""
        return np.isnan(self.item_values) & (np.diff(self.starts) > 1)[self.owner]

    @property
    def profit_unit(self) -> float:
        """The user's objective per unit of score; negative when minimising."""
        return float(self.score_objective)

    @property
    def has_exact_objective(self) -> bool:
        """Where decimals were rounded, a score is only close to the user's objective."""
        return not self.notes

    @cached_property
    def units(self) -> np.ndarray:
        """What 1 in `base`, `top` and `amounts` is in each variable's own units."""
        return np.ones(self.problem.n)

    def objective(self, score: int) -> Number:
        """A score in the user's units and sense, without any objective function."""
        return plain(self.zero_objective + int(score) * self.score_objective)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """What an item says of its variable when it is 1.

        That is the bare name for a 0-1 variable, "x3=2.5" where it settles the value, "x3>=4" for
        the highest bit of a range, and "x3+2" for a lower bit.
        """
        names = [self.problem.names[variable] for variable in self.owner.tolist()]
        counts = np.diff(self.starts)
        zero_one = (self.base == 0) & (self.top == 1) & (counts == 1) & (self.units == 1)
        for item in np.flatnonzero(~zero_one[self.owner]).tolist():
            variable, value, amount = self.owner[item], self.item_values[item], self.amounts[item]
            step = self._step(variable)
            if not np.isnan(value):
                names[item] += f"={plain(value)}"
            elif item == self.starts[variable]:
                relation = "=" if self.base[variable] + amount == self.top[variable] else ">="
                least = (int(self.base[variable]) + int(amount)) * step
                names[item] += f"{relation}{plain(least)}"
            else:
                names[item] += f"+{plain(int(amount) * step)}"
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

        A feasible point beyond a derived bound gives the bits of another feasible one. That is no
        worse, unless the point lies far out in a direction without cost.
        """
        point, witness = self.problem.point(values, "point"), self.witness
        if witness is not None and ((point < self.base) | (point > self.top)).any():
            nearest = self.problem.check(np.clip(point, self.base, self.top))
            lead = nearest.objective - self.problem.check(witness).objective
            if not nearest.feasible or lead * self.score_objective < 0:
                point = witness
        return self.bits_for(point[self.owner])

    def items_for(self, variable: int, value: float) -> list[tuple[int, int]]:
        """The (item, bit) pairs that give a variable this value, or the nearest in the form."""
        problem = self.problem
        if not 0 <= variable < problem.n:
            raise InputError(f"there is no variable with index {variable}")
        if variable in problem.values:
            allowed = value in problem.values[variable]
        else:
            inside = problem.lower[variable] <= value <= problem.upper[variable]
            is_loose = problem.continuous[variable] and np.isfinite(value)
            allowed = inside and (is_loose or float(value).is_integer())
        if not allowed:
            raise InputError(f"{problem.names[variable]} cannot be {plain(float(value))}")
        if problem.continuous[variable]:
            value = min(max(round(exact(value) / self._step(variable)), -(2**62)), 2**62)
        start, end = self.starts[variable : variable + 2].tolist()
        bits = self.bits_for(np.full(end - start, value, np.float64), slice(start, end))
        return list(enumerate(bits.tolist(), start))

    def _step(self, variable: int) -> Exact:
        return 1

    def bits_for(self, wanted: np.ndarray, items: slice = slice(None)) -> np.ndarray:
        """`wanted` has the value of each item's variable."""
        base, top = self.base[self.owner[items]], self.top[self.owner[items]]
        steps = np.clip(wanted, base, top).astype(np.int64) - base.astype(np.int64)
        bits = steps & self.amounts[items].astype(np.int64) != 0
        values = self.item_values[items]
        return np.where(np.isnan(values), bits, wanted == values).astype(np.int8)

    @cached_property
    def _has_decimals(self) -> bool:
        return not all(map(is_whole, self.problem.values.values()))
