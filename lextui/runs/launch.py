"""Starts a host process. Light to import, so that the host can load beside its parent."""

import json
import socket
import subprocess
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from core.base.errors import InputError
from core.base.processes import start_module


def can_host() -> bool:
    return hasattr(socket, "AF_UNIX")


class Launch:
    """A host that waits to be given its run. If it is given none, it leaves with the `with`."""

    def __init__(self) -> None:
        if not can_host():
            raise InputError("a run in the background needs Unix sockets; use `lextui solve`")
        # Holding on to the terminal would keep `ssh` and `$(...)` waiting for the whole run.
        self._process = start_module("lextui.runs", stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._folder: Path | None = None

    def give(self, folder: Path, **options: Any) -> None:
        """Hand over the run in `folder`, without waiting. `options` replace the stored ones."""
        assert self._process.stdin
        self._folder = folder
        line = json.dumps({"folder": str(folder), "options": options}) + "\n"
        with suppress(BrokenPipeError), self._process.stdin:  # `wait` reports a dead host
            self._process.stdin.write(line.encode())

    def wait(self) -> list[str]:
        """Wait until the search has begun. Returns notes for the user, or raises InputError."""
        assert self._process.stdout
        with self._process.stdout:
            line = self._process.stdout.readline()
        threading.Thread(target=self._process.wait, daemon=True).start()  # leaves no zombie
        try:
            answer = json.loads(line)
        except ValueError:
            answer = {"error": f"the run's process died as it began; see {self._folder}/host.log"}
        if "error" in answer:
            raise InputError(answer["error"])
        return list(answer["notes"])

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._folder is None:
            self._process.kill()
            self._process.communicate()
