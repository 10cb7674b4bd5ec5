"""lextui in a real pseudo-terminal of 80 x 24, and the runs that it leaves behind."""

import os
import pty
import re
import select
import subprocess
import termios
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from benchmarks.processes import SLACK_SECONDS, environment, module_command
from benchmarks.product import lextui
from benchmarks.suite import ROOT, Bench, CaseError

_ROWS, _COLUMNS = 24, 80


class Terminal:
    """Times count from just before the process was started."""

    def __init__(self, bench: Bench, arguments: tuple[object, ...], extra: dict[str, str]) -> None:
        import pyte

        self._screen = pyte.Screen(_COLUMNS, _ROWS)
        self._stream = pyte.ByteStream(self._screen)
        self._master, slave = pty.openpty()
        termios.tcsetwinsize(slave, (_ROWS, _COLUMNS))
        # Full colour and Unicode give the longest output.
        settings = {"TERM": "xterm-256color", "COLORTERM": "truecolor", "LC_ALL": "C.UTF-8"}
        unset = ("NO_COLOR", "COLUMNS", "LINES")
        inherited = {name: text for name, text in environment(bench).items() if name not in unset}
        self._began = self._last_output = time.perf_counter()
        self.process = subprocess.Popen(
            module_command("lextui", *arguments),
            stdin=slave,
            stdout=slave,
            stderr=slave,
            cwd=ROOT,
            env=inherited | settings | extra,
            start_new_session=True,
        )
        os.close(slave)

    @property
    def text(self) -> str:
        return "\n".join(self._screen.display)

    def wait_for(self, pattern: str) -> float:
        """The time at which the screen matched `pattern`."""
        deadline = time.perf_counter() + SLACK_SECONDS
        while not re.search(pattern, self.text):
            if time.perf_counter() > deadline:
                raise CaseError(f"the screen never showed {pattern}")
            self._stream.feed(self._read(1.0))
        return self._last_output - self._began

    def drain(self, seconds: float) -> int:
        """Count the bytes of this long. They are not drawn, which would take from the search."""
        deadline, total = time.perf_counter() + seconds, 0
        while (left := deadline - time.perf_counter()) > 0:
            total += len(self._read(left))
        return total

    def press(self, keys: str) -> None:
        os.write(self._master, keys.encode())

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        os.close(self._master)

    def _read(self, timeout: float) -> bytes:
        if not select.select([self._master], [], [], timeout)[0]:
            return b""
        with suppress(OSError):
            if data := os.read(self._master, 1 << 16):
                self._last_output = time.perf_counter()
                return data
        raise CaseError(f"the monitor left: {' '.join(self.text.split())[-200:]}")


@contextmanager
def terminal(bench: Bench, *arguments: object, **extra: str) -> Iterator[Terminal]:
    """`extra` is added to the environment."""
    opened = Terminal(bench, arguments, extra)
    try:
        yield opened
    finally:
        opened.close()


@contextmanager
def runs_cleared(bench: Bench) -> Iterator[None]:
    """A run outlives its monitor, and would take the cores from the next case."""
    try:
        yield
    finally:
        for run in lextui(bench, "list", "--json").json():
            if run["state"] in ("running", "paused"):
                lextui(bench, "stop", run["id"])
            lextui(bench, "remove", run["id"])
