"""A run's clock and its events."""

import time
from collections.abc import Iterable
from threading import Condition

from core.messages.events import Event


class Clock:
    """Search time: it stands still while the run compiles or is paused."""

    def __init__(self, seconds: float = 0.0) -> None:
        # One attribute, so that other threads never read half a change.
        self._state: tuple[float, float | None] = (seconds, None)

    @property
    def seconds(self) -> float:
        before, since = self._state
        return before if since is None else before + time.monotonic() - since

    def run(self) -> None:
        self._state = (self.seconds, time.monotonic())

    def halt(self) -> None:
        self._state = (self.seconds, None)


class EventLog:
    """Every event of a run. Adding one never waits for a reader."""

    def __init__(self, earlier: Iterable[Event] = ()) -> None:
        self._events = list(earlier)
        self._changed = Condition()
        self._closed = False

    def add(self, event: Event, *, last: bool = False) -> None:
        with self._changed:
            self._events.append(event)
            self._closed |= last
            self._changed.notify_all()

    def since(self, start: int, timeout: float | None = 0.0) -> list[Event]:
        """The events from index `start`. Waits up to `timeout` for one, unless the run is over."""
        with self._changed:
            self._changed.wait_for(lambda: len(self._events) > start or self._closed, timeout)
            return self._events[start:]
