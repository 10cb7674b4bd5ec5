import pytest

from benchmarks.suites import cluster
from benchmarks.suites.cluster.simulation import Costs, simulate
from core.cluster.pacing import LONGEST, USUAL


def test_a_lone_worker_loses_one_round_trip_a_task():
    estimate = simulate(2000, 1, Costs(0.001, 0.002, 0.007, [1]))
    assert estimate.efficiency == pytest.approx(USUAL / (USUAL + 0.01), abs=0.003)
    assert estimate.limit == "transport"


@pytest.mark.parametrize(
    ("coordinator", "scheduler", "limit"),
    [(1, 0.001, "the coordinator"), (0.001, 1, "the scheduler")],
)
def test_a_server_that_takes_a_second_a_task_caps_the_busy_workers(coordinator, scheduler, limit):
    estimate = simulate(50_000, 40, Costs(coordinator, scheduler, 0, [1]))
    assert LONGEST / 2 < 40 * estimate.efficiency <= LONGEST
    assert estimate.limit == limit


def test_a_short_proof_cannot_be_split_in_time():
    estimate = simulate(1, 100, Costs(0, 0, 0, [1]))
    assert estimate.efficiency < 0.5 and estimate.limit == "splitting"


@pytest.mark.parametrize(
    ("threads", "workers", "objective", "met"),
    [(40, 50, 7, True), (40, 51, 7, False), (20, 20, 7, False), (40, 40, 6, False)],
)
def test_the_goal_needs_the_same_optimum_on_a_long_proof(threads, workers, objective, met):
    run = {"status": "optimal", "objective": 7, "wall": 60, "steps": 1, "tasks": []}
    results = {
        cluster.THREADS: run | {"seconds": threads},
        cluster.CLUSTER: run | {"seconds": workers, "objective": objective},
    }
    assert ("**missed**" not in cluster.report(results).headline) is met
