"""What `solve` shows while it waits: nothing, the log, or one line that is written over."""

import shutil
import sys
from collections.abc import Iterable
from io import TextIOBase
from typing import TextIO

from core.base.errors import InputError
from core.messages.events import Event, Notice
from core.messages.log import Log, progress_words
from core.messages.snapshot import Snapshot
from core.messages.text import PROOFS, duration, expected_words, figure, printable, rounded
from core.solver import Solver

_REFRESH_SECONDS = 0.2
_NOTEBOOK_WIDTH = 160


class Display:
    """Shows nothing."""

    def follow(self, solver: Solver, notes: Iterable[str]) -> None:
        """Returns when the search has ended."""
        news: list[Event] = [Notice(0, 0, note) for note in notes]
        try:
            while True:
                has_ended = solver.wait(0 if news else _REFRESH_SECONDS)
                self.show(solver, news)
                if has_ended:
                    return
                news = []
        finally:
            self.close()

    def show(self, solver: Solver, notes: list[Event]) -> None:
        pass

    def close(self) -> None:
        pass


class LogDisplay(Display):
    def __init__(self, stream: TextIO | TextIOBase) -> None:
        self._stream, self._log = stream, Log()

    def show(self, solver: Solver, notes: list[Event]) -> None:
        for line in self._log.lines(solver.snapshot(), notes + solver.new_events()):
            print(line, file=self._stream, flush=True)


class LineDisplay(Display):
    """Uses only carriage returns, which notebooks understand too."""

    def __init__(self, stream: TextIO) -> None:
        self._stream, self._length = stream, 0

    def show(self, solver: Solver, notes: list[Event]) -> None:
        for event in notes + solver.new_events():
            if isinstance(event, Notice):
                self._write_over(f"note: {printable(event.message)}")
                self.close()
        is_terminal = self._stream.isatty()
        width = shutil.get_terminal_size().columns - 1 if is_terminal else _NOTEBOOK_WIDTH
        self._write_over(_line(solver.snapshot())[:width])

    def close(self) -> None:
        if self._length:
            print(file=self._stream, flush=True)
        self._length = 0

    def _write_over(self, line: str) -> None:
        print(f"\r{line.ljust(self._length)}", end="", file=self._stream, flush=True)
        self._length = len(line)


def _line(snapshot: Snapshot) -> str:
    state = snapshot.status if snapshot.ended else snapshot.state
    state += f" ({PROOFS[snapshot.proof]})" if snapshot.proof else ""
    record = f"record {figure(rounded(snapshot.objective, snapshot.mixed))}"
    line = f"{duration(snapshot.seconds)} {state}: {record}, {progress_words(snapshot)}"
    return f"{line}; {expected_words(snapshot.expected)}" if snapshot.expected else line


def console() -> TextIO:
    return sys.stdout if "ipykernel" in sys.modules else sys.stderr  # Notebooks paint that red.


def display_for(progress: bool | str | TextIOBase | None) -> Display:
    """A file or a pipe cannot be written over, so there the line becomes the log."""
    if isinstance(progress, TextIOBase):
        return LogDisplay(progress)
    if progress not in (None, False, True, "line", "log"):
        raise InputError(f'progress must be True, False, "line" or "log", not {progress!r}')
    if not progress or (stream := console()) is None:
        return Display()
    if progress != "log" and ("ipykernel" in sys.modules or stream.isatty()):
        return LineDisplay(stream)
    return LogDisplay(stream)
