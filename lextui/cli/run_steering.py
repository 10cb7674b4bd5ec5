"""The bodies of `lextui steer` and `lextui resume`: from their options to commands."""

from dataclasses import replace
from typing import Any

from core.base.errors import InputError
from core.engine.rules import change_rule, next_rule
from core.messages import commands
from core.messages.settings import Settings
from core.messages.snapshot import Snapshot
from core.messages.text import printable
from lextui.cli.job import resolve_order
from lextui.cli.options import given_settings
from lextui.cli.report import FAILED
from lextui.cli.run_report import state_words, steering_words
from lextui.cli.streams import note, say
from lextui.limits import LIMIT_NAMES, limits_words
from lextui.runs.client import look, require_known, send
from lextui.runs.doubt import provenance_of
from lextui.runs.launch import Launch
from lextui.runs.saved import stored_settings
from lextui.runs.stopping import stop_run
from lextui.runs.store import Run
from lextui.runs.view import View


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


def resume_run(run: Run, options: dict[str, Any], *, prove_again: bool = False) -> int:
    view, given, doubt = look(run), given_settings(options), provenance_of(run).doubt
    if prove_again and not doubt:
        note("nothing in this run is in doubt, so its proof is kept")
        prove_again = False
    elif doubt and not prove_again:
        note(doubt)
    is_other_list = _asks_for_another_list(run, given)
    if is_other_list and doubt and not prove_again:
        raise InputError(f"a list cannot rest on the proof of run {run.id}; add --prove-again")
    needs_new_host = prove_again or is_other_list
    if view.proved and not prove_again and (view.snapshot.state != "optimal" or not is_other_list):
        status = view.snapshot.status
        if doubt:
            say(f"Run {run.id} ended as {status}, which is in doubt.")
        else:
            status += " by HiGHS" * (view.snapshot.proof == "highs")
            say(f"Run {run.id} is proved {status}; there is nothing left to search.")
        return 0
    if needs_new_host and view.live:
        Settings(**given)  # a slip in an option must not cost the run its host
        note(*stop_run(run))
    if needs_new_host or not view.live:
        with Launch() as launch:
            launch.give(run.folder, cluster=options["cluster"], prove_again=prove_again, **given)
            note(*launch.wait())
    elif options["cluster"] is None:
        _send_all(run, [*_commands(run, view.snapshot, given), commands.Resume()])
    else:
        raise InputError(f"run {run.id} is live; stop it first to change its cluster")
    return FAILED if say_state(run).state == "failed" else 0


def _asks_for_another_list(run: Run, given: dict[str, Any]) -> bool:
    if not (asked := {name: given[name] for name in ("best", "differ") if name in given}):
        return False
    stored = stored_settings(run)
    (wanted := replace(stored, **asked)).require_a_list_to_differ()
    return wanted != stored


def say_state(run: Run) -> View:
    view = look(run)
    say(printable(f"Run {run.id} is {state_words(view)}."))
    return view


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
