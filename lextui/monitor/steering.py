"""The keys that act on the run without a dialog."""

import time
from dataclasses import replace
from typing import Any

from core.messages.commands import Pause, Resume, SetThreads
from core.messages.settings import MAX_THREADS
from core.messages.snapshot import Snapshot
from lextui.monitor.run_view import RunView

LAG_SECONDS = 0.5


class Steering:
    def __init__(self, view: RunView) -> None:
        self.view = view
        self._asked: dict[str, Any] = {}
        self._asked_at = 0.0

    def pause(self) -> None:
        paused = self._expected().state == "paused"
        if self.view.send(Resume() if paused else Pause()):
            self._expect(state="running" if paused else "paused")

    def threads(self, more: int) -> None:
        threads = self._expected().threads + more
        if threads < 1:
            self.view.say("One thread is the fewest. Space pauses the search.")
        elif threads > MAX_THREADS:
            self.view.say(f"{MAX_THREADS:,} threads are the most.")
        elif self.view.send(SetThreads(threads), f"Threads: {threads}."):
            self._expect(threads=threads)

    def play(self) -> None:
        if replay := self.view.replay:
            replay.playing = not replay.playing

    def step(self, frames: int) -> None:
        if replay := self.view.replay:
            replay.playing = False
            last = max(min(replay.position + frames, replay.length - 1), 0)
            # The chart and the stretches need the bound of each frame that is passed over.
            for frame in range(replay.position + 1, last):
                replay.seek(frame)
                self.view.pull()
            replay.seek(last)

    def jump(self, share: float) -> None:
        if replay := self.view.replay:
            frames = max(round(abs(share) * replay.length), 1)
            self.step(frames if share > 0 else -frames)

    def _expected(self) -> Snapshot:
        """The snapshot as it will be. A second press may come before the first shows in it."""
        if time.monotonic() - self._asked_at > LAG_SECONDS:
            self._asked = {}
        return replace(self.view.snapshot, **self._asked)

    def _expect(self, **changes: Any) -> None:
        self._asked |= changes
        self._asked_at = time.monotonic()
