from types import SimpleNamespace

import pytest

import core
from benchmarks.suites import cluster
from benchmarks.suites.cluster.simulation import Costs, simulate
from core.generate import generate

PROBLEM = generate("chu-beasley", 60, 10, 0.5, 1)
FREE = [Costs(0, 0, 0)] * 2


@pytest.fixture(autouse=True)
def only_counted_work_takes_time(monkeypatch):
    clock = SimpleNamespace(thread_time=lambda: 0.0)
    monkeypatch.setattr("benchmarks.suites.cluster.simulation.time", clock)


def test_simulated_workers_prove_what_threads_do_and_share_the_work():
    one, many = (simulate(PROBLEM, None, workers, FREE, times=5000) for workers in (1, 8))
    assert one["objective"] == many["objective"] == core.solve(PROBLEM).objective
    assert one["efficiency"] > 0.9 and many["seconds"] < one["seconds"] / 2


@pytest.mark.parametrize("costs", [Costs(1, 0, 0), Costs(0, 1, 0)])
def test_a_server_takes_one_task_at_a_time(costs):
    run = simulate(PROBLEM, None, 8, [costs] * 2, times=1000)
    assert run["seconds"] >= run["tasks"] > 1


@pytest.mark.parametrize(("objective", "words"), [(7, "1.25 times as long"), (6, "not prove")])
def test_workers_are_timed_against_threads_only_on_the_same_optimum(objective, words):
    run = {
        "status": "optimal",
        "objective": 7,
        "generated": "any",
        "efficiency": 1,
        "tasks": 1,
        "trip": 0,
    }
    results = {
        cluster.THREADS: run | {"seconds": 40},
        cluster.CLUSTER: run | {"seconds": 50, "objective": objective},
    }
    assert words in cluster.report(results).headline
