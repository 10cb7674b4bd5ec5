"""A result on standard output, for a person or as JSON."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import core
from core import Conflict, InputError, Problem, Result, Snapshot, find_conflict
from core.messages.parts import HEADINGS, part_rows
from core.messages.result import figure_fields
from core.messages.text import Field, labelled, printable
from lextui.cli.answers import list_fields, solution_fields
from lextui.cli.layout import columns, under
from lextui.cli.streams import emit, note

FAILED = 3


@dataclass(frozen=True)
class ResultReport:
    problem: Problem
    result: Result
    snapshot: Snapshot
    conflict: Conflict | None

    def show(self, *, as_json: bool, output: Path | None = None) -> int:
        """Returns the exit status. The result is printed even if `output` cannot be written."""
        try:
            if output is not None:
                self._write_solution(output)
        finally:
            emit(json.dumps(self.to_json()) if as_json else labelled(self.fields()))
        return exit_status(self.result)

    def to_json(self) -> dict[str, Any]:
        entries, solution = self.result.to_json(), self.result.solution
        if self.problem.table is not None and solution is not None:
            entries["answer"] = core.formats.answer(self.problem, solution).to_json()
        if self.conflict:
            entries["conflict"] = self.conflict.to_json()
        return entries

    def fields(self) -> list[Field]:
        # The solution is never cut short, so the figures come after it and stay on the screen.
        return [("Problem", heading(self.problem)), *self.solution(), *self.figures()]

    def solution(self) -> list[Field]:
        problem, result = self.problem, self.result
        if result.solution is None:
            return []
        return [*solution_fields(problem, result.solution), *list_fields(problem, result)]

    def figures(self) -> Iterator[Field]:
        for label, text in figure_fields(self.result, ended=self.snapshot.ended):
            yield label, text
            if label == "Status" and self.conflict:
                yield "Why", str(self.conflict)
        if rows := part_rows(self.result.strategies):
            yield from under("Parts", columns([HEADINGS, *rows], right=(1, 2, 3)))

    def _write_solution(self, output: Path) -> None:
        if self.result.solution is None:
            note(f"there is no solution, so {output} was not written")
        else:
            core.formats.write_result(output, self.problem, self.result)
            count = len(self.result.solutions)
            what = f"the {count:,} solutions are" if count > 1 else "the solution is"
            note(f"{what} in {output}")


def why_infeasible(
    problem: Problem, snapshot: Snapshot, cancelled: Callable[[], bool] = lambda: False
) -> Conflict | None:
    """None unless the problem is proved infeasible."""
    if snapshot.status != "infeasible":
        return None
    note("looking for a smallest set of rows that cannot hold together")
    try:
        proof = "any" if snapshot.suits("highs") else "exact"
        return find_conflict(problem, threads=snapshot.threads, cancelled=cancelled, proof=proof)
    except InputError as error:  # The result must be printed all the same.
        note(f"no such set was found: {error}")
        return None


def exit_status(result: Result) -> int:
    if result.error is not None:
        return FAILED
    return 1 if result.solution is None else 0


def heading(problem: Problem) -> str:
    sense = "max" if problem.maximise else "min"
    return "{}  {} x {}  {}".format(printable(problem.name), *problem.own_size, sense)
