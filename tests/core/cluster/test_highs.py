"""HiGHS's tree grows beside the coordinator, and the workers take the windows."""

import psutil
import pytest

import core
from tests.core.highs.models import lot_sizing
from tests.core.highs.test_run import conflicts, highs_processes
from tests.waiting import snapshot_when, until


def on_workers(nodes):
    return [each for worker in nodes.workers for each in highs_processes(worker.pid)]


def test_the_workers_take_the_windows_and_all_pause_and_end_with_the_run(nodes):
    def is_at_work(snapshot):
        parts = [(each.name, each.strategy) for each in snapshot.workers if each.interval]
        return parts == [("0", "highs"), ("1", "window"), ("2", "window")] and snapshot.bound

    problem = lot_sizing(30, 24)
    with core.Solver(problem, cluster=nodes.client, step_limit=10**9) as solver:
        snapshot_when(solver, is_at_work)
        until(lambda: any(each.strategy == "window" for each in solver.result().records))
        processes = highs_processes() + on_workers(nodes)
        assert (len(highs_processes()), len(processes)) == (1, 3)
        solver.send(core.Pause())
        until(lambda: all(each.status() == psutil.STATUS_STOPPED for each in processes))
    result = solver.result()
    assert (
        result.bound < result.objective == pytest.approx(problem.check(result.solution).objective)
    )
    until(lambda: not highs_processes() + on_workers(nodes))


@pytest.mark.parametrize(
    ("problem", "strategy", "optimum"),
    [
        (core.Problem([2, 1], [[2, 3], [3, 1]], [6, 2], upper=9, continuous=True), "auto", 2),
        (core.Problem([6, 5, 5], [[6, 5, 5]], [10]), "highs", 10),
    ],
)
def test_highs_alone_proves(nodes, problem, strategy, optimum):
    result = core.solve(problem, cluster=nodes.client, strategy=strategy)
    assert (result.status, result.proof, result.objective) == ("optimal", "highs", optimum)


@pytest.mark.parametrize("proof", ["any", "exact"])
def test_only_the_coordinator_joins_a_discrete_model(nodes, monkeypatch, proof):
    for name in ("JOINS_AT", "JOINS_AT_LATEST"):
        monkeypatch.setattr(f"core.strategies.highs.{name}", 0)
    with core.Solver(conflicts(), cluster=nodes.client, proof=proof) as solver:
        workers = snapshot_when(solver, lambda s: s.seconds > 1.2 and s.steps).workers
        assert not on_workers(nodes)
        assert len(highs_processes()) == (proof == "any")
    assert [each.name for each in workers if each.strategy == "highs"] == ["0"] * (proof == "any")
