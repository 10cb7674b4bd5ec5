"""The plain log: what the monitor would show, as lines on standard error."""

import time

from core.messages import events
from core.messages.snapshot import Snapshot
from lextui.cli.report import figure, gap
from lextui.cli.streams import note, say
from lextui.source import Source
from lextui.text import count, duration, printable

_QUIET_SECONDS = 5.0
# Progress lines thin out with age, so that a week's log stays short.
_QUIET_SHARE = 0.1
# Loading kernels from the cache is the same state as compiling them, and not worth a line.
_COMPILING_PATIENCE = 2.0


class Log:
    """Each call of `catch_up` writes what has happened since the last."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._last_line = 0.0
        self._headed = False
        self._mention_compiling: float | None = time.monotonic() + _COMPILING_PATIENCE

    def catch_up(self) -> Snapshot:
        # The snapshot comes first: if it has ended, the events that follow are all there are.
        snapshot = self._source.snapshot()
        for event in self._source.new_events():
            self._write_event(event)
        if snapshot.state == "compiling":
            self._write_compiling()
        elif snapshot.state == "running" and self._quiet_too_long(snapshot.seconds):
            self._write(snapshot.seconds, snapshot.steps, snapshot.objective, _progress(snapshot))
        return snapshot

    def _quiet_too_long(self, seconds: float) -> bool:
        return seconds - self._last_line >= max(_QUIET_SECONDS, _QUIET_SHARE * seconds)

    def _write_compiling(self) -> None:
        if self._mention_compiling is not None and time.monotonic() > self._mention_compiling:
            self._mention_compiling = None
            say("COMPILING the kernels; later runs load them from the cache")

    def _write_event(self, event: events.Event) -> None:
        if isinstance(event, events.Notice):
            note(event.message)
        else:
            self._write(event.seconds, event.step, getattr(event, "objective", None), _words(event))

    def _write(self, seconds: float, steps: int, record: float | None, words: str) -> None:
        if not self._headed:
            self._headed = True
            say(_line("time", "step", "record", "event"))
        self._last_line = seconds
        say(_line(duration(seconds), count(steps), "" if record is None else figure(record), words))


def _line(moment: str, step: str, record: str, words: str) -> str:
    return f"{moment:>9} {step:>7} {record:>12}  {printable(words)}"


def _progress(snapshot: Snapshot) -> str:
    words = f"bound {figure(snapshot.bound)}, gap {gap(snapshot.objective, snapshot.bound)}"
    if snapshot.orders:
        words += f", reviewed {max(order.reviewed for order in snapshot.orders):.1%}"
    return words


def _words(event: events.Event) -> str:
    match event:
        case events.RecordFound():
            return f"found by {event.strategy}, order {event.order}"
        case events.OrderChanged():
            return f"order {event.order}" + (" (by rule)" if event.automatic else "")
        case events.StrategyChanged():
            return f"strategy {event.strategy}"
        case events.ThreadsChanged():
            return f"threads {event.threads}"
        case events.Finished(reason="proved"):
            return event.status.upper()
        case events.Finished():
            return "STOPPED" + ("" if event.reason == "stopped" else f": {event.reason}")
        case events.Failed():
            return f"FAILED: {event.message}"
    return type(event).__name__.upper()
