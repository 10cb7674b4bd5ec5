"""Workers that come, go and freeze, a lost scheduler, and clusters that cannot be used."""

import signal
import sys
import time

import pytest

import core
from core.cluster import identity
from tests.core.cluster.helper import (
    ENDLESS,
    MEDIUM,
    Nodes,
    all_reviewing,
    closed_address,
    local_optimum,
    notices,
    proving,
    shared_security,
)
from tests.core.steering import assert_proves
from tests.waiting import snapshot_when


def test_late_workers_a_killed_worker_and_a_lost_scheduler():
    """One story, since starting a cluster takes longer than any of its parts."""
    with Nodes(workers=0) as nodes:
        with proving(nodes.address()) as solver:
            told = []
            snapshot_when(solver, lambda _: told.extend(notices(solver)) or told)
            assert "waiting for a worker" in told[0]
            assert solver.snapshot().state == "compiling"
            nodes.grow(2)
            snapshot_when(solver, lambda snapshot: snapshot.steps)
            solver.send(core.Pause())  # so that the first does not finish before the second comes
            membership = solver._controller.workers._membership
            snapshot_when(
                solver, lambda _: sum(bool(m.compiled) for m in [*membership.members.values()]) == 2
            )
            solver.send(core.Resume())
            snapshot_when(solver, all_reviewing(2))
            nodes.workers[0].kill()
            assert not solver.snapshot().ended
            solver.wait()
        assert_proves(solver.result(), MEDIUM, local_optimum())
        assert any("has left" in notice for notice in notices(solver))

        with proving(nodes.address()) as solver:
            snapshot_when(solver, all_reviewing(1))
            nodes.scheduler.kill()
            solver.wait()
    failed = solver.result()
    assert (solver.snapshot().state, failed.status) == ("failed", "feasible")
    assert failed.error.startswith(f"lost the Dask scheduler at {nodes.address()}")
    resumed = core.solve(MEDIUM, checkpoint=solver.checkpoint(), threads=2)
    assert_proves(resumed, MEDIUM, local_optimum())


def test_a_frozen_worker_holds_up_neither_a_pause_nor_the_proof(nodes):
    with proving(nodes.client) as solver:
        snapshot_when(solver, all_reviewing(2))
        nodes.workers[0].send_signal(signal.SIGSTOP)
        try:
            solver.send(core.Pause())
            snapshot_when(solver, lambda snapshot: snapshot.state == "paused")
            solver.send(core.Resume())
            solver.wait()
        finally:
            nodes.workers[0].send_signal(signal.SIGCONT)
    assert_proves(solver.result(), MEDIUM, local_optimum())


def test_a_worker_that_is_frozen_from_the_start_keeps_no_other_waiting(nodes, monkeypatch):
    monkeypatch.setattr("core.cluster.link.LAGGARD_SECONDS", 0.1)
    monkeypatch.setattr("core.cluster.membership.HUNG_SECONDS", 0.1)
    nodes.workers[0].send_signal(signal.SIGSTOP)
    try:
        with core.Solver(ENDLESS, cluster=nodes.client, strategy="exact") as solver:
            snapshot_when(solver, all_reviewing(1))
            assert len(nodes.client.nthreads()) == 2  # Dask has not given it up yet.
            nodes.workers[0].send_signal(signal.SIGCONT)
            snapshot_when(solver, all_reviewing(2))
    finally:
        nodes.workers[0].send_signal(signal.SIGCONT)


def test_an_adaptive_cluster_starts_a_worker_and_lets_it_go():
    from distributed import Client, LocalCluster

    place = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tls"}
    shape = {"n_workers": 0, "threads_per_worker": 1, "processes": False}
    with (
        LocalCluster(**shape, **place, security=shared_security()) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        cluster.adapt(minimum=0, maximum=2, interval="50ms")
        assert core.solve(ENDLESS, cluster=client, strategy="exact", step_limit=99).steps == 99
        while client.nthreads():
            time.sleep(0.02)


def test_a_worker_with_another_lextui_is_named(nodes):
    def pretend(version):
        from core.base.version import RELEASE
        from core.cluster import identity

        identity.RELEASE = version or RELEASE
        identity.identity.cache_clear()

    stranger = min(nodes.client.nthreads())
    nodes.client.run(pretend, "0.0.1", workers=[stranger])
    try:
        with pytest.raises(core.InputError, match=f"worker at {stranger} has lextui 0.0.1"):
            core.Solver(ENDLESS, cluster=nodes.client)
    finally:
        nodes.client.run(pretend, None, workers=[stranger])


def test_other_sources_are_another_lextui(tmp_path, monkeypatch):
    (tmp_path / "cluster").mkdir()
    monkeypatch.setattr(identity, "__file__", str(tmp_path / "cluster" / "identity.py"))
    seen = set()
    for text in ("LIMIT = 1", "LIMIT = 2"):
        (tmp_path / "limits.py").write_text(text)
        seen.add(identity.identity.__wrapped__())
    assert len(seen) == 2


def test_an_unreachable_address(monkeypatch):
    monkeypatch.setattr("core.cluster.link.CONNECT_SECONDS", 0.2)
    address = closed_address()
    with pytest.raises(core.InputError, match=f"cannot reach a Dask scheduler at {address}"):
        core.Solver(ENDLESS, cluster=address)


def test_a_missing_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(core.InputError, match=r"pip install '\.\[cluster\]'"):
        core.Solver(ENDLESS, cluster="local")


def test_a_local_cluster_never_starts_without_keys(monkeypatch):
    monkeypatch.setitem(sys.modules, "cryptography", None)
    with pytest.raises(core.InputError, match="needs cryptography"):
        core.Solver(ENDLESS, cluster="local")


def test_something_that_is_no_cluster():
    with pytest.raises(core.InputError, match="an address or a Dask Client, not 4"):
        core.Solver(ENDLESS, cluster=4)
