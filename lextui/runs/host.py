"""Keeps a running Solver on disk. Viewers are shown only what has been stored."""

import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import core
from core.base.errors import InputError
from core.messages.commands import Appraise, Command, Stop
from core.messages.events import Failed, Finished, Notice, RecordFound, last_of
from core.messages.result import Result
from core.messages.snapshot import Snapshot
from core.solver import Solver
from lextui.runs.effects import has_taken_effect
from lextui.runs.journal import LEAST_FRAME_GAP, Journal
from lextui.runs.saved import Saved, save
from lextui.runs.shown import Shown, write_shown
from lextui.runs.store import ADDRESS, Run
from lextui.runs.view import View, run_state
from lextui.shortage import shortage

CHECKPOINT_SECONDS = 10.0
# How long a viewer that waits for news is kept waiting, while figures move and while they do not.
UPDATE_SECONDS = 0.125
IDLE_SECONDS = 5.0
EFFECT_SECONDS = 10.0


class Host:
    """`stored` is the run as the disk has it; the solver's history begins with its events."""

    def __init__(self, run: Run, solver: Solver, stored: View) -> None:
        self._run = run
        self._solver = solver
        self._journal = Journal(run.folder)
        # Guards all below. Whoever holds it may store, and then publish what was stored.
        self._changed = threading.Condition()
        self._events = list(stored.events)
        self._events += self._journal.add_events(solver.new_events()[len(stored.events) :])
        self._shown = Shown.of(stored.snapshot, run.description.maximise)
        self._snapshot = self._shown.hold(solver.snapshot())
        self._saved: Snapshot | None = None
        self._final: Snapshot | None = None  # published only once `--output` is written
        self._troubles: dict[str, str] = {}
        self._leaving = False

    def start(self) -> None:
        self._solver.start()
        self._checkpoint()
        threading.Thread(target=self._store_events, name="journal", daemon=True).start()

    def keep(self) -> None:
        """Write frames and checkpoints until the search has ended and its end is on disk."""
        due = time.monotonic() + CHECKPOINT_SECONDS
        with self._changed:
            while not self._done():
                wait = due - time.monotonic()
                if self._snapshot.state in ("compiling", "running"):
                    frame = self._journal.next_frame - self._snapshot.seconds
                    wait = min(wait, max(frame, LEAST_FRAME_GAP))
                self._changed.wait(wait)
                self._sync()
                if time.monotonic() >= due:
                    due = time.monotonic() + CHECKPOINT_SECONDS
                    self._checkpoint()
                    with suppress(OSError):  # tells other machines that a paused run is alive
                        os.utime(self._run.folder / ADDRESS)
                    if self._run.is_deleted():  # nobody could reach it or stop it any more
                        self.leave()

    def leave(self) -> None:
        """End the search, and let `keep` return even if the result cannot be stored."""
        self._leaving = True
        self._solver.send(Stop())
        with self._changed:
            self._changed.notify_all()

    def view(self, wait_past: int | None = None) -> View:
        """The run now. With `wait_past`, wait a little for more events than that."""
        with self._changed:
            if wait_past is not None:
                self._changed.wait_for(
                    lambda: len(self._events) > wait_past or self._snapshot.ended,
                    IDLE_SECONDS if self._snapshot.state == "paused" else UPDATE_SECONDS,
                )
            self._sync()
            state = run_state(self._snapshot, self._events)
            return View(state, self._snapshot, tuple(self._events), self._warnings())

    def obey(self, command: Command) -> list[str]:
        """Returns, with any warnings, when the command has taken effect and is stored."""
        before = len(self._events)
        if not self._final:
            self._solver.send(command)
        elif isinstance(command, Stop):
            self.leave()
        else:
            raise InputError(f"run {self._run.id} has ended")
        deadline = time.monotonic() + EFFECT_SECONDS
        with self._changed:
            self._sync()
            while not has_taken_effect(command, self._snapshot, self._events[before:]):
                if time.monotonic() > deadline and not self._final:
                    return ["the run is busy; it will obey when its present work is done"]
                self._changed.wait(0.01)
                self._sync()
            if not isinstance(command, Appraise):
                self._checkpoint()
            return self._warnings()

    def _done(self) -> bool:
        # A result that the disk has refused exists only here, so the host stays to try again.
        return self._snapshot.ended and (self._leaving or not self._unsaved())

    def _unsaved(self) -> bool:
        return "checkpoint" in self._troubles or "journal" in self._troubles

    def _warnings(self) -> list[str]:
        warnings = list(dict.fromkeys(self._troubles.values()))
        if self._snapshot.ended and not self._done():
            warnings.append(
                f"the run's process keeps the result until there is room; `lextui status "
                f"{self._run.id} --output FILE` writes it elsewhere, and one more `lextui stop "
                f"{self._run.id}` gives it up"
            )
        return warnings

    def _store_events(self) -> None:
        while not (final := self._final):
            if self._solver.wait_for_event(None):
                with self._changed:
                    self._sync()
                time.sleep(0.01)  # so that a burst of events shares one write to the disk
        try:
            self._write_output(final)  # without the lock, as a long list takes seconds
        finally:
            with self._changed:
                self._snapshot = final
                self._checkpoint()
                self._changed.notify_all()

    def _sync(self) -> None:
        """Store what has happened, then publish it. The caller holds the lock."""
        if self._final:
            return
        # The snapshot comes first, so the record in it is among the events that are stored.
        snapshot = self._solver.snapshot()
        events = self._solver.new_events()
        if events and isinstance(events[-1], Finished | Failed):
            snapshot = self._solver.snapshot()
        snapshot = self._shown.hold(snapshot)
        if events and isinstance(ending := events[-1], Finished):
            events[-1] = replace(ending, bound=snapshot.bound)
        events = self._journal.add_events(events)
        self._journal.offer_frame(snapshot)
        self._attempt("journal", self._journal.flush)
        self._store_shown(snapshot)
        news = bool(events) or snapshot.state != self._snapshot.state
        self._events += events
        if snapshot.ended:
            self._final, snapshot = snapshot, replace(snapshot, state=self._snapshot.state)
        self._snapshot = snapshot
        if news:
            self._changed.notify_all()

    def _store_shown(self, snapshot: Snapshot) -> None:
        shown = Shown.of(snapshot, self._shown.maximise)
        if shown != self._shown:
            self._shown = shown
            with suppress(OSError):  # the journal and the checkpoint report a full disk
                write_shown(self._run, shown)

    def _checkpoint(self) -> None:
        with self._changed:
            self._sync()
            if self._snapshot == self._saved and not self._unsaved():
                return
            self._attempt("journal", self._journal.flush)
            self._attempt("checkpoint", self._save)
            self._saved = self._snapshot

    def _save(self) -> None:
        state, record = run_state(self._snapshot, self._events), last_of(RecordFound, self._events)
        snapshot, solver = replace(self._snapshot, prices=()), self._solver
        save(self._run, Saved(state, snapshot, solver.settings, record, solver.checkpoint()))

    def _write_output(self, final: Snapshot) -> None:
        output, problem = self._run.description.output, self._solver.problem
        if output and (result := Result.of(final, self._events)).solution is not None:
            self._attempt("output", lambda: core.formats.write_result(output, problem, result))

    def _attempt(self, what: str, write: Callable[[], object]) -> None:
        """A write that fails is told once, and the search goes on."""
        try:
            write()
        except (OSError, InputError, MemoryError) as error:
            cause = shortage(error) or getattr(error.__cause__ or error, "strerror", None) or error
            if what == "output":
                message = f"cannot write the solution to {self._run.description.output}: {cause}"
            else:
                message = (
                    f"cannot save the run in {self._run.folder}: {cause}; "
                    "the search is not affected, and saving is tried again"
                )
            with self._changed:
                if message not in self._troubles.values():
                    notice = Notice(self._snapshot.seconds, self._snapshot.steps, message)
                    self._events += self._journal.add_events([notice])
                    self._changed.notify_all()
                self._troubles[what] = message
        else:
            self._troubles.pop(what, None)
