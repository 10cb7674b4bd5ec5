"""The commands for stored runs."""

import json
import time
from pathlib import Path
from typing import Any

import click

from core.base.errors import InputError
from core.messages.commands import Pause
from lextui.cli import options as shared
from lextui.cli.completion import files, run_ids
from lextui.cli.hosting import attach_to, replay_run, start_detached
from lextui.cli.job import require_writable
from lextui.cli.keyboard import has_keyboard
from lextui.cli.run_report import StatusReport, run_json, run_table
from lextui.cli.run_steering import resume_run, say_state, steer_run
from lextui.cli.streams import emit, note, say
from lextui.runs.channel import forget_address
from lextui.runs.choosing import choose_run, survey
from lextui.runs.client import look, out_of_reach, send
from lextui.runs.doubt import provenance_of
from lextui.runs.stopping import let_host_leave, stop_run
from lextui.runs.store import Run, find_run
from lextui.runs.view import ANY_STATE, CUT_SHORT_STATES, LIVE_STATES, View

_run_argument = click.argument("name", metavar="[RUN]", required=False, shell_complete=run_ids)
_threads_option = click.option("--threads", metavar="N", type=int, help="Worker threads.")
_LONGEST_WAIT_SECONDS = 2.0


@click.command(cls=shared.CommandWithChoices)
@shared.file_argument
@shared.search_options
def start(file: str, **options: Any) -> None:
    """Start a run in the background and print its id."""
    run_id = start_detached(file, options)
    emit(json.dumps({"id": run_id}) if options["as_json"] else run_id)


@click.command("list")
@click.option("--json", "as_json", is_flag=True, help="Print a JSON array.")
def list_runs(as_json: bool) -> None:
    """List the stored runs."""
    runs = survey()
    if as_json:
        emit(json.dumps([run_json(run, view) for run, view in runs]))
    elif runs:
        emit(run_table(runs))
    else:
        emit("No runs. `lextui FILE` or `lextui start FILE` makes one.")
    for run, view in runs:
        note(*view.warnings)
        if not as_json and (doubt := provenance_of(run).doubt):
            note(f"run {run.id}: {doubt}")


@click.command()
@_run_argument
def attach(name: str | None) -> int:
    """Open the monitor on a run.

    Without a terminal, print its log until it ends.
    """
    return attach_to(choose_run(name, "attach to", LIVE_STATES, ANY_STATE))


@click.command()
@_run_argument
@shared.json_option
@shared.output_option
def status(name: str | None, as_json: bool, output: str | None) -> int:
    """Print a run's state and result, or write its solution."""
    path = None if output is None else require_writable(output)
    run = choose_run(name, "show", LIVE_STATES, ANY_STATE)
    return _show(run, look(run), as_json, path)


@click.command()
@_run_argument
@shared.json_option
@shared.output_option
def wait(name: str | None, as_json: bool, output: str | None) -> int:
    """Wait until a run ends, then do what `status` does.

    Ctrl+C ends the wait and leaves the run as it is.
    """
    path = None if output is None else require_writable(output)
    run = choose_run(name, "wait for", LIVE_STATES, ANY_STATE)
    began = time.monotonic()
    while (view := look(run)).live:
        time.sleep(min(0.05 + (time.monotonic() - began) / 20, _LONGEST_WAIT_SECONDS))
    let_host_leave(run, view.warnings)
    return _show(run, view, as_json, path)


@click.command()
@_run_argument
def pause(name: str | None) -> None:
    """Pause a run and free its cores."""
    run = choose_run(name, "pause", ["running"], ["paused"])
    note(*send(run, Pause()))
    say_state(run)


@click.command()
@_run_argument
@_threads_option
@shared.list_options
@shared.limit_options
@shared.cluster_option
@click.option(
    "--prove-again",
    is_flag=True,
    help="If the run's proof is in doubt, begin it again from the record.",
)
def resume(name: str | None, prove_again: bool, **options: Any) -> int:
    """Unpause a run, or carry on an ended one.

    A stopped or killed run goes on in the background from its last checkpoint. A limit that it
    has reached is lifted. Limits count from the start of the run, and 'none' lifts one.
    --best and --differ ask for another list, also of a run that is proved.
    """
    run = choose_run(name, "resume", ["paused"], CUT_SHORT_STATES, ["finished"], ["running"])
    return resume_run(run, options, prove_again=prove_again)


@click.command()
@_run_argument
def stop(name: str | None) -> None:
    """Stop a run; it can be resumed later."""
    run = choose_run(name, "stop", LIVE_STATES)
    note(*stop_run(run))
    say_state(run)


@click.command(cls=shared.CommandWithChoices)
@_run_argument
@shared.steering_options(defaults=False)
@_threads_option
@shared.limit_options
def steer(name: str | None, **options: Any) -> None:
    """Change a run's order, strategy, threads or limits.

    Limits count from the start of the run, and 'none' lifts one.
    """
    if all(value is None for value in options.values()):
        flags = (f"--{option.replace('_', '-')}" for option in options)
        raise click.UsageError(f"give at least one of {', '.join(flags)}")
    steer_run(choose_run(name, "steer", LIVE_STATES), options)


@click.command()
@_run_argument
@click.option(
    "--csv",
    "table",
    metavar="FILE",
    help="Write its records instead; - is the screen.",
    shell_complete=files,
)
def replay(name: str | None, table: str | None) -> None:
    """Step through a past run, or export its records."""
    replay_run(choose_run(name, "replay", ANY_STATE), table)


@click.command()
@click.argument("names", metavar="[RUN]...", nargs=-1, shell_complete=run_ids)
@click.option(
    "--finished",
    is_flag=True,
    help="Remove every finished run. A terminal is asked about those that are not proved.",
)
def remove(names: tuple[str, ...], finished: bool) -> None:
    """Delete runs that have ended."""
    runs = [find_run(name) for name in names]
    if finished:
        runs += _finished_runs()
    elif not runs:
        runs = [choose_run(None, "remove", [*CUT_SHORT_STATES, "finished"], ANY_STATE)]
    for run in runs:
        if run.is_owned() and (look(run).live or run.is_owned(2.0)):
            cure = out_of_reach(run) if run.other_machine() else f"`lextui stop {run.id}` ends it"
            raise InputError(f"run {run.id} is live; {cure}")
    for run in dict.fromkeys(runs):
        with run.owned():
            forget_address(run)
        run.remove()
        say(f"Run {run.id} is removed.")


def _finished_runs() -> list[Run]:
    runs = [(run, view) for run, view in survey() if view.state == "finished"]
    unproved = [(run, view) for run, view in runs if not view.proved or provenance_of(run).doubt]
    if unproved and has_keyboard():
        say(f"These ended without a sure proof, and can be resumed:\n{run_table(unproved)}")
        if not click.confirm("Remove them too?", default=False, err=True):
            return [run for run, view in runs if (run, view) not in unproved]
    return [run for run, _ in runs]


def _show(run: Run, view: View, as_json: bool, output: Path | None) -> int:
    note(*view.warnings)
    return StatusReport.of(run, view).show(as_json=as_json, output=output)


COMMANDS = (start, list_runs, attach, status, wait, pause, resume, stop, steer, replay, remove)
