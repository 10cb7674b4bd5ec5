"""What the adapters share: from another library's model to a Result, by that world's customs."""

import io
import math
import os
import warnings
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace
from typing import Any, TextIO

import numpy as np

import lextui
from core.base.decimals import python_number
from core.base.errors import InputError
from core.encoding.lines import line_name
from core.engine.rules import Progress, Rules
from core.formats.models.model import Model
from core.messages.result import Result
from core.model.helpers import with_helpers_set
from core.model.problem import Problem
from core.solving import solve
from core.solving.progress import console
from lextui.adapters.duals import completed
from lextui.adapters.noise import WHOLE, problem_as_meant


def solve_model(
    model: Model,
    *,
    soft_rows: Sequence[int] = (),
    start: Sequence[float | None] | None = None,
    gap: float | None = None,
    absolute_gap: float | None = None,
    node_limit: int | None = None,
    relax: bool = False,
    watch: bool = False,
    log: bool | list[TextIO] = False,
    log_path: str | os.PathLike[str] | None = None,
    **options: Any,
) -> Result:
    """`gap` is a share of the record, as elsewhere. The result has only the model's variables.

    `relax` makes `model` continuous. `soft_rows` are those of `problem_as_meant`.
    """
    own = len(model.names)
    if relax:
        model.is_integer = [False] * own
    problem = problem_as_meant(model, soft_rows)
    if gap := python_number(gap):
        _require_gap(gap)
        options["gap"] = gap / (1 + gap) if gap < math.inf else 1  # Ours is of the larger.
    if absolute_gap := python_number(absolute_gap):
        _require_gap(absolute_gap)
        options["rules"] = _ending_within(absolute_gap, options.get("rules") or Rules())
    if node_limit is not None and not problem.continuous.all():  # An LP has no nodes.
        options["step_limit"] = node_limit
    if start is not None:
        options["start"] = _usable_start(model, problem, start)
    _warn_of_lost_cells(problem)
    with ExitStack() as files:
        streams = list(log) if isinstance(log, list) else [console()] * bool(log and not watch)
        if log_path:
            streams.append(files.enter_context(_log_file(log_path)))
        copies = _Copies(streams)
        if watch:
            print(result := lextui.watch(problem, **options), file=copies)
        else:
            result = solve(problem, progress=copies if streams else False, **options)
    if absolute_gap and result.reason == "rule" and _is_within(absolute_gap, result):
        result = replace(result, reason="gap")
    solution = None if result.solution is None else result.solution[:own]
    return replace(result, solution=solution, names=result.names[:own])


def ending(result: Result) -> str:
    """The status that was proved, or else why the search ended."""
    return result.status if result.reason == "proved" else result.reason or "stopped"


def sides(lower: float | None, upper: float | None) -> tuple[float, float]:
    """Libraries give a missing limit as None."""
    return -math.inf if lower is None else float(lower), math.inf if upper is None else float(upper)


class _Copies(io.TextIOBase):
    def __init__(self, streams: list[TextIO]) -> None:
        self._streams = [each for each in streams if each is not None]

    def write(self, text: str) -> int:
        for stream in self._streams:
            stream.write(text)
            stream.flush()
        return len(text)


def _log_file(path: str | os.PathLike[str]) -> TextIO:
    try:
        return open(os.fspath(path), "w", encoding="utf-8")
    except (OSError, TypeError) as error:
        raise InputError(f"the log cannot be written to {path!r}: {error}") from None


def _require_gap(gap: object) -> None:
    if not (isinstance(gap, int | float) and gap >= 0):
        raise InputError(f"the gap must be a number, 0 or more, not {gap!r}")


def _is_within(distance: float, figures: Progress | Result) -> bool:
    record, bound = figures.objective, figures.bound
    return record is not None and bound is not None and abs(bound - record) <= distance


def _ending_within(distance: float, rules: Rules) -> Rules:
    earlier = rules.finished or (lambda _: False)
    return replace(rules, finished=lambda now: _is_within(distance, now) or earlier(now))


def _warn_of_lost_cells(problem: Problem) -> None:
    """The log has a note on any tolerance, but programs seldom show the log."""
    with suppress(InputError):  # Without a 0-1 form, nothing is rounded.
        scaling = problem.scaling
        for line in np.flatnonzero((scaling.tolerances > WHOLE) & scaling.ranges.settled).tolist():
            tolerance, least = scaling.tolerances[line], np.abs(scaling.lines.row(line)[1]).min()
            if tolerance >= least:
                message = (
                    f"{line_name(problem, line)} holds only to a tolerance of {tolerance:g}, which "
                    f"hides its coefficient {least:g}; round its coefficients or narrow the ranges"
                )
                warnings.warn(message, RuntimeWarning, stacklevel=4)
                return


def _usable_start(
    model: Model, problem: Problem, given: Sequence[float | None]
) -> np.ndarray | None:
    """A start is only a hint, so a bad one is passed over. A missing value is the nearest to 0."""
    values, own = np.array(given, float), len(model.names)
    if values.shape != (own,):
        raise InputError(f"the start has shape {values.shape}, but there are {own} variables")
    if np.isnan(values).all():
        return None
    lower, upper, is_whole = problem.lower[:own], problem.upper[:own], ~problem.continuous[:own]
    default = np.clip(0, *np.where(is_whole, [np.ceil(lower), np.floor(upper)], [lower, upper]))
    point = np.where(np.isnan(values), default, values)
    is_near = is_whole & np.isclose(point, np.rint(point), rtol=0, atol=WHOLE)
    point = np.where(lower == upper, lower, np.where(is_near, np.rint(point), point))

    def judged(point: np.ndarray) -> tuple[np.ndarray, tuple[str, ...]]:
        point = with_helpers_set(problem, point)
        return point, problem.check(point).violations

    start, faults = judged(point)
    if faults and not is_whole.all():  # Programs often give only the integers.
        start, faults = judged(completed(model, point))
    if faults:
        warnings.warn(f"the warm start is not used: {faults[0]}", RuntimeWarning, stacklevel=4)
        return None
    return start
