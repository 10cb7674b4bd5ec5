"""Answers the requests that reach a host's socket.

Viewers pull, and each has a thread of its own, so one that stops reading holds up only itself
and nothing piles up for it. The requests:

    {"ask": "update", "since": K, "wait": true}  the snapshot, and the events from number K on
    {"ask": "command", "command": {...}}         answered once the command has taken effect
"""

import socket
import threading
import time
from contextlib import suppress
from typing import Any

from core.base.errors import InputError
from core.messages.commands import Command
from core.messages.wire import from_json, to_json
from lextui.runs.channel import (
    MAX_REQUEST_BYTES,
    WATCH_SECONDS,
    Channel,
    close_listener,
    is_lost,
    listen,
)
from lextui.runs.host import Host
from lextui.runs.store import Run

MAX_VIEWERS = 128
# A viewer that is dropped for silence connects again when it wakes, and misses nothing.
SILENCE_SECONDS = 60.0
EVENTS_PER_REPLY = 500


class Server:
    def __init__(self, run: Run, host: Host, listener: socket.socket) -> None:
        self._run = run
        self._host = host
        self._listener = listener
        self._viewers: list[threading.Thread] = []
        self._listening = threading.Lock()
        threading.Thread(target=self._accept, name="accept", daemon=True).start()

    def finish_replies(self, patience: float = 0.5) -> None:
        """Let replies under way get out. A viewer that comes later reads the disk."""
        self._listening.acquire()  # for good: a host that is leaving must open no new socket
        deadline = time.monotonic() + patience
        for viewer in self._viewers:
            viewer.join(max(0.0, deadline - time.monotonic()))

    def _accept(self) -> None:
        while True:
            self._keep_listening()
            try:
                self._listener.settimeout(WATCH_SECONDS)
                connection, _ = self._listener.accept()
            except TimeoutError:
                continue
            except OSError:  # out of descriptors, until some viewer leaves
                time.sleep(0.1)
                continue
            self._viewers = [viewer for viewer in self._viewers if viewer.is_alive()]
            if len(self._viewers) >= MAX_VIEWERS:
                connection.close()
                continue
            connection.settimeout(SILENCE_SECONDS)
            viewer = threading.Thread(target=self._serve, args=(connection,), daemon=True)
            try:
                viewer.start()
            except RuntimeError:  # out of threads; the viewer reads the disk, and tries again
                connection.close()
            else:
                self._viewers.append(viewer)

    def _keep_listening(self) -> None:
        """Cleaning the temporary folder takes a socket away. A failure is tried again."""
        if is_lost(self._run, self._listener) and self._listening.acquire(blocking=False):
            with suppress(OSError):
                lost, self._listener = self._listener, listen(self._run)
                close_listener(lost)
            self._listening.release()

    def _serve(self, connection: socket.socket) -> None:
        with Channel(connection, MAX_REQUEST_BYTES) as channel, suppress(OSError):
            try:
                while True:
                    channel.send(self._answer(channel.receive()))
            except InputError as error:
                channel.send({"refused": str(error)})

    def _answer(self, request: dict[str, Any]) -> dict[str, Any]:
        match request:
            case {"ask": "update", "since": int(since), "wait": bool(wait)} if since >= 0:
                view = self._host.view(wait_past=since if wait else None)
                events = view.events[since : since + EVENTS_PER_REPLY]
                return {
                    "state": view.state,
                    "snapshot": to_json(view.snapshot),
                    "events": [to_json(event) for event in events],
                    "more": since + len(events) < len(view.events),
                    "warnings": view.warnings,
                }
            case {"ask": "command", "command": dict(data)}:
                command = from_json(data)
                if not isinstance(command, Command):
                    raise InputError(f"{type(command).__name__} is not a command")
                return {"warnings": self._host.obey(command)}
        raise InputError("the request is neither for an update nor a command")
