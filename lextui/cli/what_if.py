"""The body of `lextui what-if`."""

import json
import os
import time
from contextlib import suppress
from typing import Any

from core import InputError, Problem
from core.messages.settings import Settings
from core.messages.text import labelled
from core.solving.sensitivity.inquiry import Inquiry
from lextui.cli.job import load_problem
from lextui.cli.options import given_reading, given_settings
from lextui.cli.report import ResultReport, exit_status, heading, why_infeasible
from lextui.cli.solving import on_ending_signals
from lextui.cli.streams import emit, note, say
from lextui.cli.what_if_report import what_if_fields

_PROGRESS_SECONDS = 5.0


class _Watch:
    """Takes note of signals, and says now and then how far the inquiry is."""

    def __init__(self) -> None:
        self.inquiry: Inquiry | None = None
        self._is_signalled = False
        self._began = time.monotonic()
        self._next_line = _PROGRESS_SECONDS

    def signal(self, *_: object) -> None:
        self._is_signalled = True

    def is_cancelled(self) -> bool:
        if self.inquiry and (seconds := time.monotonic() - self._began) >= self._next_line:
            self._next_line = seconds + max(_PROGRESS_SECONDS, seconds / 10)
            note(f"{self.inquiry.progress()}; Ctrl+C shows what is known")
        return self._is_signalled


def show_what_if(name: str, options: dict[str, Any]) -> int:
    settings, watch = Settings(**given_settings(options)), _Watch()
    problem, starts = _load(name, options)
    for start in starts[:-1]:
        with suppress(InputError):  # A damaged checkpoint costs only its proof.
            watch.inquiry = watch.inquiry or Inquiry(problem, settings, watch.is_cancelled, **start)
    watch.inquiry = watch.inquiry or Inquiry(problem, settings, watch.is_cancelled, **starts[-1])
    inquiry = watch.inquiry
    on_ending_signals(watch.signal)
    inquiry.run()
    watch.inquiry = None
    answers, snapshot = inquiry.answers(), inquiry.solver.snapshot()
    note(*answers.result.notes)
    conflict = why_infeasible(problem, snapshot, watch.is_cancelled)
    if options["as_json"]:
        emit(json.dumps(answers.to_json() | ({"conflict": conflict.to_json()} if conflict else {})))
    elif inquiry.questions:
        emit(labelled([("Problem", heading(problem)), *what_if_fields(problem, answers)]))
    else:
        note("what-if needs a best solution to compare with")
        emit(labelled(ResultReport(problem, answers.result, snapshot, conflict).fields()))
    return exit_status(answers.result)


def _load(name: str, options: dict[str, Any]) -> tuple[Problem, list[dict[str, Any]]]:
    """The problem, and the ways to begin its Solver, best first. A file wins over a run."""
    from lextui.runs.client import look
    from lextui.runs.doubt import provenance_of
    from lextui.runs.saved import good_checkpoints
    from lextui.runs.store import all_runs, find_run

    runs = []
    if name and name != "-" and not os.path.exists(name):
        with suppress(InputError):
            runs = [run for run in all_runs() if run.id.startswith(name)]
        if not runs:
            raise InputError(f"{name}: no such file or run")
    if not runs:
        problem, notes = load_problem(name, options)
        say(heading(problem))
        note(*notes)
        return problem, [{}]
    run = find_run(name)
    if any(given_reading(options).values()) or options["problem"] is not None:
        raise InputError("a run keeps its problem as it was read, so it takes no reading options")
    problem, start = run.problem(), {"start": look(run).result().solution}
    say(heading(problem))
    saved = None if provenance_of(run).doubt else next(good_checkpoints(run, []), None)
    return problem, [start | {"checkpoint": saved.solver}, start] if saved else [start]
