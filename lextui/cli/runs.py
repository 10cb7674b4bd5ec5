"""The commands for stored runs. As everywhere here, the heavy imports wait until they are used."""

import json
from typing import TYPE_CHECKING, Any

import click

from core.base.errors import InputError
from lextui.cli.hosting import attach_to, replay_run, start_detached
from lextui.cli.options import CommandWithChoices, json_option, search_options
from lextui.cli.report import exit_status, print_result
from lextui.cli.streams import emit, note, say

if TYPE_CHECKING:
    from lextui.runs.store import Run

_run_argument = click.argument("name", metavar="[RUN]", required=False)
_threads_option = click.option("--threads", metavar="N", type=int, help="Worker threads.")
# How long a host that has ended its search may take to exit.
_EXIT_SECONDS = 10.0


@click.command(cls=CommandWithChoices)
@click.argument("file")
@search_options
def start(file: str, **options: Any) -> None:
    """Start a run in the background and print its id."""
    run_id = start_detached(file, options)
    emit(json.dumps({"id": run_id}) if options["as_json"] else run_id)


@click.command("list")
@click.option("--json", "as_json", is_flag=True, help="Print a JSON array.")
def list_runs(as_json: bool) -> None:
    """List the stored runs."""
    from lextui.cli.run_table import run_json, run_table
    from lextui.runs.choosing import survey

    runs = survey()
    if as_json:
        emit(json.dumps([run_json(run, view) for run, view in runs]))
    else:
        emit(
            run_table(runs) if runs else "No runs. `lextui FILE` or `lextui start FILE` makes one."
        )
    for _, view in runs:
        note(*view.warnings)


@click.command()
@_run_argument
def attach(name: str | None) -> int:
    """Open the monitor on a run.

    Without a terminal, print its log until it ends.
    """
    return attach_to(_choose(name, "attach to", "running paused", "any"))


@click.command()
@_run_argument
@json_option
@click.option("--output", metavar="SOLUTION", help="Write the solution: MIPLIB .sol, or .csv.")
def status(name: str | None, as_json: bool, output: str | None) -> int:
    """Print a run's state and result, or write its solution."""
    from lextui.cli.job import require_writable
    from lextui.runs.client import look

    path = None if output is None else require_writable(output)
    run = _choose(name, "show", "running paused", "any")
    view, problem = look(run), run.problem()
    result = view.result()
    note(*view.warnings)
    extra = {"id": run.id, "state": view.state}
    print_result(result, problem, as_json=as_json, extra=extra, output=path)
    return exit_status(result)


@click.command()
@_run_argument
def pause(name: str | None) -> None:
    """Pause a run and free its cores."""
    from core.messages.commands import Pause
    from lextui.runs.client import send

    run = _choose(name, "pause", "running", "paused")
    note(*send(run, Pause()))
    _say_state(run)


@click.command()
@_run_argument
@_threads_option
@click.option("--time-limit", metavar="SECONDS", type=float, help="Counted from the run's start.")
@click.option("--step-limit", metavar="N", type=int, help="Counted from the run's start.")
@click.option("--target", metavar="VALUE", type=float, help="End on a record at least this good.")
@click.option("--cluster", metavar="ADDRESS", help="A Dask scheduler's address, or 'local'.")
def resume(name: str | None, **options: Any) -> None:
    """Unpause a run, or carry on an ended one.

    A stopped or killed run goes on in the background from its last checkpoint. A limit that it
    has reached is lifted.
    """
    from core.messages.commands import Resume, SetThreads
    from lextui.runs.client import look, send
    from lextui.runs.launch import Launch

    run = _choose(name, "resume", "paused stopped interrupted failed", "finished", "running")
    view = look(run)
    if view.live:
        threads = options.pop("threads")
        if any(value is not None for value in options.values()):
            raise InputError(f"run {run.id} is live; stop it first to change its limits or cluster")
        if threads is not None:
            send(run, SetThreads(threads))
        note(*send(run, Resume()))
    elif view.proved:
        say(f"Run {run.id} is proved {view.snapshot.status}; there is nothing left to search.")
        return
    else:
        with Launch() as launch:
            launch.give(run.folder, **{k: v for k, v in options.items() if v is not None})
            note(*launch.wait())
    _say_state(run)


@click.command()
@_run_argument
def stop(name: str | None) -> None:
    """Stop a run; it can be resumed later."""
    from core.messages.commands import Stop
    from lextui.runs.client import send

    run = _choose(name, "stop", "running paused")
    try:
        warnings = send(run, Stop())
    except InputError:
        if run.is_owned():
            raise
        warnings = []  # it has ended already, which is what was asked
    note(*warnings)
    # A host with warnings may be staying on to save its result.
    run.is_owned(1.0 if warnings else _EXIT_SECONDS)
    _say_state(run)


@click.command(cls=CommandWithChoices)
@_run_argument
@click.option("--strategy", metavar="NAME", help="How to search.")
@click.option("--order", metavar="NAME|FILE", help="An order, or a file of variables.")
@click.option("--change-order", metavar="RULE", help="When to change order, or 'off'.")
@click.option("--next-order", metavar="RULE", help="Which order comes next.")
@_threads_option
def steer(name: str | None, **options: Any) -> None:
    """Change a run's order, strategy or threads."""
    from lextui.cli.run_steering import steer_run

    if all(value is None for value in options.values()):
        raise click.UsageError(
            "give --order, --strategy, --threads, --change-order or --next-order"
        )
    steer_run(_choose(name, "steer", "running paused"), **options)


@click.command()
@_run_argument
@click.option("--csv", "table", metavar="FILE", help="Write its records instead; - is the screen.")
def replay(name: str | None, table: str | None) -> None:
    """Step through a past run, or export its records."""
    replay_run(_choose(name, "replay", "any"), table)


@click.command()
@click.argument("names", metavar="[RUN]...", nargs=-1)
@click.option("--finished", is_flag=True, help="Remove every finished run.")
def remove(names: tuple[str, ...], finished: bool) -> None:
    """Delete runs that have ended."""
    from lextui.runs.channel import forget_address
    from lextui.runs.choosing import survey
    from lextui.runs.client import look
    from lextui.runs.store import find_run

    runs = [find_run(name) for name in names]
    if finished:
        runs += [run for run, view in survey() if view.state == "finished"]
    elif not runs:
        runs = [_choose(None, "remove", "stopped interrupted failed finished", "any")]
    for run in runs:
        if run.is_owned() and (look(run).live or run.is_owned(2.0)):
            raise InputError(f"run {run.id} is live; `lextui stop {run.id}` ends it")
    for run in dict.fromkeys(runs):
        with run.owned():
            forget_address(run)
        run.remove()
        say(f"Run {run.id} is removed.")


def _choose(name: str | None, verb: str, *preferences: str) -> "Run":
    """Each of `preferences` lists states, or is "any"."""
    from lextui.runs.choosing import ANY_STATE, choose_run

    states = [ANY_STATE if words == "any" else words.split() for words in preferences]
    return choose_run(name, verb, *states)


def _say_state(run: "Run") -> None:
    from lextui.runs.client import look

    say(f"Run {run.id} is {look(run).state}.")


COMMANDS = (start, list_runs, attach, status, pause, resume, stop, steer, replay, remove)
