"""A run's side of a HiGHS process. Nothing here waits for it longer than a slice."""

import signal
import subprocess
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from queue import Empty, SimpleQueue
from threading import Event

from core.base.processes import start_module, start_thread
from core.highs.messages import Ended, LinearModel

SLICE_SECONDS = 0.04


class HighsProcess:
    """It works only while `answers` is being called."""

    def __init__(self, model: LinearModel) -> None:
        self._outbox, self._inbox = SimpleQueue[object](), SimpleQueue[object]()
        self._process: subprocess.Popen[bytes] | None = None
        self._has_begun, self._is_closed = Event(), False
        self.send(model)
        self._reader = start_thread(self._run, "lextui highs")

    def send(self, message: object) -> None:
        self._outbox.put(message)

    def answers(self) -> list[object]:
        """Renews the lease, and waits up to a slice for the first."""
        if self._process:
            self._process.send_signal(signal.SIGCONT)
        if self._outbox.empty():
            self.send(None)
        answers = []
        with suppress(Empty):
            answers.append(self._inbox.get(timeout=SLICE_SECONDS))
            while True:
                answers.append(self._inbox.get_nowait())
        return answers

    def close(self) -> None:
        self._is_closed = True
        self._has_begun.wait()
        if self._process:
            self._process.kill()
            self._process.wait()
        self.send(None)

    def _run(self) -> None:
        """The process dies with the thread that started it, so this one stays as long."""
        try:
            requests, answers = self._begin()
            with answers:
                start_thread(lambda: self._write(requests), "lextui highs")
                while True:
                    self._inbox.put(answers.recv())
        except Exception as error:
            self.close()
            code = self._process.returncode if self._process else None
            how = f"signal {-code}" if code and code < 0 else f"status {code}"
            self._inbox.put(Ended(str(error) if code is None else f"it ended with {how}"))

    def _begin(self) -> tuple[Connection, Connection]:
        try:
            (stdin, requests), (answers, stdout) = Pipe(duplex=False), Pipe(duplex=False)
            with stdin, stdout:
                ends = {"stdin": stdin.fileno(), "stdout": stdout.fileno()}
                self._process = start_module("core.highs.child", stays=True, **ends)
            return requests, answers
        finally:
            self._has_begun.set()

    def _write(self, requests: Connection) -> None:
        # The user's program may have made it fatal to write to a process that is gone.
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGPIPE])
        with suppress(OSError), requests:
            while not self._is_closed:
                requests.send(self._outbox.get())
