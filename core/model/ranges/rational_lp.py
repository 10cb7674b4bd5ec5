"""Bounds that only several rows together imply, from the exact LP relaxation of a small problem."""

import math
from collections import deque
from collections.abc import Sequence

import numpy as np

from core.base.decimals import Exact, exact
from core.base.sizes import MAX_COEFFICIENT
from core.model.definition import Definition
from core.model.ranges.simplex import Budget, Polyhedron, as_whole

_WORK = 5_000_000

Row = tuple[list[Exact], Exact]  # weights @ x <= side


class RationalLp:
    """The linear rows, with each table at its most helpful amount. Methods raise OutOfWork."""

    def __init__(self, problem: Definition) -> None:
        self._problem, self._budget = problem, Budget(_WORK)
        self._budget.spend(20 * problem.n * (problem.m + 1))
        self._gains = _exact_list(problem.objective if problem.maximise else -problem.objective)
        self._rows: list[Row] = []
        matrix = problem.rows.dense()
        for sign, sides in ((1, problem.row_upper), (-1, -problem.row_lower)):
            room = {row: exact(side) for row, side in enumerate(sides) if side < math.inf}
            for (row, _), table in problem.row_tables.items():
                if row in room:
                    room[row] -= exact(min([0, *(sign * amount for amount in table.values())]))
            self._rows += [(_exact_list(sign * matrix[row]), room[row]) for row in room]

    def narrowed(
        self, low: np.ndarray, high: np.ndarray, also: np.ndarray | bool = False
    ) -> tuple[np.ndarray, np.ndarray]:
        """With the relaxation's bounds where one is missing or `also` says; crossed if empty.

        They need no margin: each number enters as the fraction that its decimal stands for, and a
        bound within 2**53 leaves as a whole number, which a float holds exactly.
        """
        return self._narrowed(self._rows, low, high, also)

    def without_idle_rays(self, low: np.ndarray, high: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Ranges that hold, for each feasible point, one of the same cost.

        It follows `keep_no_worse_than`, after which every endless direction costs nothing. A whole
        point can step back along such a whole ray until a row or bound stops it, and is then within
        one step of that. Each such case has fewer rays; the ranges span all cases that have none.
        """
        is_open = np.isinf(high - low)
        least, most = np.full_like(low, np.inf), np.full_like(high, -np.inf)
        cases = [(self._rows, low, high)]
        while cases:
            rows, low, high = cases.pop()
            if _Region(rows, low, high, self._budget).empty:
                continue
            if ray := self._ray(rows, low, high):
                cases += _last_steps(rows, low, high, ray)
                continue
            low, high = self._narrowed(rows, low, high, is_open)
            if (low <= high).all():
                least, most = np.minimum(least, low), np.maximum(most, high)
        return least, most

    def _ray(self, rows: list[Row], low: np.ndarray, high: np.ndarray) -> list[int] | None:
        """The shortest whole step in some direction that no row or bound ends."""
        down, up = np.isinf(low), np.isinf(high)
        cone = _Region([(weights, 0) for weights, _ in rows], -1.0 * down, 1.0 * up, self._budget)
        for sign, is_open in ((1, up), (-1, down)):
            for variable in np.flatnonzero(is_open).tolist():
                vertex = cone.maximise([sign * (k == variable) for k in range(len(low))])
                if vertex and vertex[variable]:
                    return as_whole(vertex)
        return None

    def _narrowed(
        self, rows: list[Row], low: np.ndarray, high: np.ndarray, also: np.ndarray | bool
    ) -> tuple[np.ndarray, np.ndarray]:
        region = _Region(rows, low, high, self._budget)
        if region.empty:
            return np.ones_like(low), np.zeros_like(high)
        low, high = low.copy(), high.copy()
        for sign, bounds in ((1, high), (-1, low)):
            for variable in np.flatnonzero(np.isinf(bounds) | also).tolist():
                vertex = region.maximise([sign * (k == variable) for k in range(len(low))])
                if vertex is not None and _in_range(vertex[variable]):
                    bounds[variable] = sign * math.floor(sign * vertex[variable])
        return low, high

    def find_point(self, low: np.ndarray, high: np.ndarray) -> np.ndarray | None:
        """Some exactly feasible point, where the problem is linear and its objective bounded."""
        if not self._problem.is_linear:
            return None
        boxes, turn = deque([(low, high)]), 0
        while boxes:
            # Mostly the newest box, but a dive into an endless range may never come back.
            turn += 1
            low, high = boxes.pop() if turn % 4 else boxes.popleft()
            region = _Region(self._rows, low, high, self._budget)
            if region.empty:
                continue
            vertex = region.maximise(self._gains)
            if vertex is None or not all(map(_in_range, vertex)):
                return None
            split = next((k for k, value in enumerate(vertex) if value.denominator > 1), None)
            if split is None:
                return np.array(vertex, np.float64)
            raised, lowered = low.copy(), high.copy()
            raised[split], lowered[split] = math.ceil(vertex[split]), math.floor(vertex[split])
            boxes += [(low, lowered), (raised, high)]
        return None

    def keep_no_worse_than(self, point: np.ndarray) -> None:
        self._rows.append(([-gain for gain in self._gains], -_dot(self._gains, _exact_list(point))))


class _Region:
    """Rows and ranges as a Polyhedron: x is an anchor plus or minus non-negative moves."""

    def __init__(self, rows: list[Row], low: np.ndarray, high: np.ndarray, budget: Budget) -> None:
        has_low, has_high = np.isfinite(low), np.isfinite(high)
        capped = np.flatnonzero(has_low & has_high & (low < high)).tolist()
        budget.spend((len(rows) + len(capped)) * len(low) + 1000)
        self._anchor = _exact_list(np.where(has_low, low, np.where(has_high, high, 0)))
        self._moves = [(k, 1) for k in np.flatnonzero(~has_high).tolist() + capped]
        self._moves += [(k, -1) for k in np.flatnonzero(~has_low).tolist()]
        shifted = [[*self._per_move(row), side - _dot(row, self._anchor)] for row, side in rows]
        shifted += [
            [*(int(move == (k, 1)) for move in self._moves), exact(high[k]) - self._anchor[k]]
            for k in capped
        ]
        self._polyhedron = Polyhedron(shifted, len(self._moves), budget)
        self.empty = self._polyhedron.empty or bool((low > high).any())

    def maximise(self, gains: Sequence[Exact]) -> list[Exact] | None:
        lengths = self._polyhedron.maximise(self._per_move(gains))
        if lengths is None:
            return None
        vertex = list(self._anchor)
        for (variable, sign), length in zip(self._moves, lengths, strict=True):
            vertex[variable] += sign * length
        return vertex

    def _per_move(self, weights: Sequence[Exact]) -> list[Exact]:
        return [sign * weights[variable] for variable, sign in self._moves]


def _last_steps(
    rows: list[Row], low: np.ndarray, high: np.ndarray, ray: list[int]
) -> list[tuple[list[Row], np.ndarray, np.ndarray]]:
    """The regions from which a step back along `ray` would pass a row or a bound."""

    def unit(variable: int, sign: int) -> list[Exact]:
        return [sign * (k == variable) for k in range(len(ray))]

    limits = list(rows)
    for variable, step in enumerate(ray):
        sign, end = (-1, low[variable]) if step > 0 else (1, high[variable])
        if step and math.isfinite(end):
            limits.append((unit(variable, sign), sign * exact(end)))
    near: list[list[Row]] = [
        [([-weight for weight in weights], -side - slope)]
        for weights, side in limits
        if (slope := _dot(weights, ray)) < 0
    ]
    if not near:  # Nothing stops it either way, so one variable can be brought within a step of 0.
        variable = next(k for k, step in enumerate(ray) if step)
        near = [[(unit(variable, -1), 0), (unit(variable, 1), abs(ray[variable]) - 1)]]
    return [(rows + more, low, high) for more in near]


def _in_range(value: Exact) -> bool:
    return -MAX_COEFFICIENT <= value <= MAX_COEFFICIENT


def _exact_list(numbers: np.ndarray) -> list[Exact]:
    return [exact(number) for number in numbers.tolist()]


def _dot(weights: Sequence[Exact], point: Sequence[Exact]) -> Exact:
    return sum(weight * value for weight, value in zip(weights, point, strict=True) if value)
