"""One process of a local cluster. `local` starts it; it is no command for people."""

import asyncio
import json
import os
import sys
from threading import Thread
from typing import Any

import dask
from distributed import Scheduler, Security, Worker

LOOPBACK = "127.0.0.1"
# Dask always opens an HTTP port. Here it is on loopback, and serves nothing.
PLACE: dict[str, Any] = {
    "host": LOOPBACK,
    "port": 0,
    "protocol": "tls",
    "dashboard": False,
    "dashboard_address": f"{LOOPBACK}:0",
}
CONFIG = {
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    # Sampling and self-checks that would take their time from the search.
    "distributed.worker.profile.enabled": False,
    "distributed.admin.system-monitor.gil.enabled": False,
    "distributed.admin.tick.interval": "500ms",
    "distributed.scheduler.work-stealing": False,
    "distributed.scheduler.reuse-broadcast-comm": True,
}


def _leave_with_parent() -> None:
    sys.stdin.read()
    os._exit(0)


def _security(certificate: str, key: str) -> Security:
    """Every field is given, so that none comes from the user's settings for other clusters."""
    fields = {"tls_ca_file": certificate}
    for role in ("scheduler", "worker", "client"):
        fields |= {f"tls_{role}_cert": certificate, f"tls_{role}_key": key}
    return Security(require_encryption=True, **fields)


async def _serve(role: str) -> None:
    if not (introduction := sys.stdin.readline()):
        return
    address, *keys = json.loads(introduction)
    place: dict[str, Any] = PLACE | {"security": _security(*keys)}
    node: Scheduler | Worker
    if role == "scheduler":
        node = await Scheduler(**place)
        print(node.address, flush=True)
    else:
        node = Worker(address, nthreads=1, memory_limit=0, **place)
    Thread(target=_leave_with_parent, daemon=True).start()
    await node
    await node.finished()


if __name__ == "__main__":
    dask.config.set(CONFIG)
    asyncio.run(_serve(sys.argv[1]))
    os._exit(0)  # The interpreter's own clean-up would wait for a running task.
