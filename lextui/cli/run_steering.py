"""The bodies of `lextui steer` and `lextui resume`: from their options to commands."""

from typing import Any

from core.base.errors import InputError
from core.engine.rules import change_rule, next_rule
from core.messages import commands
from core.messages.settings import Settings
from core.messages.snapshot import Snapshot
from core.messages.text import printable
from lextui.cli.job import resolve_order
from lextui.cli.options import given_settings
from lextui.cli.run_report import state_words, steering_words
from lextui.cli.streams import note, say
from lextui.limits import LIMIT_NAMES, limits_words
from lextui.runs.client import look, require_known, send
from lextui.runs.launch import Launch
from lextui.runs.store import Run


def steer_run(run: Run, options: dict[str, Any]) -> None:
    view = look(run)
    if not view.live:
        cure = "" if view.proved else f"; `lextui resume {run.id}` carries it on"
        raise InputError(f"run {run.id} is {view.state}, so it cannot be steered{cure}")
    _send_all(run, _commands(run, view.snapshot, given_settings(options)))
    view = look(run)
    now = view.snapshot
    settings = f"{steering_words(now)}; limits: {limits_words(now) or 'none'}"
    say(printable(f"Run {run.id} is {state_words(view)}; {settings}."))


def resume_run(run: Run, options: dict[str, Any]) -> None:
    view, given = look(run), given_settings(options)
    if view.proved:
        say(f"Run {run.id} is proved {view.snapshot.status}; there is nothing left to search.")
        return
    if not view.live:
        with Launch() as launch:
            launch.give(run.folder, cluster=options["cluster"], **given)
            note(*launch.wait())
    elif options["cluster"] is None:
        _send_all(run, [*_commands(run, view.snapshot, given), commands.Resume()])
    else:
        raise InputError(f"run {run.id} is live; stop it first to change its cluster")
    say_state(run)


def say_state(run: Run) -> None:
    say(printable(f"Run {run.id} is {state_words(look(run))}."))


def _commands(run: Run, now: Snapshot, given: dict[str, Any]) -> list[commands.Command]:
    """A slip in one option must change nothing.

    Only the host knows which strategies suit, so that goes first and the rest is checked here.
    """
    Settings(**given)
    found: list[commands.Command] = []
    if "strategy" in given:
        found.append(commands.SetStrategy(given["strategy"]))
    if given.keys() & {"change_order", "next_order"}:
        when = given.get("change_order", now.change_order)
        which = given.get("next_order", now.next_order)
        change_rule(when)
        next_rule(which)
        found.append(commands.SetOrderRules(when, which))
    if (order := given.get("order")) is not None:
        known = order in (used.name for used in now.orders)
        found.append(commands.SetOrder(order if known else resolve_order(order, run.problem())))
    if "threads" in given:
        found.append(commands.SetThreads(given["threads"]))
    # Lifted limits go before new ones, any of which may end the search.
    limits = sorted(given.keys() & LIMIT_NAMES, key=lambda name: (given[name] is not None, name))
    return found + [commands.SetLimit(name, given[name]) for name in limits]


def _send_all(run: Run, changes: list[commands.Command]) -> None:
    for command in changes:
        require_known(run, command)
    warnings: list[str] = []
    for index, command in enumerate(changes):
        try:
            warnings = send(run, command)
        except InputError:
            if index and not look(run).live:  # an earlier change has let it finish
                break
            raise
    note(*warnings)
