"""The processes of `--cluster local`.

Dask's LocalCluster would run a script's top level again in every worker, and its processes can
outlive a coordinator that is killed. These end when their standard input does.

Whoever can talk to a Dask process can run code in it. So these accept only a TLS key that is made
for the run, and reaches them through that same pipe.
"""

import json
import subprocess
from contextlib import suppress
from functools import cached_property
from threading import Lock
from typing import Any

from core.base.processes import start_module


class LocalNodes:
    def __init__(self) -> None:
        self.scheduler: subprocess.Popen[bytes] | None = None
        self.workers: list[subprocess.Popen[bytes]] = []
        self._address = ""
        self._lock = Lock()

    @cached_property
    def security(self) -> Any:
        from distributed import Security

        return Security.temporary()

    def alive(self) -> int:
        return sum(worker.poll() is None for worker in self.workers)

    def grow(self, workers: int) -> None:
        """To that many one-thread workers. They load while the scheduler does."""
        with self._lock:
            self.scheduler = self.scheduler or _start("scheduler")
            for _ in range(workers - self.alive()):
                self.workers.append(_start("worker"))
                if self._address:
                    self._introduce(self.workers[-1])

    def address(self) -> str:
        """Waits for the scheduler to listen."""
        assert self.scheduler and self.scheduler.stdout
        if not self._address:
            self._introduce(self.scheduler)
            line = self.scheduler.stdout.readline().decode().strip()
            if not line:
                raise ConnectionError("the local Dask scheduler did not start")
            with self._lock:
                self._address = line
                for worker in self.workers:
                    self._introduce(worker)
        return self._address

    def close(self) -> None:
        with self._lock:
            nodes = list(filter(None, (*self.workers, self.scheduler)))
            for node in nodes:
                node.kill()  # They hold nothing that the coordinator lacks.
            for node in nodes:
                node.wait()
                for pipe in filter(None, (node.stdin, node.stdout)):
                    with suppress(OSError):  # What a dead node never read is dropped.
                        pipe.close()

    def _introduce(self, node: subprocess.Popen[bytes]) -> None:
        assert node.stdin
        words = self._address, self.security.tls_ca_file, self.security.tls_client_key
        with suppress(OSError, ValueError):  # It has died, which `alive` tells.
            node.stdin.write(json.dumps(words).encode() + b"\n")
            node.stdin.flush()


def _start(role: str) -> subprocess.Popen[bytes]:
    stdout = subprocess.PIPE if role == "scheduler" else subprocess.DEVNULL
    return start_module("core.cluster.node", role, stdin=subprocess.PIPE, stdout=stdout)
