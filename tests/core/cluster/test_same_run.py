"""On a real scheduler with worker processes, a run is the same as on local threads."""

import json

import pytest

import core
from core.cluster import remote
from core.strategies import STRATEGIES
from tests.core.cluster.helper import ENDLESS, MEDIUM, all_reviewing, local_optimum, proving
from tests.core.function_problems import add_functions
from tests.core.random_problems import KINDS, enumerate_optimum
from tests.core.steering import assert_brackets, assert_proves
from tests.waiting import snapshot_when


@pytest.mark.parametrize("kind", ["knapsack", "equality", "tables", "infeasible"])
@pytest.mark.parametrize("strategy", ["auto", "deterministic"])
def test_proves_what_enumeration_finds(nodes, kind, strategy):
    problem = KINDS[kind](3)
    result = core.solve(problem, cluster=nodes.client, strategy=strategy)
    assert_proves(result, problem, enumerate_optimum(problem))


def test_a_problem_with_functions(nodes):
    problem = add_functions(KINDS["knapsack"](3), "bound")
    here = core.solve(problem, strategy="deterministic")
    there = core.solve(problem, strategy="deterministic", cluster=nodes.client)
    assert (there.status, there.objective) == ("optimal", here.objective)


def test_a_skipped_share_is_shown_but_never_counts_as_reviewed(nodes):
    with core.Solver(MEDIUM, cluster=nodes.client, strategy="trials") as solver:
        (order,) = snapshot_when(solver, lambda s: s.orders and s.orders[0].skipped).orders
    assert 0 < order.skipped <= 1
    assert solver.result().status == "feasible"
    assert_brackets(solver.snapshot(), MEDIUM, local_optimum())


@pytest.mark.parametrize("strategy", STRATEGIES)
def test_every_strategy_keeps_the_step_limit(nodes, strategy):
    result = core.solve(ENDLESS, cluster=nodes.client, strategy=strategy, step_limit=300)
    assert (result.status, result.steps) == ("feasible", 300)
    assert ENDLESS.check(result.solution).objective == result.objective < result.bound


def test_proves_the_local_optimum_while_the_order_is_switched(nodes):
    optimum = local_optimum()
    with proving(nodes.address()) as solver:
        snapshot_when(solver, all_reviewing(2))
        for order in ("lp", core.OrderSpec("adaptive", ((3, 1),), "mine"), "adaptive"):
            name = getattr(order, "label", order)
            solver.send(core.SetOrder(order))
            seen = snapshot_when(
                solver, lambda s, name=name: {w.order for w in s.workers} == {name}
            )
            assert_brackets(seen, MEDIUM, optimum)
        solver.wait()
    assert_proves(solver.result(), MEDIUM, optimum)
    assert {order.name for order in solver.snapshot().orders} == {"adaptive", "lp", "mine"}


def test_a_run_moves_to_the_cluster_and_back(nodes, monkeypatch):
    monkeypatch.setattr("core.search.sweep.PROBES_FULL_AT", 1)  # The share rests on a probe.
    monkeypatch.setattr("core.search.sweep.PROBES_BEGIN_AT", 0)
    spent = []
    checkpoint, shares, start = None, [], core.solve(MEDIUM).solution
    for cluster, limit in ((None, 20_000), (nodes.client, 60_000), (None, None)):
        options = {"strategy": "exact", "threads": 2, "step_limit": limit, "start": start}
        with core.Solver(MEDIUM, checkpoint=checkpoint, cluster=cluster, **options) as solver:
            solver.wait()
        checkpoint = json.loads(json.dumps(solver.checkpoint()))
        shares.append(solver.snapshot().orders[0].reviewed)
        spent.append(dict(solver.snapshot().spent)["exact"])
    assert 0 < spent[0] < spent[1] < spent[2]
    assert 0 < shares[0] < shares[1] < shares[2] == 1
    assert_proves(solver.result(), MEDIUM, local_optimum())


def test_pause_switches_and_the_view_of_workers(nodes):
    with core.Solver(ENDLESS, cluster=nodes.client, strategy="exact") as solver:
        running = snapshot_when(solver, all_reviewing(2))
        assert running.threads == 2
        assert all(len(worker.interval.cursor) == ENDLESS.n for worker in running.workers)
        solver.send(core.Pause())
        paused = snapshot_when(solver, lambda s: s.state == "paused")
        assert not solver.wait(0.3)
        assert solver.snapshot() == paused
        assert sum(worker.steps for worker in paused.workers) == paused.steps
        solver.send(core.SetStrategy("swap"))
        solver.send(core.Resume())
        snapshot_when(solver, lambda s: {worker.strategy for worker in s.workers} == {"swap"})
        solver.send(core.SetThreads(1))
        snapshot_when(solver, lambda s: len(s.workers) == s.threads == 1)
    assert solver.snapshot().state == "stopped"


def test_order_rules_and_the_time_limit(nodes):
    rules = {"change_order": "steps:200", "next_order": "nearest", "time_limit": 1.5}
    solver = core.Solver(ENDLESS, cluster=nodes.client, strategy="exact", **rules)
    events = list(solver.events())
    assert any(isinstance(event, core.OrderChanged) and event.automatic for event in events)
    assert events[-1].reason == "time limit"


def test_a_record_reaches_a_task_that_is_running(nodes, monkeypatch):
    monkeypatch.setattr("core.cluster.dispatch.task_seconds", lambda *_: 1000.0)
    hold = core.Strategy("hold", "Waits for a record from elsewhere.", _waiting_move())
    with core.Solver(MEDIUM, cluster=nodes.client, rules=core.Rules(move=hold)) as solver:
        snapshot_when(solver, lambda snapshot: len(snapshot.workers) == 2)
        assert not solver.wait(0.3)
        better = core.solve(MEDIUM, threads=1, step_limit=20_000).solution
        assert solver._search.offer(better.astype("int8"), "test", "natural")
        assert solver.wait(120)
    assert solver.new_events()[-1].reason == "rule"


def _waiting_move():
    def move(context):
        import time

        first = context.search.record
        while context.search.record is first:
            time.sleep(0.005)
            yield context.report("hold", context.order, core.Slice(1, 1))

    return move


def test_a_failing_move_ends_the_run_with_its_message(nodes):
    def move(context):
        yield core.Slice(1, 1 // 0)

    rules = core.Rules(move=core.Strategy("broken", "Divides by zero.", move))
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        core.solve(MEDIUM, cluster=nodes.client, rules=rules)


def test_a_users_client_stays_open_and_its_workers_forget_the_run(nodes):
    core.solve(ENDLESS, cluster=nodes.client, step_limit=100)
    assert nodes.client.submit(abs, -3).result() == 3
    assert list(nodes.client.run(lambda: len(remote._runs)).values()) == [0, 0]
