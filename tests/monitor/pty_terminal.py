"""A program in a real pseudo-terminal, read through a terminal emulator."""

import fcntl
import os
import select
import struct
import subprocess
import termios
import time
from pathlib import Path

import pyte

ROOT = Path(__file__).resolve().parents[2]
ENTER_SCREEN, LEAVE_SCREEN = b"\x1b[?1049h", b"\x1b[?1049l"
_TERMINAL_SETTINGS = ("LC_", "LANG", "COLORTERM", "NO_COLOR", "COLUMNS", "LINES", "PYTHONUTF8")


class Terminal:
    def __init__(self, command, size=(80, 24), controlling=True, **settings):
        self.master, slave = os.openpty()
        self._device = os.ttyname(slave)
        env = {key: os.environ[key] for key in os.environ if not key.startswith(_TERMINAL_SETTINGS)}
        self.screen = pyte.Screen(*size)
        self.resize(*size)
        self._stream = pyte.ByteStream(self.screen)
        self.received = b""
        self.process = subprocess.Popen(
            command,
            stdin=slave,
            stdout=slave,
            stderr=slave,
            cwd=ROOT,
            env=env | {"TERM": "xterm-256color", "LANG": "C.UTF-8"} | settings,
            start_new_session=True,
            preexec_fn=(lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0)) if controlling else None,
        )
        os.close(slave)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.hang_up()

    @property
    def text(self):
        return "\n".join(self.screen.display)

    def read(self, seconds):
        """Take output for a while, and return the number of bytes."""
        before, deadline = len(self.received), time.monotonic() + seconds
        while (left := deadline - time.monotonic()) > 0:
            if select.select([self.master], [], [], left)[0]:
                try:
                    data = os.read(self.master, 65536)
                except OSError:  # the program has left
                    break
                self.received += data
                # The emulator has one screen only, so clear it where a terminal would switch.
                self._stream.feed(data.replace(ENTER_SCREEN, b"\x1b[2J"))
        return len(self.received) - before

    def wait_for(self, condition, what, patience=90):
        deadline = time.monotonic() + patience
        while not condition():
            assert time.monotonic() < deadline, f"{what!r} never showed:\n{self.text}"
            self.read(0.03)

    def until(self, words, patience=90):
        self.wait_for(lambda: words in self.text, words, patience)
        return self.text

    def resize(self, columns, lines):
        self.screen.resize(lines, columns)
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", lines, columns, 0, 0))

    def broadcast(self, message):
        """Write over the program's screen, as `wall` does."""
        device = os.open(self._device, os.O_WRONLY | os.O_NOCTTY)
        os.write(device, message.encode())
        os.close(device)

    def type(self, keys):
        os.write(self.master, keys if isinstance(keys, bytes) else keys.encode())

    def hang_up(self):
        if self.master is not None:
            os.close(self.master)
            self.master = None
