"""A run's history on disk: its events, and snapshots ("frames") to replay.

Records and a person's commands are all kept. What comes at a steady rate (frames, and changes of
order made by a rule) is kept ever more sparsely, so the files grow with the logarithm of the time.
"""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from core.messages.events import Event, Finished, OrderChanged, StrategyChanged
from core.messages.snapshot import Snapshot
from core.messages.wire import from_json, to_json
from lextui.runs.sealed import OWNER_ONLY, DamagedError, seal, unseal

EVENTS = "events.jsonl"
FRAMES = "frames.jsonl"
LEAST_FRAME_GAP = 0.25
GAP_SHARE = 0.01  # of the search time so far
# Larger frames are kept whole more rarely in proportion, so a large problem needs no more disk.
# Those in between have only the figures.
FRAME_BYTES = 3000


class Journal:
    """The writing end. What a full disk refuses is held back, and written by a later `flush`."""

    def __init__(self, folder: Path) -> None:
        self._events = _AppendOnlyFile(folder / EVENTS, durable=True)
        self._frames = _AppendOnlyFile(folder / FRAMES, durable=False)
        self._next_automatic_change = 0.0
        self._next_whole_frame = 0.0
        self._has_switched = False
        self.next_frame = 0.0

    def add_events(self, events: Iterable[Event]) -> list[Event]:
        """Returns those that are kept."""
        kept = []
        for event in events:
            if isinstance(event, OrderChanged) and event.automatic:
                if event.seconds < self._next_automatic_change:
                    continue
                self._next_automatic_change = event.seconds * (1 + GAP_SHARE)
            elif isinstance(event, OrderChanged | StrategyChanged | Finished):
                self._has_switched = True
            self._events.add(seal(to_json(event)))
            kept.append(event)
        return kept

    def offer_frame(self, snapshot: Snapshot) -> None:
        """A switch always gets a frame, so that each stretch has its figures at both ends."""
        is_due = snapshot.state == "running" and snapshot.seconds >= self.next_frame
        if not (is_due or self._has_switched):
            return
        is_whole = snapshot.seconds >= self._next_whole_frame
        forecast = snapshot.forecast and replace(snapshot.forecast, bound_path=())
        frame = replace(snapshot, state="running", forecast=forecast, prices=(), unsuitable=())
        line = seal(to_json(frame if is_whole else replace(frame, workers=(), orders=())))
        self._frames.add(line)
        gap = max(LEAST_FRAME_GAP, snapshot.seconds * GAP_SHARE)
        self.next_frame, self._has_switched = snapshot.seconds + gap, False
        if is_whole and len(line) > FRAME_BYTES:
            self._next_whole_frame = snapshot.seconds + gap * len(line) / FRAME_BYTES

    def flush(self) -> None:
        """When this returns, the events are on the disk itself. Raises OSError otherwise."""
        self._events.flush()
        self._frames.flush()


class _AppendOnlyFile:
    def __init__(self, path: Path, *, durable: bool) -> None:
        self._path = path
        self._durable = durable
        self._waiting = bytearray()
        self._length: int | None = None

    def add(self, line: bytes) -> None:
        self._waiting += line

    def flush(self) -> None:
        if not self._waiting:
            return
        descriptor = os.open(self._path, os.O_RDWR | os.O_CREAT, OWNER_ONLY)
        with open(descriptor, "r+b") as file:
            if self._length is None:
                self._length = file.read().rfind(b"\n") + 1
            # Writing from the last whole line on covers what a kill or a full disk left half done.
            file.seek(self._length)
            file.write(self._waiting)
            file.truncate()
            if self._durable:
                os.fsync(descriptor)
        self._length += len(self._waiting)
        self._waiting.clear()


def read_events(folder: Path) -> tuple[list[Event], int]:
    """The events, and the number of damaged lines. A run that was resumed has several endings."""
    entries, damaged = _read(folder / EVENTS)
    return [entry for entry in entries if isinstance(entry, Event)], damaged


def read_frames(folder: Path) -> list[Snapshot]:
    frames: list[Snapshot] = []
    for frame in _read(folder / FRAMES)[0]:
        if isinstance(frame, Snapshot):
            if frames and not frame.workers:
                frame = replace(frame, workers=frames[-1].workers, orders=frames[-1].orders)
            if not frame.reviewed:  # as in version 1, which had it only for each order
                shares = (order.reviewed for order in frame.orders)
                frame = replace(frame, reviewed=max(shares, default=0.0))
            # The clock of a killed run may have gone back to its checkpoint.
            while frames and frames[-1].seconds >= frame.seconds:
                frames.pop()
            frames.append(frame)
    return frames


def _read(path: Path) -> tuple[list[object], int]:
    entries: list[object] = []
    damaged = 0
    try:
        with path.open("rb") as file:
            for line in file:
                # A last line without its end was being written, so nobody has been shown it.
                if line.endswith(b"\n"):
                    try:
                        entries.append(from_json(unseal(line, path)))
                    except DamagedError:
                        damaged += 1
    except FileNotFoundError:
        pass
    except OSError as error:
        raise DamagedError(f"{path} cannot be read: {error.strerror}") from error
    return entries, damaged
