"""A run behind a socket, as a Source. Threads do the talking, so the monitor never waits."""

import queue
import threading
from collections import deque
from dataclasses import replace
from typing import Self

from core.base.errors import InputError
from core.messages.commands import Command
from core.messages.events import Event, Failed, Notice
from core.messages.snapshot import Snapshot
from lextui.runs import client
from lextui.runs.channel import connect
from lextui.runs.journal import read_frames
from lextui.runs.launch import Launch
from lextui.runs.saved import stored_view
from lextui.runs.store import Run
from lextui.runs.view import View

# An idle host answers every few seconds, so a longer silence means that it hangs.
SILENCE_SECONDS = 15.0
RETRY_SECONDS = 0.5
LEAST_GAP_SECONDS = 0.02


class RemoteRun:
    """Follows a run to its end; when the host has left, the rest comes from the disk.

    `earlier_snapshots` are from before the attachment, for a chart of the bound.
    """

    def __init__(self, run: Run, first: View, launch: Launch | None = None) -> None:
        self._run = run
        self._unseen: deque[Event] = deque()
        self._trouble: str | None = None
        self._commands: queue.SimpleQueue[Command | None] = queue.SimpleQueue()
        self._closed = threading.Event()
        self._begun = threading.Event()
        self.start_error: InputError | None = None
        self.earlier_snapshots: list[Snapshot] = []
        self.view = View(first.state, first.snapshot)
        self._show(first)
        threading.Thread(target=self._follow, args=(launch,), daemon=True).start()
        self._sender = threading.Thread(target=self._send_commands, daemon=True)
        self._sender.start()

    @classmethod
    def starting(cls, run: Run, first: Snapshot, launch: Launch) -> Self:
        """A run whose host may still be loading. `first` is shown until it answers."""
        return cls(run, View("running", replace(first, state="compiling")), launch)

    @classmethod
    def attached(cls, run: Run) -> Self:
        source = cls(run, client.look(run))
        # A killed run has frames from after the checkpoint that it is shown at.
        now = source.view.snapshot.seconds
        source.earlier_snapshots = [old for old in read_frames(run.folder) if old.seconds <= now]
        return source

    def snapshot(self) -> Snapshot:
        if self._trouble:
            raise ConnectionError(self._trouble)
        return self.view.snapshot

    def new_events(self) -> list[Event]:
        return [self._unseen.popleft() for _ in range(len(self._unseen))]

    def send(self, command: Command) -> None:
        """A refusal by the host comes back as a Notice."""
        if self.view.snapshot.ended:
            raise InputError("the search has ended")
        self._commands.put(command)

    def close(self, patience: float = 10.0) -> None:
        """Detach, once the commands given have been carried out."""
        self._commands.put(None)
        self._sender.join(patience)
        self._closed.set()

    def _follow(self, launch: Launch | None) -> None:
        try:
            if launch:
                launch.wait()
        except InputError as error:
            self.start_error = error
            failure = Failed(0.0, 0, str(error))
            self._show(View("failed", replace(self.view.snapshot, state="failed"), [failure]))
        self._begun.set()
        while self.view.live and not self._closed.is_set():
            try:
                self._follow_host()
            except InputError as error:
                self._trouble = str(error)
                return

    def _follow_host(self) -> None:
        try:
            with connect(self._run, SILENCE_SECONDS) as channel:
                # From the start: after a break, this may be a new host with a repaired history.
                view = client.fetch(channel)
                self._show(view)
                while view.live and not self._closed.wait(LEAST_GAP_SECONDS):
                    view = client.fetch(channel, view.events, wait=True)
                    self._show(view)
        except OSError:
            if self._run.is_owned(RETRY_SECONDS):
                self._trouble = client.out_of_reach(self._run)
                self._closed.wait(RETRY_SECONDS)
            else:
                self._show(stored_view(self._run))

    def _show(self, view: View) -> None:
        shown = self.view.events
        if not shown or shown[-1] in view.events[len(shown) - 1 : len(shown)]:
            self._unseen.extend(view.events[len(shown) :])
        else:  # the disk lacks something that the host had
            known = set(shown)
            self._unseen.extend(event for event in view.events if event not in known)
        self.view, self._trouble = view, None
        if view.state == "interrupted":
            self._tell(f"The run's process died. `lextui resume {self._run.id}` carries it on.")

    def _tell(self, message: str) -> None:
        snapshot = self.view.snapshot
        self._unseen.append(Notice(snapshot.seconds, snapshot.steps, message))

    def _send_commands(self) -> None:
        self._begun.wait()
        while (command := self._commands.get()) is not None:
            try:
                client.send(self._run, command)
            except InputError as error:
                self._tell(str(error))
