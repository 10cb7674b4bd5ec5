"""Clusters on loopback, and problems whose proofs take long enough to be disturbed."""

import socket
from functools import cache

import core
from core.cluster.local import LocalNodes
from core.generate import generate

ENDLESS = generate("chu-beasley", 250, 30, 0.5, 1)
MEDIUM = generate("chu-beasley", 110, 15, 0.5, 1)


@cache
def shared_security():
    return LocalNodes().security


class Nodes(LocalNodes):
    """All have the same keys, which conftest.py puts into Dask's settings."""

    def __init__(self, workers):
        super().__init__()
        self.security = shared_security()
        self.grow(workers)

    def __enter__(self):
        from distributed import Client

        self.client = Client(self.address(), security=self.security, set_as_default=False)
        if self.workers:
            self.client.wait_for_workers(len(self.workers), timeout=120)
        return self

    def __exit__(self, *_):
        self.client.close()
        self.close()


@cache
def _local_run():
    result = core.solve(MEDIUM, threads=1)
    assert result.status == "optimal"
    return result


def local_optimum():
    return _local_run().objective


def proving(cluster):
    """From the last record but one. Without a good one, a proof's length is a matter of luck."""
    start = _local_run().records[-2].solution
    return core.Solver(MEDIUM, cluster=cluster, strategy="exact", start=start)


def all_reviewing(workers):
    def condition(snapshot):
        busy = [w for w in snapshot.workers if w.strategy == "exact" and w.steps]
        return len(busy) == len(snapshot.workers) == workers

    return condition


def notices(solver):
    return [event.message for event in solver.new_events() if isinstance(event, core.Notice)]


def closed_address():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return f"tls://127.0.0.1:{listener.getsockname()[1]}"
