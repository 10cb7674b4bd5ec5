"""Derives the bounds that a problem leaves out, from its rows and its costs."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from core.model.definition import Definition
from core.model.ranges.propagation import propagate
from core.model.ranges.rational_lp import RationalLp
from core.model.ranges.simplex import OutOfWork


class Ranges(NamedTuple):
    """Least and greatest values, infinite where none follows.

    A feasible point outside them is no better than the nearest point inside, which is feasible
    too, or else no better than `witness`, a feasible point inside.
    """

    low: np.ndarray
    high: np.ndarray
    witness: np.ndarray | None = None

    @property
    def empty(self) -> bool:
        return bool((self.low > self.high).any())

    @property
    def settled(self) -> bool:
        return self.empty or bool(np.isfinite(self.high - self.low).all())


def derive_ranges(problem: Definition) -> Ranges:
    """Try the rows one at a time, then all together, then with the cost of a feasible point."""
    low, high = np.ceil(problem.lower), np.floor(problem.upper)
    for variable, allowed in problem.values.items():
        low[variable], high[variable] = allowed[0], allowed[-1]
    ranges = Ranges(*propagate(problem, low, high))
    if ranges.settled:
        return ranges
    with suppress(OutOfWork):
        relaxation = RationalLp(problem)
        ranges = Ranges(*propagate(problem, *relaxation.narrowed(ranges.low, ranges.high)))
        witness = None if ranges.settled else relaxation.find_point(ranges.low, ranges.high)
        if witness is not None:
            relaxation.keep_no_worse_than(witness)
            low, high = propagate(problem, *relaxation.narrowed(ranges.low, ranges.high))
            ranges = Ranges(low, high, np.clip(witness, low, high))
    return ranges
