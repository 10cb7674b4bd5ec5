"""The body of `lextui check`, for one solution or a list."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from core import Problem, formats
from core.formats.solutions.reading import WHOLE_WITHIN, rounding_of
from core.messages.text import Field, figure, labelled
from core.model.problem import Check
from core.model.tolerance import ABSOLUTE
from lextui.cli.answers import total_fields
from lextui.cli.streams import emit

_VIOLATIONS_SHOWN = 20


def check_points(problem: Problem, points: list[np.ndarray], *, as_json: bool) -> int:
    """Returns the exit status."""
    roundings = [rounding_of(problem, point) for point in points]
    verdicts = [problem.check(x, relative=r) for x, r in zip(points, roundings, strict=True)]
    is_feasible, is_mixed = all(each.feasible for each in verdicts), problem.continuous.any()
    answer = None if problem.table is None else formats.answer(problem, points[0])
    if as_json:
        entries = _json(verdicts[0], "activities") | {"feasible": is_feasible}
        entries["violations"] = _violations(verdicts)
        if is_mixed:
            entries["tolerance"] = {"absolute": ABSOLUTE, "relative": max(roundings)}
        if len(verdicts) > 1:
            entries["solutions"] = list(map(_json, verdicts))
        emit(json.dumps(entries | ({"answer": answer.to_json()} if answer else {})))
    else:
        fields = _fields(verdicts)
        fields += total_fields(answer) if answer and len(verdicts) == 1 else []
        if is_mixed:
            fields += [
                ("Tolerance", f"{WHOLE_WITHIN:g} for whole numbers and bounds; for a row, about"),
                ("", f"{ABSOLUTE:g} of its least continuous coefficient"),
                ("", f"plus {max(roundings):g} of its continuous terms"),
            ]
        emit(labelled(fields))
    return 0 if is_feasible else 1


def _json(verdict: Check, *more: str) -> dict[str, Any]:
    return {key: getattr(verdict, key) for key in ("feasible", "objective", "violations", *more)}


def _violations(verdicts: Sequence[Check]) -> list[str]:
    return [
        f"solution {place}: {text}" if len(verdicts) > 1 else text
        for place, verdict in enumerate(verdicts, 1)
        for text in verdict.violations
    ]


def _fields(verdicts: Sequence[Check]) -> list[Field]:
    broken, objective = sum(not each.feasible for each in verdicts), figure(verdicts[0].objective)
    if len(verdicts) == 1:
        fields = [("Solution", "infeasible" if broken else "feasible"), ("Objective", objective)]
    else:
        words = f"{broken:,} infeasible" if broken else "all feasible"
        ends = f"{objective} to {figure(verdicts[-1].objective)}"
        fields = [("Solutions", f"{len(verdicts):,}, {words}"), ("Objective", ends)]
    violations = _violations(verdicts)
    fields += [("Violated", text) for text in violations[:_VIOLATIONS_SHOWN]]
    if hidden := len(violations[_VIOLATIONS_SHOWN:]):
        fields.append(("", f"and {hidden} more (--json lists them all)"))
    return fields
