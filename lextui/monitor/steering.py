"""The keys that act on the run without a dialog."""

import time
from dataclasses import replace
from typing import Any

from core.messages.commands import Pause, Resume, SetThreads, Stop
from core.messages.settings import MAX_THREADS
from core.messages.snapshot import Snapshot
from lextui.monitor.dialogs.base import DialogApp
from lextui.monitor.run_view import RunView

LAG_SECONDS = 0.5


class SteeringApp(DialogApp[str]):
    def __init__(self, view: RunView) -> None:
        super().__init__()
        self.view = view
        self._asked: dict[str, Any] = {}
        self._asked_at = 0.0

    def action_pause(self) -> None:
        paused = self._expected().state == "paused"
        if self.view.send(Resume() if paused else Pause()):
            self._expect(state="running" if paused else "paused")

    def action_threads(self, more: int) -> None:
        threads = self._expected().threads + more
        if threads < 1:
            self.view.say("One thread is the fewest. Space pauses the search.")
        elif threads > MAX_THREADS:
            self.view.say(f"{MAX_THREADS:,} threads are the most.")
        elif self.view.send(SetThreads(threads), f"Threads: {threads}."):
            self._expect(threads=threads)

    def action_stop(self) -> None:
        self.view.send(Stop())

    def action_resume(self) -> None:
        self.view.resume()

    def action_play(self) -> None:
        if replay := self.view.replay:
            replay.playing = not replay.playing

    def action_step(self, frames: int) -> None:
        if replay := self.view.replay:
            replay.playing = False
            last = max(min(replay.position + frames, replay.length - 1), 0)
            # The chart and the stretches need the bound of each frame that is passed over.
            for frame in range(replay.position + 1, last):
                replay.seek(frame)
                self.view.pull()
            replay.seek(last)

    def action_jump(self, share: float) -> None:
        if replay := self.view.replay:
            frames = max(round(abs(share) * replay.length), 1)
            self.action_step(frames if share > 0 else -frames)

    def _expected(self) -> Snapshot:
        """The snapshot as it will be. A second press may come before the first shows in it."""
        if time.monotonic() - self._asked_at > LAG_SECONDS:
            self._asked = {}
        return replace(self.view.snapshot, **self._asked)

    def _expect(self, **changes: Any) -> None:
        self._asked |= changes
        self._asked_at = time.monotonic()
