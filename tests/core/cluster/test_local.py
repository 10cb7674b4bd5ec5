"""`cluster="local"`, from a plain script with no `__main__` guard."""

import asyncio
import subprocess
import sys

import psutil
import pytest

from core.cluster.local import LocalNodes

SCRIPT = """
import sys
import core
from core.generate import generate

problem = generate("chu-beasley", 250, 30, 0.5, 1)
core.solve(problem, threads=1, step_limit=10)
assert "dask" not in sys.modules
solver = core.Solver(problem, cluster="local", threads=1).start()
while not solver.wait(0.02) and not solver.snapshot().steps:
    pass
print(solver.snapshot().state, flush=True)
input()
"""


def test_listens_on_loopback_only_and_dies_with_a_killed_coordinator(tmp_path):
    (script := tmp_path / "script.py").write_text(SCRIPT)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with psutil.Popen([sys.executable, script], **pipes) as coordinator:
        try:
            assert coordinator.stdout.readline() == "running\n"
            nodes = coordinator.children(recursive=True)
            sockets = [
                each for process in (coordinator, *nodes) for each in process.net_connections()
            ]
        finally:
            coordinator.kill()
    assert len(nodes) == 2
    assert {each.laddr.ip for each in sockets if each.status == "LISTEN"} == {"127.0.0.1"}
    _, left = psutil.wait_procs(nodes, timeout=5)
    assert all(node.status() == psutil.STATUS_ZOMBIE for node in left)


def test_only_the_runs_own_key_is_let_in(nodes):
    from distributed.core import rpc

    async def identity(address, security):
        arguments = security.get_connection_args("client")
        async with rpc(address, connection_args=arguments, timeout=1) as node:
            return await node.identity()

    own, other = nodes.security, LocalNodes().security
    other.tls_ca_file = own.tls_ca_file  # It trusts the cluster, so the refusal is the cluster's.
    for address in (nodes.address(), min(nodes.client.nthreads())):
        assert address.startswith("tls://127.0.0.1:")
        assert asyncio.run(identity(address, own))["type"] in ("Scheduler", "Worker")
        with pytest.raises(OSError):
            asyncio.run(identity(address, other))
