"""Textual's input and output on Unix, made safe for terminals that stall or vanish.

The stock class blocks the event loop when its short write queue fills, and spins at the end of
input (Textualize/textual PR 6690).
"""

import codecs
import os
import select
import threading
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, Protocol, cast

from textual._xterm_parser import XTermParser
from textual.app import App
from textual.drivers.linux_driver import LinuxDriver

from lextui.monitor.escapes import shorten


class Link(Protocol):
    """The state of the line to the terminal, which the app keeps."""

    ascii_only: bool
    hung_up: bool
    bytes_queued: int
    bytes_sent: int

    def hang_up(self) -> None: ...


class HangupSafeIO(LinuxDriver):
    def __init__(self, app: App[Any], **options: Any) -> None:
        super().__init__(app, **options)
        self._link = cast(Link, app)
        self._output = 2 if os.isatty(2) else 1
        self._pending: SimpleQueue[bytes | None] = SimpleQueue()
        self._sender = threading.Thread(target=self._send, name="lextui-output", daemon=True)
        self._sender.start()

    def write(self, data: str) -> None:
        encoded = shorten(data).encode("ascii" if self._link.ascii_only else "utf-8", "replace")
        self._link.bytes_queued += len(encoded)
        self._pending.put(encoded)

    def close(self) -> None:
        """Let a slow link take the last bytes, which restore the terminal, but not a dead one."""
        super().close()
        self._pending.put(None)
        self._sender.join(0.5)
        while self._sender.is_alive() and not self._link.hung_up:
            self._sender.join(0.1)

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
