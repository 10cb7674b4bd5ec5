"""A search in this process, with the plain log: the body of `lextui solve`."""

import json
import signal
import time
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from core.base.errors import InputError
from lextui.cli.report import describe, exit_status, print_result
from lextui.cli.streams import emit, note, say

if TYPE_CHECKING:
    from core.messages.result import Result
    from core.solver import Solver
    from lextui.cli.job import Job

_POLL_SECONDS = 0.1
# How long workers may take to stop, before the result is printed without them.
_STOP_SECONDS = 5.0


def solve_file(file: str, options: dict[str, Any]) -> int:
    # Reading may wait on a pipe for ever, so until there is a search a signal raises.
    _on_ending_signals(signal.default_int_handler)
    try:
        job, solver = _prepare(file, options)
    except KeyboardInterrupt:
        _report_no_search(options["as_json"])
        return 1
    result = _search(solver)
    if job.cluster and result.error and result.steps:
        _keep_as_run(job, solver)
    print_result(result, job.problem, as_json=job.as_json, output=job.output)
    return exit_status(result)


def _prepare(file: str, options: dict[str, Any]) -> tuple["Job", "Solver"]:
    from core.solver import Solver
    from lextui.cli.job import load_job

    job = load_job(file, options)
    solver = Solver(job.problem, start=job.start, cluster=job.cluster, **job.settings.options())
    say(describe(job.problem))
    note(*job.notes)
    return job, solver


def _search(solver: "Solver") -> "Result":
    """Log the search until it ends. A signal stops it; a second one does not even wait."""
    from core.messages.commands import Stop
    from lextui.cli.log import Log

    # The handler only takes note: it may have interrupted code that holds the solver's lock.
    signals: list[float] = []
    _on_ending_signals(lambda *_: signals.append(time.monotonic()))
    log = Log(solver.start())
    stopping = False
    while not log.catch_up().ended:
        if signals and not stopping:
            stopping = True
            with suppress(InputError):  # it has just ended by itself
                solver.send(Stop())
        elif signals and (signals[1:] or time.monotonic() - signals[0] > _STOP_SECONDS):
            break
        solver.wait_for_event(_POLL_SECONDS)
    return solver.result()


def _keep_as_run(job: "Job", solver: "Solver") -> None:
    """`solve` stores nothing, but a lost cluster must not cost the work done."""
    from lextui.runs.journal import Journal
    from lextui.runs.saved import Saved, last_record, save
    from lextui.runs.store import create_run

    events = list(solver.events())
    saved = solver.snapshot(), solver.settings, last_record(events), solver.checkpoint()
    try:
        run = create_run(job.problem, job.settings, path=str(job.path), output=job.output)
        journal = Journal(run.folder)
        journal.add_events(events)
        journal.flush()
        save(run, Saved("failed", *saved))
    except (InputError, OSError) as error:
        note(f"no checkpoint could be kept: {error}")
    else:
        note(f"a checkpoint is kept; `lextui resume {run.id}` carries on from it")


def _on_ending_signals(handler: Callable[..., Any]) -> None:
    signal.signal(signal.SIGINT, handler)
    signal.signal(signal.SIGTERM, handler)
    # Under nohup a hang-up is ignored, and must stay so.
    if hasattr(signal, "SIGHUP") and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        signal.signal(signal.SIGHUP, handler)


def _report_no_search(as_json: bool) -> None:
    """Written out by hand, since the signal may have left NumPy half imported."""
    say("STOPPED before the search began")
    result: dict[str, Any] = {"status": "unknown", "objective": None, "bound": None}
    result |= {"solution": None, "seconds": 0.0, "steps": 0, "records": []}
    emit(json.dumps(result) if as_json else "Status    unknown (no solution found yet)")
