"""What `status`, `wait` and `list` print of stored runs."""

import shutil
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any, Self

from core.base.errors import InputError
from core.messages.advice import advice_for
from core.messages.snapshot import STEERING, Snapshot
from core.messages.text import (
    Field,
    clock,
    ending_words,
    figure,
    forecast_words,
    rounded,
    rule_words,
    share,
    whose,
)
from core.model.problem import Problem
from lextui.cli.layout import columns
from lextui.cli.report import ResultReport, heading, why_infeasible
from lextui.limits import LIMIT_NAMES, limits_in_force, limits_words
from lextui.runs.conflict import store_conflict, stored_conflict
from lextui.runs.doubt import Provenance, provenance_of
from lextui.runs.store import Description, Run
from lextui.runs.view import View

_HEADINGS = ("RUN", "STATE", "STATUS", "RECORD", "GAP", "TIME", "PROOF", "STARTED", "PROBLEM")
_FIGURES = tuple(map(_HEADINGS.index, ("RECORD", "GAP", "TIME")))
_SPARE_LINES = 4  # for the command, the prompt and a line that wraps


@dataclass(frozen=True)
class RunReport(ResultReport):
    """As `solve` reports, for a person who has just left the monitor."""

    run: Run
    view: View
    provenance: Provenance

    @classmethod
    def of(cls, run: Run, view: View, problem: Problem | None = None) -> Self:
        problem, provenance = problem or run.problem(), provenance_of(run)
        conflict = stored_conflict(run) if view.snapshot.status == "infeasible" else None
        is_unexplained = not (conflict or provenance.doubt)
        if is_unexplained and (conflict := why_infeasible(problem, view.snapshot)):
            store_conflict(run, conflict)
        result = view.result(problem.names)
        return cls(problem, result, view.snapshot, conflict, run, view, provenance)

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | _run_keys(self.run, self.view, self.provenance)

    def figures(self) -> Iterator[Field]:
        doubt = self.provenance.doubt
        doubted = ("Status", "Bound") if self.snapshot.proved else ("Bound",)
        for label, text in super().figures():
            yield label, f"{text} (in doubt)" if doubt and label in doubted else text
        if doubt:
            yield "Doubt", doubt

    def fields(self) -> list[Field]:
        return [*super().fields(), ("Id", self.run.id), ("State", state_words(self.view))]


class StatusReport(RunReport):
    """Leads with where the run stands, and keeps that on the screen."""

    def fields(self) -> list[Field]:
        advice = advice_for(self.snapshot)
        fields = [
            ("State", state_words(self.view)),
            ("Steering", steering_words(self.snapshot)),
            ("Limits", limits_words(self.snapshot) or "none"),
            *([("Advice", advice.words)] if advice else []),
            *self.figures(),
            ("Id", self.run.id),
            ("Problem", heading(self.problem)),
        ]
        solution = self.solution()
        room = max(shutil.get_terminal_size().lines - len(fields) - _SPARE_LINES, 1)
        if sys.stdout and sys.stdout.isatty() and (hidden := len(solution[room:])) > 1:
            solution[room:] = [("", f"and {hidden} more lines; a pipe or --output gets them all")]
        return fields + solution


def state_words(view: View) -> str:
    if view.state == "finished" and not view.proved:
        return f"finished: {ending_words(view.reason or 'limit')}"
    if view.live and view.snapshot.compiling:
        strategy, done = view.snapshot.compiling
        return f"{view.state} (compiling {strategy}: {done:.0%} done)"
    return view.state


def steering_words(now: Snapshot) -> str:
    rules = rule_words(now.change_order, now.next_order)
    return f"strategy {now.strategy}, order {now.order}, threads {now.threads}, {rules}"


def run_json(run: Run, view: View) -> dict[str, Any]:
    entry = _run_keys(run, view, provenance_of(run)) | view.result().to_json()
    del entry["solution"]
    entry.pop("solutions", None)
    if description := _description(run):
        entry |= {"problem": description.name, "file": description.path}
    return entry


def run_table(runs: Sequence[tuple[Run, View]]) -> str:
    return "\n".join(columns([_HEADINGS, *(_row(run, view) for run, view in runs)], _FIGURES))


def _run_keys(run: Run, view: View, provenance: Provenance) -> dict[str, Any]:
    now = view.snapshot
    return {
        "id": run.id,
        "state": view.state,
        "reason": view.reason,
        **{name: getattr(now, name) for name in STEERING},
        "limits": dict.fromkeys(LIMIT_NAMES) | limits_in_force(now),
        **asdict(provenance),
    }


def _row(run: Run, view: View) -> tuple[str, ...]:
    result, description = view.result(), _description(run)
    return (
        run.id,
        view.state,
        result.status + ("?" if provenance_of(run).doubt else ""),
        figure(rounded(result.objective, result.mixed)),
        share(result.gap) + ("" if result.proof else whose(result.gap, result.bound_by)),
        clock(result.seconds),
        _proof_cell(view.snapshot),
        time.strftime("%b %d %H:%M", time.localtime(description.created)) if description else "-",
        description.name if description else "-",
    )


def _proof_cell(now: Snapshot) -> str:
    if now.proof:
        return "by HiGHS" if now.proof == "highs" else now.proof
    if now.forecast and now.bound_by == "exact":  # else HiGHS may end far sooner
        return f"in {forecast_words(now.forecast)}"
    return "-"


def _description(run: Run) -> Description | None:
    try:
        return run.description
    except InputError:
        return None
