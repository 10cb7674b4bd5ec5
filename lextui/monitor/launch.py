"""The ways into the monitor. Textual is imported only when a screen opens."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from core import Conflict, Problem, Result, Solver, Stop
from core.messages.text import printable
from lextui.source import Source

if TYPE_CHECKING:
    from core.formats import UnclearTable


@dataclass(frozen=True)
class Outcome:
    """`action` is "quit", "detached" or "hangup"; `written` is the solution file last written.

    `conflict` says why the problem is infeasible, if the screen has found that out.
    """

    action: str
    result: Result
    written: Path | None = None
    conflict: Conflict | None = None


def run_monitor(
    source: Source,
    problem: Problem,
    *,
    title: str,
    run_id: str | None = None,
    notes: Sequence[str] = (),
) -> Outcome:
    """Show `source` until the user leaves. With a `run_id`, the run can outlive the screen."""
    from lextui.monitor.app import Monitor
    from lextui.monitor.run_view import RunView

    view = RunView(source, problem, title=title, run_id=run_id, notes=notes)
    action = Monitor(view).show() or "hangup"
    conflict = view.diagnosis.conflict if view.diagnosis else None
    for words, role in view.writer.news(waiting=True):
        if role == "error" and action != "hangup":
            print(f"lextui: {printable(words)}", file=sys.stderr)
    view.pull()
    return Outcome(action, view.result(), view.writer.written, conflict)


def pick_problem(names_and_sizes: list[str]) -> int | None:
    """Ask which problem of a file to solve, counted from 1. None when the user picks none."""
    from lextui.monitor.problem_picker import ProblemPicker

    return ProblemPicker(names_and_sizes).show()


def ask_table(
    path: str | Path,
    table: "UnclearTable",
    limits_given: bool = False,
    listing: dict[str, int] | None = None,
) -> dict[str, Any] | None:
    """Ask for the keywords with which `read` takes a table. None when the user cancels.

    `limits_given` says that the suggested limits are the user's own, and no guesses.
    `listing` has the settings `best` and `differ` to start from; the answer has those chosen.
    """
    from lextui.monitor.table_setup.app import TableSetup

    return TableSetup(path, table, limits_given, listing).show()


def watch_here(solver: Solver, notes: Sequence[str] = ()) -> Outcome:
    """Start a search in this process, which ends with the screen."""
    solver.start()
    try:
        return run_monitor(solver, solver.problem, title=solver.problem.name, notes=notes)
    finally:
        if not solver.snapshot().ended:
            solver.send(Stop())
        solver.wait(timeout=5)
