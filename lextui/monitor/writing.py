"""Writes solutions beside the screen, since a long list takes seconds."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from pathlib import Path

import core
from core import Problem, Result
from lextui.monitor.lines import Span

# A write that fails within this time is refused in the dialog, where the name can be mended.
PATIENCE_SECONDS = 0.3


class Writer:
    """`written` is the file that was last written whole."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._thread = problem, ThreadPoolExecutor(1)
        self._pending: deque[tuple[Future[None], Path, str]] = deque()
        self.written: Path | None = None

    @property
    def under_way(self) -> str:
        return f"Writing {self._pending[0][2]}…" if self._pending else ""

    def begin(self, path: Path, result: Result, what: str) -> None:
        write = self._thread.submit(core.formats.write_result, path, self._problem, result)
        if wait([write], PATIENCE_SECONDS).done:
            write.result()
        self._pending.append((write, path, f"{what} to {path}"))

    def news(self, *, waiting: bool = False) -> Iterator[Span]:
        """How each write has ended, since the last call."""
        while self._pending and (waiting or self._pending[0][0].done()):
            write, path, words = self._pending.popleft()
            if error := write.exception():
                yield str(error) or f"cannot write {words}: {error!r}", "error"
            else:
                self.written = path
                yield f"Wrote {words}", "record"
