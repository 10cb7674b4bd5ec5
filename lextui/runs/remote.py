"""A run behind a socket, as a Source. Threads do the talking, so the monitor never waits."""

import queue
import threading
from collections import deque
from dataclasses import replace
from typing import Any, Self

from core.base.errors import InputError
from core.messages.commands import Command
from core.messages.events import Event, Failed, Notice
from core.messages.snapshot import Snapshot
from lextui.runs import client
from lextui.runs.channel import connect
from lextui.runs.doubt import provenance_of
from lextui.runs.journal import read_frames
from lextui.runs.launch import Launch
from lextui.runs.saved import stored_view
from lextui.runs.store import Run
from lextui.runs.view import View

# An idle host answers every few seconds, so a longer silence means that it hangs.
SILENCE_SECONDS = 15.0
RETRY_SECONDS = 0.5
OTHER_MACHINE_SECONDS = 2.0
LEAST_GAP_SECONDS = 0.02


class HostedRun:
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
        self.doubt: str | None = None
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
        source.doubt = provenance_of(run).doubt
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

    def resume(self, **options: Any) -> None:
        """Carry an ended run on in a new host, without waiting. A refusal comes back as a Notice.

        `options` are limits or threads. A limit that has been reached, and is not given, is lifted.
        """
        if self.view.live:
            raise InputError("the search has not ended")
        if self.view.proved:
            raise InputError(f"the run is proved {self.view.snapshot.status}")
        launch, ended = Launch(), self.view
        launch.give(self._run.folder, **options)
        self._begun.clear()
        self.view = View("running", replace(ended.snapshot, state="compiling"), ended.events)
        threading.Thread(target=self._follow, args=(launch, ended), daemon=True).start()

    def close(self, patience: float = 10.0) -> None:
        """Detach, once the commands given have been carried out."""
        self._commands.put(None)
        self._begun.wait(patience)
        self._sender.join(patience)
        self._closed.set()

    def _follow(self, launch: Launch | None, resumed: View | None = None) -> None:
        view = self._await_host(launch, resumed) if launch else self.view
        self._begun.set()
        # Its own view, and not the one shown: a run that is resumed gets a new follower.
        while view.live and not self._closed.is_set():
            try:
                view = self._follow_host(view)
            except InputError as error:
                self._trouble = str(error)
                return

    def _await_host(self, launch: Launch, resumed: View | None) -> View:
        view = self.view
        try:
            notes = launch.wait()
        except InputError as error:
            notes = [str(error)]
            if resumed:
                self.view = view = resumed
            else:
                self.start_error = error
                failure = Failed(0.0, 0, str(error))
                view = View("failed", replace(view.snapshot, state="failed"), [failure])
                self._show(view)
        if resumed and notes:
            self._tell("; ".join(notes))
        return view

    def _follow_host(self, view: View) -> View:
        try:
            with connect(self._run, SILENCE_SECONDS) as channel:
                # From the start: after a break, this may be a new host with a repaired history.
                view = client.fetch(self._run, channel)
                self._show(view)
                while view.live and not self._closed.wait(LEAST_GAP_SECONDS):
                    view = client.fetch(self._run, channel, view.events, wait=True)
                    self._show(view)
        except OSError:
            if not self._run.is_owned(RETRY_SECONDS):
                self._show(view := stored_view(self._run))
            elif self._run.other_machine():
                self._show(view := client.look_at_disk(self._run))
                self._closed.wait(OTHER_MACHINE_SECONDS)
            else:
                self._trouble = client.out_of_reach(self._run)
                self._closed.wait(RETRY_SECONDS)
        return view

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
        while (command := self._commands.get()) is not None:
            self._begun.wait()
            try:
                client.send(self._run, command)
            except InputError as error:
                self._tell(str(error))
