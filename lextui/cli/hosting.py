"""Starting a run in a host process, and showing one in the monitor.

The host is started before the file is read, so that it loads meanwhile.
"""

import shlex
import time
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from core import InputError, Problem
from core.base.atomic import write_atomically
from core.messages.text import printable
from lextui import monitor
from lextui.cli.asking import load_job_asking
from lextui.cli.job import Job, load_job, require_writable
from lextui.cli.keyboard import STANDARD_INPUT, can_take_keyboard, has_keyboard, take_keyboard
from lextui.cli.log import follow_in_log
from lextui.cli.report import ResultReport, exit_status, heading, why_infeasible
from lextui.cli.run_report import RunReport
from lextui.cli.solving import solve_file
from lextui.cli.streams import emit, note, on_terminal, say
from lextui.monitor.launch import watch_here
from lextui.runs.choosing import live_runs_of
from lextui.runs.client import look
from lextui.runs.conflict import store_conflict
from lextui.runs.export import records_csv
from lextui.runs.launch import Launch, can_host
from lextui.runs.remote import HostedRun
from lextui.runs.replay import Replay
from lextui.runs.store import Run, create_run


def start_detached(file: str, options: dict[str, Any]) -> str:
    """Returns the run's id once its search has begun."""
    with Launch() as launch:
        job = load_job(file, options)
        live = live_runs_of(job.problem)
        others = [f"run {other.id} is searching this problem too" for other in live]
        run = _hand_over(job, launch)
        try:
            note(*job.notes, *others, *launch.wait())
        except InputError:
            _discard(run)
            raise
    return run.id


def open_monitor(file: str, options: dict[str, Any]) -> int:
    """All of `lextui FILE` on a terminal."""
    if not (has_keyboard() or (file in STANDARD_INPUT and can_take_keyboard())):
        return solve_file(file, options)
    with ExitStack() as stack:
        launch = stack.enter_context(Launch()) if can_host() else None
        job = load_job_asking(file, options)
        take_keyboard()
        if launch is None:
            return _watch_here(job, "there are no Unix sockets here")
        if run := _offer_live_run(job.problem):
            stack.close()
            return attach_to(run, as_json=job.as_json)
        # The host would refuse the same things, but only once the screen is up.
        first = replace(job, cluster=None).solver().snapshot()
        try:
            run = _hand_over(job, launch)
        except InputError as error:
            stack.close()
            return _watch_here(job, str(error))
        return _watch(run, HostedRun.starting(run, first, launch), job.problem, job.as_json)


def attach_to(run: Run, *, as_json: bool = False) -> int:
    problem, source = run.problem(), HostedRun.attached(run)
    if on_terminal() and has_keyboard():
        return _watch(run, source, problem, as_json)
    say(heading(problem))
    note(*run.description.notes, *filter(None, [source.doubt]))
    with suppress(KeyboardInterrupt):  # leaves the run as it is
        for _ in follow_in_log(source):
            time.sleep(0.1)
    source.close()
    return _report(run, source, problem, as_json)


def replay_run(run: Run, table: str | None) -> None:
    view = look(run)
    note(*view.warnings)
    if table is None and on_terminal() and has_keyboard():
        monitor.run_monitor(Replay.of(run, view), run.problem(), title=run.description.name)
    elif table in (None, "-"):
        emit(records_csv(view.result().records).removesuffix("\n"))
    else:
        write_atomically(require_writable(str(table)), records_csv(view.result().records).encode())


def _hand_over(job: Job, launch: Launch) -> Run:
    run = create_run(
        job.problem,
        job.settings,
        path=str(job.path),
        start=job.start,
        output=job.output,
        notes=job.notes,
    )
    launch.give(run.folder, cluster=job.cluster)
    return run


def _discard(run: Run) -> None:
    """A run that was refused holds nothing worth keeping, unless its host left an error log."""
    with suppress(OSError, InputError):
        if not (run.folder / "host.log").stat().st_size:
            run.remove()


def _offer_live_run(problem: Problem) -> Run | None:
    runs = live_runs_of(problem)
    if not runs:
        return None
    say(f"Run {runs[0].id} is already searching this problem, with its own options.")
    attach = click.confirm("Attach to it instead of starting anew?", default=True, err=True)
    return runs[0] if attach else None


def _watch(run: Run, source: HostedRun, problem: Problem, as_json: bool) -> int:
    notes = [*run.description.notes, *source.view.warnings]
    try:
        outcome = monitor.run_monitor(
            source, problem, title=problem.name, run_id=run.id, notes=notes
        )
    finally:
        source.close()
    if source.start_error:
        _discard(run)
        raise source.start_error
    if outcome.conflict:
        store_conflict(run, outcome.conflict)
    if outcome.action == "hangup":  # writing to a stalled terminal would block for ever
        return exit_status(outcome.result)
    return _report(run, source, problem, as_json, outcome.written)


def _report(
    run: Run, source: HostedRun, problem: Problem, as_json: bool, written: Path | None = None
) -> int:
    # A live view may be a moment old, from before a last command took effect.
    view = look(run) if source.view.live else source.view
    result = view.result()
    RunReport.of(run, view, problem).show(as_json=as_json)
    note(*view.warnings)
    say("")
    if view.live:
        say(f"The run is still {view.state}.  Attach: lextui attach {run.id}")
        say(f"To end it:  lextui stop {run.id}")
    elif not view.proved:
        say(f"To carry on:  lextui resume {run.id}")
    if result.solution is not None:
        # A host writes --output as it ends, which a killed one never got to.
        ended_well = not (view.live or view.warnings or view.state == "interrupted")
        output = run.description.output if ended_well else None
        for path in filter(None, (output, written)):
            say(f"Wrote {printable(shlex.quote(str(path)))}")
        say(f"To write the solution:  lextui status {run.id} --output FILE")
    return 0 if view.live else exit_status(result)


def _watch_here(job: Job, reason: str) -> int:
    """The monitor and the search in one process, for when the run cannot have a host."""
    solver = job.solver()
    notes = [f"This search is not stored, and ends with the screen: {reason}", *job.notes]
    outcome = watch_here(solver, notes)
    conflict = outcome.conflict or why_infeasible(job.problem, solver.snapshot())
    report = ResultReport(job.problem, solver.result(), solver.snapshot(), conflict)
    return report.show(as_json=job.as_json, output=job.output)
