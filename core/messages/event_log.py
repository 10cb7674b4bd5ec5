"""A run's clock and its events."""

import time
from collections.abc import Iterable
from threading import Condition, RLock

from core.messages.events import Event

CLOCK_READING_SECONDS = 0.1
_SUSPENDED_SECONDS = 4 * CLOCK_READING_SECONDS


class Clock:
    """Search time: it stands still while the run loads cached kernels, is paused or suspended.

    No handler sees SIGSTOP, so a running clock must be read every `CLOCK_READING_SECONDS`. A much
    longer gap in which the process did not compute either was a suspension.
    """

    def __init__(self, seconds: float = 0.0) -> None:
        self._seconds = seconds
        self._last_reading: tuple[float, float] | None = None
        self._passed = self._computed = 0.0  # in all the gaps that counted in full
        self._lock = RLock()

    @property
    def seconds(self) -> float:
        with self._lock:
            if last := self._last_reading:
                self._last_reading = now = time.monotonic(), time.process_time()
                self._seconds += self._time_awake(now[0] - last[0], now[1] - last[1])
            return self._seconds

    def _time_awake(self, passed: float, computed: float) -> float:
        # Processor time is summed over threads, so many of them would hide a suspension.
        busy_cores = max(self._computed / self._passed, 1.0) if self._passed else 1.0
        if passed - computed / busy_cores > _SUSPENDED_SECONDS:
            return computed / busy_cores
        self._passed += passed
        self._computed += computed
        return passed

    def run(self) -> None:
        with self._lock:
            self._last_reading = self._last_reading or (time.monotonic(), time.process_time())

    def add(self, seconds: float) -> None:
        with self._lock:
            self._seconds += seconds

    def halt(self) -> None:
        with self._lock:
            self._seconds, self._last_reading = self.seconds, None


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
