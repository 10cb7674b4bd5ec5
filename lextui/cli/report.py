"""A result on standard output, for a person or as JSON."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lextui.cli.streams import emit, note
from lextui.text import duration, printable

if TYPE_CHECKING:
    from core.messages.result import Result
    from core.model.problem import Problem

_LABEL_WIDTH = 10
_LINE_WIDTH = 79
_MEANINGS = {
    "optimal": "optimal",
    "feasible": "feasible (not proved)",
    "infeasible": "infeasible",
    "unknown": "unknown (no solution found yet)",
}


def exit_status(result: "Result") -> int:
    return 1 if result.solution is None else 0


def print_result(
    result: "Result",
    problem: "Problem",
    *,
    as_json: bool,
    extra: dict[str, Any] | None = None,
    output: Path | None = None,
) -> None:
    """`extra` adds keys to the JSON object, or lines to the text.

    The solution is written to `output` first. The result is printed even if that fails.
    """
    try:
        if output is not None:
            _write_solution(output, problem, result)
    finally:
        if as_json:
            emit(json.dumps(result.to_json() | (extra or {})))
        else:
            emit(labelled(_fields(result, problem, extra or {})))


def describe(problem: "Problem") -> str:
    sense = "max" if problem.maximise else "min"
    return f"{printable(problem.name)}  {problem.n} x {problem.m}  {sense}"


def figure(value: float | None) -> str:
    """A value in full and without separators, so that it can be pasted after --target."""
    if value is None:
        return "-"
    return str(int(value) if isinstance(value, float) and _is_whole(value) else value)


def gap(record: float | None, bound: float | None) -> str:
    if record is None or bound is None:
        return "-"
    if record == bound:
        return "0%"
    return f"{100 * abs(bound - record) / max(abs(record), abs(bound)):.3g}%"


def labelled(fields: Iterable[tuple[str, str]]) -> str:
    """One field a line, with the values aligned."""
    return "\n".join(f"{label:<{_LABEL_WIDTH - 1}} {value}" for label, value in fields)


def _write_solution(output: Path, problem: "Problem", result: "Result") -> None:
    from core.formats import write_solution

    if result.solution is None:
        note(f"there is no solution, so {output} was not written")
    else:
        write_solution(output, problem, result.solution)
        note(f"the solution is in {output}")


def _is_whole(value: float) -> bool:
    return value.is_integer() and abs(value) < 2**53


def _fields(
    result: "Result", problem: "Problem", extra: dict[str, Any]
) -> Iterator[tuple[str, str]]:
    yield "Problem", describe(problem)
    # The solution is never cut short, so the figures come after it and stay on the screen.
    if result.solution is not None:
        for index, line in enumerate(_wrap(_nonzeros(result.solution.tolist(), problem))):
            yield "" if index else "Solution", line
    for key, value in extra.items():
        if value:
            yield key.capitalize(), printable(value)
    if result.error:
        yield "FAILED", printable(result.error)
    yield "Status", _MEANINGS[result.status]
    if result.status != "infeasible":
        yield "Record", figure(result.objective)
        yield "Bound", figure(result.bound)
    if result.status == "feasible":
        yield "Gap", gap(result.objective, result.bound)
    yield "Steps", f"{result.steps} in {duration(result.seconds)}"


def _nonzeros(solution: list[float], problem: "Problem") -> list[str]:
    return [
        printable(name) if problem.is_binary else f"{printable(name)}={figure(value)}"
        for name, value in zip(problem.names, solution, strict=True)
        if value
    ] or ["(every variable is 0)"]


def _wrap(entries: list[str]) -> Iterator[str]:
    """Unlike `textwrap`, never breaks inside a name that has spaces."""
    line = entries[0]
    for entry in entries[1:]:
        if _LABEL_WIDTH + len(line) + len(entry) + 3 > _LINE_WIDTH:
            yield line + ","
            line = entry
        else:
            line += ", " + entry
    yield line
