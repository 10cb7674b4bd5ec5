"""A past run as a Source that can be stepped through."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, Self

from core.base.errors import InputError
from core.messages.commands import Command
from core.messages.events import (
    Event,
    Failed,
    Finished,
    LimitChanged,
    Listed,
    OrderChanged,
    OrderRulesChanged,
    Paused,
    RecordFound,
    Resumed,
    StrategyChanged,
    ThreadsChanged,
)
from core.messages.lists import with_list
from core.messages.snapshot import STEERING, Snapshot
from lextui.limits import limit_field
from lextui.runs.doubt import provenance_of
from lextui.runs.journal import read_frames
from lextui.runs.store import Run
from lextui.runs.view import View

FRAMES_PER_SECOND = 5


class Replay:
    """Has a frame for each stored snapshot and for each event, and ends on the run's last state."""

    def __init__(
        self,
        view: View,
        stored_frames: Sequence[Snapshot],
        first: Snapshot,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._events = view.events
        self._frames = _frames(view, stored_frames, first)
        self._clock = clock
        self._playing_since: float | None = None
        self._delivered = 0
        self.position = 0
        self.length = len(self._frames)
        self.epoch = 0
        self.doubt: str | None = None
        self.playing = True

    @classmethod
    def of(cls, run: Run, view: View) -> Self:
        settings = run.first_settings()
        order = settings.order
        first = Snapshot(
            "running",
            strategy=settings.strategy,
            order=order if isinstance(order, str) else order.label or order.base,
            threads=settings.threads or view.snapshot.threads,
            mixed=view.snapshot.mixed,
            own_variables=view.snapshot.own_variables,
            best=settings.best,
        )
        replay = cls(view, read_frames(run.folder), first)
        replay.doubt = provenance_of(run).doubt
        return replay

    @property
    def replay(self) -> Self:
        """The controls, whose presence tells the monitor that this is a recording."""
        return self

    @property
    def playing(self) -> bool:
        return self._playing_since is not None

    @playing.setter
    def playing(self, playing: bool) -> None:
        if playing and self.position == self.length - 1:
            self.seek(0)
        self._playing_since = self._clock() if playing else None

    def seek(self, frame: int) -> None:
        frame = min(max(frame, 0), self.length - 1)
        if frame < self.position:
            self.epoch += 1
            self._delivered = 0
        self.position = frame

    def snapshot(self) -> Snapshot:
        if self._playing_since is not None:
            frames = int((self._clock() - self._playing_since) * FRAMES_PER_SECOND)
            self._playing_since += frames / FRAMES_PER_SECOND
            self.seek(self.position + frames)
            if self.position == self.length - 1:
                self._playing_since = None
        return self._frames[self.position][0]

    def new_events(self) -> list[Event]:
        first, self._delivered = self._delivered, self._frames[self.position][1]
        return list(self._events[first : self._delivered])

    def send(self, command: Command) -> None:
        raise InputError("a replay cannot be steered")


def _frames(view: View, stored: Sequence[Snapshot], now: Snapshot) -> list[tuple[Snapshot, int]]:
    """Each frame's snapshot, with the number of events up to it."""
    waiting = [frame for frame in reversed(stored) if frame.seconds <= view.snapshot.seconds]
    frames: list[tuple[Snapshot, int]] = []
    count = 0
    has_ending = bool(view.events) and isinstance(view.events[-1], Finished | Failed)
    for event in view.events[: len(view.events) - has_ending]:
        while waiting and waiting[-1].seconds < event.seconds:
            now = waiting.pop().with_record(now.objective)
            frames.append((now, count))
        # A search lists up to thousands at one step, and they share a frame.
        goes_on = count and isinstance(event, Listed) and isinstance(view.events[count - 1], Listed)
        if goes_on and now.steps == event.step:
            frames.pop()
        now, count = _after(event, now), count + 1
        frames.append((now, count))
    frames += [(frame.with_record(now.objective), count) for frame in reversed(waiting)]
    return [*frames, (view.snapshot, len(view.events))]


def _after(event: Event, before: Snapshot) -> Snapshot:
    now = replace(before, seconds=event.seconds, steps=event.step)
    match event:
        case RecordFound():
            return now.with_record(event.objective)
        case Listed(proved=True):
            return with_list(now, [event])
        case OrderChanged() | StrategyChanged() | ThreadsChanged() | OrderRulesChanged():
            return replace(now, **{key: to for key, to in vars(event).items() if key in STEERING})
        case LimitChanged():
            limit: dict[str, Any] = {limit_field(event.name): event.value}
            return replace(now, **limit)
        case Paused() | Resumed():
            return replace(now, state="paused" if isinstance(event, Paused) else "running")
    return now
