"""The processes of `--cluster local`.

Dask's LocalCluster would run a script's top level again in every worker, and its processes can
outlive a coordinator that is killed. These end when their standard input does.
"""

import os
import subprocess
import sys
from contextlib import suppress
from threading import Lock


class LocalNodes:
    def __init__(self) -> None:
        self.scheduler: subprocess.Popen[bytes] | None = None
        self.workers: list[subprocess.Popen[bytes]] = []
        self._address = b""
        self._lock = Lock()

    def alive(self) -> int:
        return sum(worker.poll() is None for worker in self.workers)

    def grow(self, workers: int) -> None:
        """To that many one-thread workers. They load while the scheduler does."""
        with self._lock:
            self.scheduler = self.scheduler or _start("scheduler")
            for _ in range(workers - self.alive()):
                self.workers.append(_start("worker"))
                self._introduce(self.workers[-1])

    def address(self) -> str:
        """Waits for the scheduler to listen."""
        assert self.scheduler and self.scheduler.stdout
        if not self._address:
            line = self.scheduler.stdout.readline()
            if not line:
                raise ConnectionError("the local Dask scheduler did not start")
            with self._lock:
                self._address = line
                for worker in self.workers:
                    self._introduce(worker)
        return self._address.decode().strip()

    def close(self) -> None:
        with self._lock:
            nodes = list(filter(None, (*self.workers, self.scheduler)))
            for node in nodes:
                node.kill()  # They hold nothing that the coordinator lacks.
            for node in nodes:
                node.wait()
                for pipe in filter(None, (node.stdin, node.stdout)):
                    pipe.close()

    def _introduce(self, worker: subprocess.Popen[bytes]) -> None:
        assert worker.stdin
        with suppress(OSError, ValueError):  # It has died, which `alive` tells.
            worker.stdin.write(self._address)


def _start(role: str) -> subprocess.Popen[bytes]:
    # With this process's path a node finds this very lextui, and the modules of a user's functions.
    path = os.pathsep.join(map(os.path.abspath, sys.path))
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "core.cluster.node", role],
        bufsize=0,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE if role == "scheduler" else subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"},
        start_new_session=True,  # Ctrl+C is for the coordinator, which first collects their work.
    )
