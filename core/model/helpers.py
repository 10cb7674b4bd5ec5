"""Semi-continuous variables, SOS and indicator rows, written as linear rows with 0-1 helpers."""

import math

import numpy as np

from core.base.decimals import exact, is_whole
from core.base.errors import InputError
from core.base.sizes import MAX_COEFFICIENT
from core.base.sparse import SparseRows
from core.model.conditions import Conditions, Indicator, Sos
from core.model.implied import implied_bounds
from core.model.problem import Problem
from core.model.tolerance import broken_rows


def with_conditions(problem: Problem, conditions: Conditions) -> Problem:
    """The variables and rows of a linear `problem` keep their places, and new ones follow.

    Raises InputError, with names, where a bound is needed that neither is given nor follows.
    """
    if not conditions:
        return problem
    writer = _Writer(problem, conditions)
    for variable in dict.fromkeys(conditions.semi):
        writer.add_semi(variable)
    for each in conditions.sets:
        writer.add_set(each)
    for indicator in conditions.indicators:
        writer.add_indicator(indicator)
    written = writer.finished()
    written.stated = problem, conditions
    return written


def with_helpers_set(problem: Problem, point: np.ndarray) -> np.ndarray:
    """The own variables of `point` and the helpers that they call for: feasible if any are.

    Of two helpers that would mend a row, the later also covers the next member of its SOS2.
    """
    own = problem.n - problem.helpers
    if not problem.helpers:
        return point[:own]
    point = np.pad(point[:own], (0, problem.helpers))
    sides = problem.row_lower, problem.row_upper
    is_broken = broken_rows(problem.rows, *sides, problem.continuous, point)
    for row in np.flatnonzero(is_broken).tolist():
        variables, _ = problem.rows.row(row)
        helpers = variables[variables >= own]
        if not point[helpers].any():
            point[helpers[-1:]] = 1
    return point


class _Writer:
    def __init__(self, problem: Problem, conditions: Conditions) -> None:
        self._problem, self._names = problem, list(problem.names)
        self._lower, self._upper = problem.lower.copy(), problem.upper.copy()
        semi = conditions.semi
        self._lower[semi] = np.minimum(self._lower[semi], 0)
        self._upper[semi] = np.maximum(self._upper[semi], 0)
        self._row_names = list(problem.row_names)
        self._opposites: dict[int, int] = {}
        self._entries: list[tuple[int, int, float]] = []
        # A row that need not hold implies no bound.
        lower, upper = problem.row_lower.copy(), problem.row_upper.copy()
        conditional = [indicator.row for indicator in conditions.indicators]
        if len(set(conditional)) < len(conditional):
            row = np.bincount(conditional).argmax()
            raise InputError(f"the row {problem.row_names[row]!r} has more than one indicator")
        lower[conditional], upper[conditional] = -math.inf, math.inf
        self._row_lower, self._row_upper = lower.tolist(), upper.tolist()
        self._low, self._high = implied_bounds(problem.rows, lower, upper, self._lower, self._upper)

    def add_semi(self, variable: int) -> None:
        problem, name = self._problem, self._names[variable]
        lower, upper = problem.lower[variable], problem.upper[variable]
        if not lower <= 0 <= upper:
            what = f"semi-{'continuous' if problem.continuous[variable] else 'integer'} variable"
            lower = lower if lower > 0 else self._end(variable, -1, f"the {what} {name!r}")
            upper = upper if upper < 0 else self._end(variable, 1, f"the {what} {name!r}")
            self._tie(name, variable, [self._helper(name)], lower, upper)

    def add_set(self, sos: Sos) -> None:
        what = f"the SOS row {sos.name!r}"
        if sos.kind not in (1, 2) or len(set(sos.members)) < len(sos.members):
            raise InputError(f"{what} must be of type 1 or 2, and list no variable twice")
        if len(sos.members) <= sos.kind:
            return
        # Each helper stands for one stretch of `kind` members, which it lets differ from 0.
        stretches = range(len(sos.members) - sos.kind + 1)
        helpers = [self._helper(f"{sos.name}.{first + 1}") for first in stretches]
        for at, variable in enumerate(sos.members):
            lower, upper = self._end(variable, -1, what), self._end(variable, 1, what)
            covering = helpers[max(at - sos.kind + 1, 0) : at + 1]
            name = f"{sos.name}.{self._names[variable]}"
            self._tie(name, variable, covering, min(lower, 0), max(upper, 0))
        self._add_row(sos.name, dict.fromkeys(helpers, 1.0), -math.inf, 1)

    def add_indicator(self, indicator: Indicator) -> None:
        problem, (row, switch, value) = self._problem, indicator
        name = problem.row_names[row]
        what = f"the indicator row {name!r}"
        if problem.continuous[switch] or self._lower[switch] < 0 or self._upper[switch] > 1:
            raise InputError(f"{what} depends on {self._names[switch]!r}, which is not 0-1")
        if value not in (0, 1):
            raise InputError(f"{what} must depend on the value 0 or 1")
        terms = problem.rows.terms(row)
        for sign, side in ((1, problem.row_upper[row]), (-1, problem.row_lower[row])):
            if math.isinf(side):
                continue
            furthest = sum(
                exact(rate) * exact(self._end(variable, sign if rate > 0 else -sign, what))
                for variable, rate in terms.items()
            )
            # With the switch at its other value, the side gives way by as much as the row can use.
            give = sign * max(math.ceil(sign * (furthest - exact(side))), 0)
            opener, limit, target = switch, exact(side) + give * value, row
            # Where the row holds, the big M has to cancel exactly, or else be multiplied by 0.
            numbers = np.array([side, *terms.values()])
            is_exact = is_whole(numbers) and abs(give) + np.abs(numbers).max() < MAX_COEFFICIENT
            rate = give if value else -give
            if value and give and not is_exact:
                opener, limit, rate = self._opposite(switch, name), exact(side), -give
            if sign < 0 and math.isfinite(problem.row_upper[row]):
                target = self._add_row(f"{name}.least", terms, -math.inf, math.inf)
            self._entries.append((target, opener, float(rate)))
            (self._row_upper if sign > 0 else self._row_lower)[target] = float(limit)

    def finished(self) -> Problem:
        problem, rows = self._problem, self._problem.rows
        added, helpers = np.array(self._entries).reshape(-1, 3).T, len(self._names) - problem.n
        entries = map(np.append, (rows.entry_rows(), rows.columns, rows.values), added)
        places, variables, values = entries
        shape = len(self._row_names), len(self._names)
        return Problem(
            np.pad(problem.objective, (0, helpers)),
            SparseRows.from_entries(places, variables, values, shape) if shape[0] else None,
            self._row_upper,
            row_lower=self._row_lower,
            maximise=problem.maximise,
            constant=problem.constant,
            lower=np.pad(self._lower, (0, helpers)),
            upper=np.pad(self._upper, (0, helpers), constant_values=1),
            continuous=np.pad(problem.continuous, (0, helpers)),
            then=[(up, np.pad(rates, (0, helpers)), name) for up, rates, name in problem.then],
            helpers=helpers,
            names=self._names,
            row_names=self._row_names,
            name=problem.name,
        )

    def _end(self, variable: int, sign: int, what: str) -> float:
        end = float((self._high if sign > 0 else self._low)[variable])
        if math.isinf(end):
            raise InputError(
                f"{what} needs {'an upper' if sign > 0 else 'a lower'} bound on "
                f"{self._names[variable]!r}, and none follows from the rows; give it one"
            )
        return end

    def _helper(self, name: str) -> int:
        self._names.append(f"{name}.on")
        return len(self._names) - 1

    def _opposite(self, switch: int, name: str) -> int:
        """A helper that is 1 where the switch is 0."""
        if switch not in self._opposites:
            self._opposites[switch] = helper = self._helper(f"{self._names[switch]}.off")
            self._add_row(f"{name}.switch", {switch: 1, helper: 1}, 1, 1)
        return self._opposites[switch]

    def _tie(self, name: str, variable: int, helpers: list[int], low: float, high: float) -> None:
        """The variable lies from `low` to `high` if one of the helpers is 1, and else is 0."""
        for label, end, sides in (("least", low, (0, math.inf)), ("most", high, (-math.inf, 0))):
            if end:  # An end at 0 is a bound that is given, or that the other rows imply.
                terms = {variable: 1.0} | dict.fromkeys(helpers, -end)
                self._add_row(f"{name}.{label}", terms, *sides)

    def _add_row(self, name: str, terms: dict[int, float], lower: float, upper: float) -> int:
        row = len(self._row_names)
        self._row_names.append(name)
        self._row_lower.append(lower)
        self._row_upper.append(upper)
        self._entries += [(row, variable, rate) for variable, rate in terms.items()]
        return row
