"""A search in this process, with the plain log: the body of `lextui solve`."""

import json
import signal
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from core import InputError, Result, Snapshot, Solver, Stop
from core.messages.events import RecordFound, last_of
from lextui.cli.job import Job, load_job
from lextui.cli.log import follow_in_log
from lextui.cli.report import ResultReport, heading, why_infeasible
from lextui.cli.streams import emit, note, say

_POLL_SECONDS = 0.1
# How long workers may take to stop, before the result is printed without them.
_STOP_SECONDS = 5.0


def solve_file(file: str, options: dict[str, Any]) -> int:
    # Reading may wait on a pipe for ever, so until there is a search a signal raises.
    on_ending_signals(signal.default_int_handler)
    try:
        job, solver = _prepare(file, options)
    except KeyboardInterrupt:
        _report_no_search(options["as_json"])
        return 1
    # The handler only takes note: it may have interrupted code that holds the solver's lock.
    signals: list[float] = []
    on_ending_signals(lambda *_: signals.append(time.monotonic()))
    _search(solver, signals)
    result, snapshot = solver.result(), solver.snapshot()
    if job.cluster and result.error and result.steps:
        _keep_as_run(job, solver)
    conflict = why_infeasible(job.problem, snapshot, cancelled=lambda: bool(signals))
    report = ResultReport(job.problem, result, snapshot, conflict)
    return report.show(as_json=job.as_json, output=job.output)


def _prepare(file: str, options: dict[str, Any]) -> tuple[Job, Solver]:
    job = load_job(file, options)
    solver = job.solver()
    say(heading(job.problem))
    note(*job.notes)
    return job, solver


def _search(solver: Solver, signals: list[float]) -> None:
    """Log the search until it ends. A signal stops it; a second one does not even wait."""
    stopping = False
    for _ in follow_in_log(solver.start()):
        if signals and not stopping:
            stopping = True
            with suppress(InputError):  # it has just ended by itself
                solver.send(Stop())
        elif signals and (signals[1:] or time.monotonic() - signals[0] > _STOP_SECONDS):
            break
        solver.wait_for_event(_POLL_SECONDS)


def _keep_as_run(job: Job, solver: Solver) -> None:
    """`solve` stores nothing, but a lost cluster must not cost the work done."""
    from lextui.runs.journal import Journal
    from lextui.runs.saved import Saved, save
    from lextui.runs.store import create_run

    events = list(solver.events())
    saved = solver.snapshot(), solver.settings, last_of(RecordFound, events), solver.checkpoint()
    try:
        run = create_run(
            job.problem, job.settings, path=str(job.path), output=job.output, notes=job.notes
        )
        journal = Journal(run.folder)
        journal.add_events(events)
        journal.flush()
        save(run, Saved("failed", *saved))
    except (InputError, OSError) as error:
        note(f"no checkpoint could be kept: {error}")
    else:
        note(f"a checkpoint is kept; `lextui resume {run.id}` carries on from it")


def on_ending_signals(handler: Callable[..., Any]) -> None:
    signal.signal(signal.SIGINT, handler)
    signal.signal(signal.SIGTERM, handler)
    # Under nohup a hang-up is ignored, and must stay so.
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        signal.signal(signal.SIGHUP, handler)


def _report_no_search(as_json: bool) -> None:
    say("STOPPED before the search began")
    nothing = Result.of(Snapshot("stopped"), [])
    emit(json.dumps(nothing.to_json()) if as_json else str(nothing).splitlines()[0])
