"""The paper's building blocks, on the user's own variables.

An order here is a sequence of all variable indices, the most significant first; None is the
problem's own sequence. Points are always written in the problem's own sequence.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.base.errors import InputError
from core.encoding import encode
from core.model.problem import Problem
from core.ordering.extremes import extreme_point

__all__ = ["DirectConstraint", "lex_compare", "lex_distance", "lex_max", "lex_min"]

Priority = Sequence[int] | np.ndarray | None

# The results of `lex_compare` that meet each relation.
_RELATIONS = {"<": (-1,), "<=": (-1, 0), ">=": (0, 1), ">": (1,)}


def lex_compare(x: ArrayLike, y: ArrayLike, order: Priority = None) -> int:
    """-1, 0 or 1 as `x` is below, equal to or above `y` in `order`."""
    one, other = _in_order(x, y, order)
    differing = np.flatnonzero(one != other)
    return 0 if not len(differing) else 1 if one[differing[0]] > other[differing[0]] else -1


def lex_distance(x: ArrayLike, y: ArrayLike, order: Priority = None) -> int:
    """How far apart two 0-1 points are, read as binary numbers in `order`. Exact for any length."""
    numbers = []
    for digits in _in_order(x, y, order):
        if not np.isin(digits, (0, 1)).all():
            raise InputError("the distance is defined for points of zeros and ones only")
        packed = np.packbits(digits[::-1] == 1, bitorder="little")
        numbers.append(int.from_bytes(packed.tobytes(), "little"))
    return abs(numbers[0] - numbers[1])


@dataclass(frozen=True, eq=False)
class DirectConstraint:
    """`x relation point` in `order`, where the relation is "<", "<=", ">=" or ">"."""

    relation: str
    point: ArrayLike
    order: Priority = None

    def __post_init__(self) -> None:
        if not isinstance(self.relation, str) or self.relation not in _RELATIONS:
            raise InputError(f"unknown relation {self.relation!r}; use {', '.join(_RELATIONS)}")
        _priority(self.order, len(_point(self.point)))

    def __contains__(self, x: ArrayLike) -> bool:
        return lex_compare(x, self.point, self.order) in _RELATIONS[self.relation]


def lex_max(
    problem: Problem, order: Priority = None, constraints: Iterable[DirectConstraint] = ()
) -> np.ndarray | None:
    """The largest feasible point in `order` that meets all `constraints`, or None if none does.

    It takes one pass for a knapsack with constraints in `order` alone. In general it is a
    backtracking search, whose time can grow exponentially.
    """
    return _extreme(problem, order, constraints, largest=True)


def lex_min(
    problem: Problem, order: Priority = None, constraints: Iterable[DirectConstraint] = ()
) -> np.ndarray | None:
    """The smallest such point; see `lex_max`."""
    return _extreme(problem, order, constraints, largest=False)


def _extreme(
    problem: Problem, order: Priority, constraints: Iterable[DirectConstraint], *, largest: bool
) -> np.ndarray | None:
    if not isinstance(problem, Problem):
        raise InputError(f"expected a Problem, not {type(problem).__name__}")
    # A grid, or a bound derived from the costs, would cut feasible points off.
    if problem.continuous.any():
        raise InputError(f"variable {problem.names[problem.continuous.argmax()]} is continuous")
    if len(unbounded := np.flatnonzero(np.isinf(problem.upper - problem.lower))):
        raise InputError(f"variable {problem.names[unbounded[0]]} needs finite bounds")
    variables = _priority(order, problem.n)
    direct = list(constraints) if isinstance(constraints, Iterable) else [None]
    checked = [each for each in direct if isinstance(each, DirectConstraint)]
    if len(checked) < len(direct):
        raise InputError("constraints must be a list of DirectConstraints")
    for each in checked:
        _in_order(problem.lower, each.point, None)

    def may_hold(low: np.ndarray, high: np.ndarray) -> bool:
        """A box's least corner is its least point in every order, and likewise its greatest."""
        return all((low if each.relation[0] == "<" else high) in each for each in checked)

    return extreme_point(encode(problem), variables, may_hold, largest=largest)


def _in_order(x: ArrayLike, y: ArrayLike, order: Priority) -> tuple[np.ndarray, np.ndarray]:
    one, other = _point(x), _point(y)
    if len(one) != len(other):
        raise InputError(f"expected a point of {len(one)} values, not {len(other)}")
    if order is None:
        return one, other
    variables = _priority(order, len(one))
    return one[variables], other[variables]


def _point(values: ArrayLike) -> np.ndarray:
    point = _array(values)
    if point.ndim != 1 or point.dtype.kind not in "biuf" or np.isnan(point).any():
        raise InputError("a point must be a flat list of numbers")
    return point


def _priority(order: Priority, size: int) -> np.ndarray:
    variables = np.arange(size) if order is None else _array(order)
    is_indices = variables.ndim == 1 and variables.dtype.kind in "iu"
    if not is_indices or not np.array_equal(np.sort(variables), np.arange(size)):
        raise InputError(f"an order must list each variable index from 0 to {size - 1} once")
    return variables


def _array(values: ArrayLike) -> np.ndarray:
    try:
        return np.asarray(values)
    except ValueError:  # ragged, which the caller refuses by its shape
        return np.array(None)
