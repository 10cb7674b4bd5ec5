"""Why a problem is infeasible: a smallest set of its rows that cannot hold together.

Rows are left out, in ever smaller groups, while the rest stays infeasible. Then smaller sets are
sought among those that have a broken row of each point found so far, as any conflict must.
"""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.base.errors import InputError
from core.messages.commands import Stop
from core.messages.settings import Settings
from core.messages.text import printable
from core.model.problem import Problem
from core.solver import Solver

Rows = frozenset[int]

_NAMES_SHOWN = 12
_POLL_SECONDS = 0.02
# Of the time that is left, so that one hard trial does not take it all.
_TRIAL_SHARE = 0.25
# Of the whole time. Once no row can be left out, a smaller set is worth only a short wait.
_SMALLER_SHARE = 0.3
_DEEPEST = 100  # rows of a smaller set that are chosen by recursion


@dataclass(frozen=True)
class Conflict:
    """Rows that no point meets within the variables' bounds and the constraint functions.

    `is_minimal`: without any one of them, the others can hold. `is_smallest`: so can any fewer rows
    of the problem. Each is true only when proved. `cause` explains a conflict of no rows.
    """

    rows: tuple[int, ...]
    names: tuple[str, ...]
    is_minimal: bool
    is_smallest: bool
    cause: str = ""

    def __str__(self) -> str:
        if not self.rows:
            return f"no point exists even without the rows: {printable(self.cause)}"
        count, more = len(self.rows), len(self.rows) - _NAMES_SHOWN
        subject = (
            f"these {count:,} rows cannot hold together" if count > 1 else "this row cannot hold"
        )
        names = "; ".join(map(printable, self.names[:_NAMES_SHOWN]))
        text = f"{subject}: {names}" + f"; and {more:,} more" * (more > 0)
        if not self.is_minimal:
            return f"{text} (the search was cut short, so some of them may be needless)"
        if not self.is_smallest:
            return f"{text} (each is needed; the search for a smaller set was cut short)"
        return text

    def to_json(self) -> dict[str, Any]:
        return {"rows": list(self.names), "minimal": self.is_minimal, "smallest": self.is_smallest}


def find_conflict(
    problem: Problem,
    *,
    time_limit: float = 10.0,
    threads: int | None = None,
    cancelled: Callable[[], bool] = lambda: False,
    proof: str = "any",
) -> Conflict:
    """For a problem that has been proved infeasible. Compiling does not count as time."""
    # Windows need a record, and the first point ends a trial.
    settings = Settings(threads=1 if problem.continuous.any() else threads, proof=proof)
    trials = _Trials(problem, time.monotonic() + time_limit, settings, cancelled)
    is_minimal = is_smallest = False
    with suppress(_CutShort):
        is_minimal = trials.shrink()
        trials.deadline = min(trials.deadline, time.monotonic() + _SMALLER_SHARE * time_limit)
        while is_minimal and not is_smallest:
            smaller = trials.candidate(frozenset(), len(trials.conflict) - 1)
            is_smallest = smaller is None
            if smaller is not None and trials.can_hold(smaller, share=1) is None:
                break
            if smaller == trials.conflict:
                is_minimal = False  # It stays so if the shrinking is cut short.
                is_minimal = trials.shrink()
        if len(trials.conflict) == problem.m:
            trials.can_hold(trials.conflict)  # So far this was taken on trust.
    rows = tuple(sorted(trials.conflict))
    names = tuple(problem.row_names[row] for row in rows)
    return Conflict(rows, names, is_minimal, is_smallest, "" if rows else _cause(problem))


class _CutShort(Exception):
    pass


class _Trials:
    """`conflict` is the smallest set of rows that has been proved infeasible."""

    def __init__(
        self, problem: Problem, deadline: float, settings: Settings, cancelled: Callable[[], bool]
    ) -> None:
        self._problem, self._settings, self._cancelled = problem, settings, cancelled
        self.deadline = deadline
        self.conflict = frozenset(range(problem.m))
        self._broken: list[Rows] = []  # by each point found

    def shrink(self) -> bool:
        """Leaves out what it can, and tells whether each row that is left is proved needed."""
        size, lengths = len(self.conflict), self._problem.rows.lengths
        while True:
            # Short rows go first, since it takes many of them to say what one long row does.
            rows, verdicts = sorted(self.conflict, key=lambda row: (lengths[row], row)), []
            for first in range(0, len(rows), max(size, 1)):
                verdicts.append(self.can_hold(self.conflict.difference(rows[first : first + size])))
            if size <= 1 and (None not in verdicts or False not in verdicts):
                return None not in verdicts
            size = (min(size, len(self.conflict)) + 1) // 2

    def candidate(self, taken: Rows, room: int) -> Rows | None:
        """`taken` and at most `room` more rows, which no point found so far meets."""
        self._require_time()
        met = min(filter(taken.isdisjoint, self._broken), key=len, default=None)
        if room < 0 or met is None:
            return None if room < 0 else taken
        # A row that a point breaks alone is in every conflict.
        if needed := frozenset().union(*(b for b in self._broken if len(b) == 1)) - taken:
            return self.candidate(taken | needed, room - len(needed))
        if room > _DEEPEST:
            raise _CutShort
        options = (self.candidate(taken | {row}, room - 1) for row in sorted(met) if room)
        return next((rows for rows in options if rows is not None), None)

    def can_hold(self, rows: Rows, share: float = _TRIAL_SHARE) -> bool | None:
        """None if that was not settled, for lack of time or of bounds."""
        self._require_time()
        if any(map(rows.isdisjoint, self._broken)):
            return True
        seconds = share * max(self.deadline - time.monotonic(), 0)
        try:
            solver = Solver(_part(self._problem, rows), **self._settings.options())
        except InputError:
            return None
        try:
            self._await_verdict(solver.start(), seconds)
        finally:
            solver.send(Stop())
        result = solver.result()
        if result.solution is not None:
            self._add_point(result.solution, rows)
            return True
        if result.status == "infeasible":
            self.conflict = rows
            return False
        return None

    def _await_verdict(self, solver: Solver, seconds: float) -> None:
        last = time.monotonic()
        while not solver.wait(_POLL_SECONDS) and (now := solver.snapshot()).objective is None:
            if now.compiling:
                self.deadline += (waited := time.monotonic() - last)
                seconds += waited
            elif now.seconds >= seconds:
                return
            last = time.monotonic()
            self._require_time()

    def _add_point(self, point: np.ndarray, met: Rows) -> None:
        problem = self._problem
        uses = problem.check(point).activities
        sides = zip(problem.row_lower.tolist(), uses, problem.row_upper.tolist(), strict=True)
        broken = frozenset(k for k, (low, use, high) in enumerate(sides) if not low <= use <= high)
        if broken <= met:
            raise InputError("the problem has a feasible point, so its rows do not conflict")
        self._broken.append(broken - met)

    def _require_time(self) -> None:
        if time.monotonic() >= self.deadline or self._cancelled():
            raise _CutShort


def _part(problem: Problem, rows: Rows) -> Problem:
    """Some rows without the costs, so that the first point ends the search."""
    kept = np.array(sorted(rows), np.int64)
    place = {row: position for position, row in enumerate(kept.tolist())}
    return Problem(
        np.zeros(problem.n),
        problem.rows.take_rows(kept) if rows else None,
        problem.row_upper[kept],
        row_lower=problem.row_lower[kept],
        maximise=problem.maximise,
        lower=problem.lower,
        upper=problem.upper,
        continuous=problem.continuous,
        values=problem.values,
        row_tables={
            (place[row], variable): table
            for (row, variable), table in problem.row_tables.items()
            if row in place
        },
        objective_function=problem.objective_function,  # Where it fails, a point is infeasible.
        constraint_functions=problem.constraint_functions,
    )


def _cause(problem: Problem) -> str:
    least = np.where(problem.continuous, problem.lower, np.ceil(problem.lower))
    for variable in np.flatnonzero(least > problem.upper).tolist():
        if variable not in problem.values:
            kind = "value" if problem.continuous[variable] else "whole value"
            return f"the bounds of {problem.names[variable]} leave it no {kind}"
    return "the functions allow none"
