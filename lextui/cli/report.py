"""A result on standard output, for a person or as JSON."""

import json
import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import core
from core import Problem, Result, Snapshot
from core.messages.text import duration, figure, printable, proof_words, share
from lextui.cli.layout import Field, labelled, under, wrapped
from lextui.cli.streams import emit, note

_MEANINGS = {
    "optimal": "optimal",
    "feasible": "feasible (not proved)",
    "infeasible": "infeasible",
    "unknown": "unknown (no solution found yet)",
}


@dataclass(frozen=True)
class Report:
    problem: Problem
    result: Result
    snapshot: Snapshot

    def show(self, *, as_json: bool, output: Path | None = None) -> int:
        """Returns the exit status. The result is printed even if `output` cannot be written."""
        try:
            if output is not None:
                self._write_solution(output)
        finally:
            emit(json.dumps(self.to_json()) if as_json else labelled(self.fields()))
        return exit_status(self.result)

    def to_json(self) -> dict[str, Any]:
        return result_json(self.result, self.snapshot)

    def fields(self) -> list[Field]:
        # The solution is never cut short, so the figures come after it and stay on the screen.
        return [("Problem", heading(self.problem)), *self.solution(), *self.figures()]

    def solution(self) -> list[Field]:
        problem, solution = self.problem, self.result.solution
        if solution is None:
            return []
        chosen = [
            printable(name) if problem.is_binary else f"{printable(name)}={figure(value)}"
            for name, value in zip(problem.names, solution.tolist(), strict=True)
            if value
        ]
        return under("Solution", wrapped(chosen or ["(every variable is 0)"]))

    def figures(self) -> Iterator[Field]:
        result = self.result
        if result.error:
            yield "FAILED", result.error
        yield "Status", _MEANINGS[result.status]
        if result.status != "infeasible":
            yield "Record", figure(result.objective)
            yield "Bound", figure(result.bound)
        if result.status == "feasible":
            yield "Gap", share(result.gap)
        if result.status in ("feasible", "unknown"):
            yield "Proof", proof_words(self.snapshot) or "no forecast"
            yield "Reviewed", share(result.reviewed)
        yield "Steps", f"{result.steps} in {duration(result.seconds)}"

    def _write_solution(self, output: Path) -> None:
        if self.result.solution is None:
            note(f"there is no solution, so {output} was not written")
        else:
            core.formats.write_solution(output, self.problem, self.result.solution)
            note(f"the solution is in {output}")


def result_json(result: Result, snapshot: Snapshot) -> dict[str, Any]:
    ends: list[float | None] | None = None
    if result.proof_seconds == 0:
        ends = [0.0, 0.0]
    elif forecast := snapshot.forecast:
        most = forecast.most_seconds
        ends = [forecast.least_seconds, most if most < math.inf else None]  # JSON has no infinity
    return result.to_json() | {"proof_range": ends}


def exit_status(result: Result) -> int:
    return 1 if result.solution is None else 0


def heading(problem: Problem) -> str:
    sense = "max" if problem.maximise else "min"
    return f"{printable(problem.name)}  {problem.n} x {problem.m}  {sense}"
