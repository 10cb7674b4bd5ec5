"""Derives the bounds that a problem leaves out, from its rows and its costs."""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from core.model.definition import Definition
from core.model.implied import implied_bounds
from core.model.ranges.propagation import propagate, propagate_fully, wide_variables
from core.model.ranges.rational_lp import RationalLp
from core.model.ranges.record import RecordLp
from core.model.ranges.simplex import OutOfWork


class Ranges(NamedTuple):
    """Least and greatest values, infinite where none follows.

    A feasible point outside them is no better than the nearest point inside, which is feasible
    too, or no better than `witness`, a feasible point inside, or else as good as one inside that
    lies in a direction without cost.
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


def given_ranges(problem: Definition) -> tuple[np.ndarray, np.ndarray]:
    low, high = np.ceil(problem.lower), np.floor(problem.upper)
    for variable, allowed in problem.values.items():
        low[variable], high[variable] = allowed[0], allowed[-1]
    return low, high


def derive_ranges(problem: Definition) -> Ranges:
    """Try the rows one at a time, then all together, then with the cost of a feasible point.

    It stops as soon as every bound is finite. The items of stored runs rest on that.
    """
    ranges = Ranges(*propagate(problem, *given_ranges(problem)))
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
    if not ranges.settled:
        ranges = narrow_further(problem, ranges)
    if not ranges.settled:
        ranges = _without_idle_rays(problem, ranges)
    return ranges if ranges.settled else _no_worse_than_a_record(problem, ranges)


def _no_worse_than_a_record(problem: Definition, ranges: Ranges) -> Ranges:
    """The cost of a feasible point again, for problems too large to pivot in fractions."""
    if problem.is_linear:
        with suppress(OutOfWork):
            relaxation = RecordLp(problem, ranges.low, ranges.high)
            witness = relaxation.find_point(ranges.witness)
            if witness is not None:
                narrowed = Ranges(*relaxation.no_worse_than(witness), witness)
                return narrowed if narrowed.settled else ranges
    return ranges


def _without_idle_rays(problem: Definition, ranges: Ranges) -> Ranges:
    low, high, witness = ranges
    if witness is not None:
        with suppress(OutOfWork):
            relaxation = RationalLp(problem)
            relaxation.keep_no_worse_than(witness)
            low, high = relaxation.without_idle_rays(low, high)
            return Ranges(np.minimum(low, witness), np.maximum(high, witness), witness)
    return ranges


def narrow_further(problem: Definition, ranges: Ranges) -> Ranges:
    """The same means, taken as far as they go: for ranges that are too wide to work with."""
    low, high = propagate_fully(problem, ranges.low, ranges.high)
    witness = ranges.witness
    with suppress(OutOfWork):
        relaxation = RationalLp(problem)
        # A cost would cut off feasible points within bounds that the user gave.
        if witness is None and np.isinf(problem.upper - problem.lower).any():
            witness = relaxation.find_point(low, high)
        if witness is not None:
            relaxation.keep_no_worse_than(witness)
        if (low <= high).all():
            wide = wide_variables(problem, low, high)
            low, high = propagate_fully(problem, *relaxation.narrowed(low, high, wide))
    return Ranges(low, high, None if witness is None else np.clip(witness, low, high))


def ranges_of_all_points(problem: Definition) -> tuple[np.ndarray, np.ndarray]:
    """From the rows alone, so that they hold every feasible point and not just an optimum."""
    if problem.obstacle_to_bits:
        sides = problem.row_lower, problem.row_upper
        return implied_bounds(problem.rows, *sides, problem.lower, problem.upper)
    low, high = propagate(problem, *given_ranges(problem), by_costs=False)
    with suppress(OutOfWork):
        if not Ranges(low, high).settled:
            low, high = RationalLp(problem).narrowed(low, high)
    return low, high
