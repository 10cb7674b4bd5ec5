"""Textual's input and output on Unix, made safe for terminals that stall or vanish.

The stock class blocks the event loop when its short write queue fills, and spins at the end of
input (Textualize/textual PR 6690).
"""

import codecs
import os
import select
import threading
import time
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, Protocol, cast

from textual._xterm_parser import XTermParser
from textual.app import App
from textual.drivers.linux_driver import LinuxDriver

from lextui.monitor.escapes import shorten


class TerminalLink(Protocol):
    """The state of the line to the terminal, which the app keeps."""

    ascii_only: bool
    hung_up: bool
    bytes_queued: int
    bytes_sent: int

    def hang_up(self) -> None: ...

    def show_title(self, shown: bool) -> None: ...


class HangupSafeIO(LinuxDriver):
    def __init__(self, app: App[Any], **options: Any) -> None:
        super().__init__(app, **options)
        self._link = cast(TerminalLink, app)
        self._output = 2 if os.isatty(2) else 1
        self._pending: SimpleQueue[bytes | None] = SimpleQueue()
        self._sender = threading.Thread(target=self._send, name="lextui-output", daemon=True)
        self._sender.start()

    def write(self, data: str) -> None:
        encoded = shorten(data).encode("ascii" if self._link.ascii_only else "utf-8", "replace")
        self._link.bytes_queued += len(encoded)
        self._pending.put(encoded)

    def close(self) -> None:
        super().close()
        self._pending.put(None)
        self._drain()

    def _drain(self) -> None:
        """Let a slow link take the last bytes, which restore the terminal, but not a dead one."""
        link, grace = self._link, time.monotonic() + 0.5
        while self._sender.is_alive() and link.bytes_sent < link.bytes_queued:
            if link.hung_up and time.monotonic() > grace:
                return
            time.sleep(0.005)

    def _get_terminal_size(self) -> tuple[int, int]:
        """COLUMNS and LINES do not follow a resize, so they count only if the size is unknown."""
        with suppress(OSError):
            if all(size := os.get_terminal_size(self._output)):
                return size.columns, size.lines
        return super()._get_terminal_size()

    def _is_in_foreground(self) -> bool:
        try:
            return os.tcgetpgrp(self.fileno) == os.getpgrp()
        except OSError:  # not the controlling terminal, so no shell can claim it
            return True

    def _send(self) -> None:
        # Not through sys.stderr: a thread stuck holding its lock would hang Python's exit.
        try:
            while (data := self._pending.get()) is not None:
                while data:
                    select.select([], [self._output], [])
                    with suppress(BlockingIOError):
                        sent = os.write(self._output, data)
                        self._link.bytes_sent += sent
                        data = data[sent:]
        except OSError:
            self._link.hang_up()

    def run_input_thread(self) -> None:
        parser = XTermParser()
        decode = codecs.getincrementaldecoder("utf-8")("replace").decode
        while not self.exit_event.is_set():
            text = ""
            if select.select([self.fileno], [], [], 0.1)[0]:
                if not self._is_in_foreground():  # the keys are the shell's
                    self.exit_event.wait(0.1)
                    continue
                try:
                    data = os.read(self.fileno, 4096)
                except OSError:
                    data = b""
                if not data:
                    self._link.hang_up()
                    return
                text = decode(data)
            for message in (*(parser.feed(text) if text else ()), *parser.tick()):
                self.process_message(message)
