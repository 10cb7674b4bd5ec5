"""Single requests about a run from another process: look at it, or give it a command."""

import time
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from core.base.errors import InputError
from core.messages.commands import Appraise, Command, SetLimit
from core.messages.events import Event
from core.messages.settings import Settings
from core.messages.wire import from_json, to_json
from lextui.runs.channel import WATCH_SECONDS, Channel, address_of, connect
from lextui.runs.saved import from_version_1, stored_settings, stored_view
from lextui.runs.store import SILENT_HOST_SECONDS, Run
from lextui.runs.view import View

LOOK_SECONDS = 3.0
COMMAND_SECONDS = 30.0
# A host owns its run a moment before it listens, and a moment after. It also needs a moment to
# notice that its socket was deleted.
SETTLE_SECONDS = 3 * WATCH_SECONDS
_NEW_IN_PROTOCOL_2 = {SetLimit: "change its limits", Appraise: "price orders and variables"}


def look(run: Run) -> View:
    """The whole run: from its host if it has one that answers, else from the disk."""
    deadline = time.monotonic() + SETTLE_SECONDS
    while True:
        try:
            with connect(run, LOOK_SECONDS) as channel:
                return fetch(run, channel)
        except OSError:
            if not run.is_owned():
                return stored_view(run)
        if time.monotonic() > deadline or run.other_machine():
            return look_at_disk(run)


def look_at_disk(run: Run) -> View:
    """A run whose host cannot be asked."""
    view = stored_view(run, owned=True)
    warning = f"{out_of_reach(run)}; this is what it last stored"
    return replace(view, warnings=[*view.warnings, warning])


def fetch(run: Run, channel: Channel, known: Sequence[Event] = (), *, wait: bool = False) -> View:
    """The run as its host has it, asking only for the events after those `known`."""
    events: list[Any] = list(known)
    while True:
        reply = _ask(channel, {"ask": "update", "since": len(events), "wait": wait})
        events += map(from_json, reply["events"])
        if not reply["more"]:
            snapshot: Any = from_json(reply["snapshot"])
            if channel.protocol == 1:
                snapshot = from_version_1(snapshot, _fixed_settings(run, channel))
            return View(reply["state"], snapshot, events, reply["warnings"])


@lru_cache(maxsize=1)
def _fixed_settings(run: Run, _connection: Channel) -> Settings:
    """A host of protocol 1 cannot change its limits, so they are read once for a connection."""
    return stored_settings(run)


def require_known(run: Run, command: Command) -> None:
    """Raises InputError if the run's host is too old for `command`."""
    address = address_of(run)
    since, deed = 2, _NEW_IN_PROTOCOL_2.get(type(command))
    if isinstance(command, SetLimit) and command.name == "confidence":
        since, deed = 3, "estimate the optimum"
    if address and deed and address.protocol < since:
        raise InputError(
            f"run {run.id} is hosted by an older lextui, which cannot {deed}; "
            f"`lextui stop {run.id}` and `lextui resume {run.id}` move it to this one"
        )


def send(run: Run, command: Command) -> list[str]:
    """Returns any warnings once the command has taken effect. Raises InputError if refused."""
    require_known(run, command)
    try:
        with _connect_patiently(run) as channel:
            return list(_ask(channel, {"ask": "command", "command": to_json(command)})["warnings"])
    except OSError as error:
        reason = out_of_reach(run) if run.is_owned() else f"run {run.id} is not running"
        raise InputError(reason) from error


def _connect_patiently(run: Run) -> Channel:
    deadline = time.monotonic() + SETTLE_SECONDS
    while True:
        try:
            return connect(run, COMMAND_SECONDS)
        except OSError:
            if time.monotonic() > deadline or run.other_machine() or not run.is_owned():
                raise


def out_of_reach(run: Run) -> str:
    """Why a run that has a host cannot be talked to."""
    if machine := run.other_machine():
        return (
            f"run {run.id} is on the machine {machine}; log in there to steer it "
            f"(if it has died, it is free after {SILENT_HOST_SECONDS / 60:.0f} min of silence)"
        )
    address = address_of(run)
    return f"the process {f'{address.pid} ' if address else ''}of run {run.id} does not answer"


def _ask(channel: Channel, request: dict[str, Any]) -> dict[str, Any]:
    channel.send(request)
    reply = channel.receive()
    if "refused" in reply:
        raise InputError(reply["refused"])
    return reply
