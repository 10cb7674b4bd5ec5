"""Single requests about a run from another process: look at it, or give it a command."""

import socket
import time
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from core.base.errors import InputError
from core.messages.commands import Command
from core.messages.events import Event
from core.messages.wire import from_json, to_json
from lextui.runs.channel import Channel, address_of, connect
from lextui.runs.saved import stored_view
from lextui.runs.store import Run
from lextui.runs.view import View

LOOK_SECONDS = 3.0
COMMAND_SECONDS = 30.0
# A host owns its run a moment before it listens, and a moment after.
SETTLE_SECONDS = 1.0


def look(run: Run) -> View:
    """The whole run: from its host if it has one that answers, else from the disk."""
    deadline = time.monotonic() + SETTLE_SECONDS
    while True:
        try:
            with connect(run, LOOK_SECONDS) as channel:
                return fetch(channel)
        except OSError:
            if not run.is_owned():
                return stored_view(run)
        if time.monotonic() > deadline or _other_machine(run):
            view = stored_view(run, owned=True)
            warning = f"{out_of_reach(run)}; this is its last checkpoint"
            return replace(view, warnings=[*view.warnings, warning])


def fetch(channel: Channel, known: Sequence[Event] = (), *, wait: bool = False) -> View:
    """The run as its host has it, asking only for the events after those `known`."""
    events: list[Any] = list(known)
    while True:
        reply = _ask(channel, {"ask": "update", "since": len(events), "wait": wait})
        events += map(from_json, reply["events"])
        if not reply["more"]:
            snapshot: Any = from_json(reply["snapshot"])
            return View(reply["state"], snapshot, events, reply["warnings"])


def send(run: Run, command: Command) -> list[str]:
    """Returns any warnings once the command has taken effect. Raises InputError if refused."""
    try:
        with connect(run, COMMAND_SECONDS) as channel:
            return list(_ask(channel, {"ask": "command", "command": to_json(command)})["warnings"])
    except OSError as error:
        reason = out_of_reach(run) if run.is_owned() else f"run {run.id} is not running"
        raise InputError(reason) from error


def out_of_reach(run: Run) -> str:
    """Why a run that has a host cannot be talked to."""
    if machine := _other_machine(run):
        return f"run {run.id} is on the machine {machine}; log in there to steer it"
    address = address_of(run)
    return f"the process {f'{address.pid} ' if address else ''}of run {run.id} does not answer"


def _other_machine(run: Run) -> str | None:
    address = address_of(run)
    return address.machine if address and address.machine != socket.gethostname() else None


def _ask(channel: Channel, request: dict[str, Any]) -> dict[str, Any]:
    channel.send(request)
    reply = channel.receive()
    if "refused" in reply:
        raise InputError(reply["refused"])
    return reply
