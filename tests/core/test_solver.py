"""The Solver as a Python user meets it: limits, commands, failures and checkpoints."""

import json
import subprocess
import sys
import time

import numpy as np
import pytest

import core
from core.generate import generate
from core.strategies import STRATEGIES
from tests.core.steering import assert_proves, branch_to_the_end
from tests.waiting import until

# No strategy proves the first in the time of a test. `deterministic` proves the second at once.
HARD = generate("chu-beasley", 250, 30, 0.25, 1)
EASY = generate("chu-beasley", 24, 4, 0.5, 1)
PLAIN = {"strategy": "deterministic", "threads": 1, "time_limit": 60}


def run(problem, **options):
    solver = core.Solver(problem, **{"time_limit": 60} | options).start()
    assert solver.wait(120)
    return solver


def last_event(solver):
    return list(solver.events())[-1]


def trace(result):
    return [(r.step, r.objective, r.strategy, r.order, r.solution.tolist()) for r in result.records]


@pytest.mark.parametrize(
    "strategy", [name for name in STRATEGIES if name != "highs"]
)  # by the clock
def test_same_seed_and_step_limit_repeat_exactly_on_one_thread(strategy):
    problem = generate("chu-beasley", 100, 10, 0.5, 2)
    first, second = (
        run(problem, strategy=strategy, seed=7, step_limit=5_000, threads=1).result()
        for _ in range(2)
    )
    assert first.records
    assert (trace(first), first.steps, first.bound) == (trace(second), second.steps, second.bound)


def test_another_seed_takes_another_way():
    first, second = (
        run(HARD, strategy="swap", seed=seed, step_limit=2_000, threads=1).result()
        for seed in (1, 2)
    )
    assert trace(first) != trace(second)


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize("strategy", ["auto", "exact", "deterministic"])
def test_step_limit_is_kept_exactly(strategy, threads):
    solver = run(HARD, strategy=strategy, step_limit=1234, threads=threads)
    assert (solver.result().steps, last_event(solver).reason) == (1234, "step limit")


def test_time_limit_ends_the_search_with_a_record_and_a_bound():
    solver = run(HARD, time_limit=0.3)
    result = solver.result()
    assert (result.status, last_event(solver).reason) == ("feasible", "time limit")
    assert result.seconds >= 0.3
    assert HARD.check(result.solution).objective == result.objective < result.bound


@pytest.mark.parametrize("sense", [1, -1])
def test_target_ends_the_search_at_the_first_record_that_reaches_it(sense):
    problem = core.Problem(sense * HARD.objective, HARD.matrix, HARD.row_upper, maximise=sense > 0)
    records = run(problem, step_limit=100_000, **PLAIN).result().records
    target = records[len(records) // 2].objective
    solver = run(problem, target=target, **PLAIN)
    assert (solver.result().objective, last_event(solver).reason) == (target, "target")


def test_pause_stops_the_steps_and_the_clock():
    with core.Solver(HARD, time_limit=60) as solver:
        until(lambda: solver.snapshot().steps)
        solver.send(core.Pause())
        until(lambda: solver.snapshot().state == "paused")
        before = solver.snapshot()
        time.sleep(0.1)
        assert (solver.snapshot().steps, solver.snapshot().seconds) == (
            before.steps,
            before.seconds,
        )
        solver.send(core.Resume())
        until(lambda: solver.snapshot().steps > before.steps)
    kinds = [type(event) for event in solver.events() if not isinstance(event, core.RecordFound)]
    assert kinds == [core.Paused, core.Resumed, core.Finished]
    assert last_event(solver).reason == "stopped"


def test_a_failing_move_ends_in_failed_with_the_record_kept():
    def move(context):
        yield context.report(
            "faulty", context.order, core.Slice(1, 1), np.array([0, 1, 1], np.int8)
        )
        raise ZeroDivisionError("no luck")

    problem = core.Problem(
        [
            10,
            6,
            6,
        ],
        [[5, 4, 4]],
        [8],
    )
    rules = core.Rules(move=core.Strategy("faulty", "Fails.", move))
    solver = run(problem, rules=rules, threads=1)
    result = solver.result()
    assert solver.snapshot().state == "failed"
    assert isinstance(last_event(solver), core.Failed)
    assert (result.status, result.objective) == ("feasible", 12)
    assert result.error == "ZeroDivisionError: no luck"
    with pytest.raises(RuntimeError, match="no luck") as raised:
        core.solve(problem, rules=rules, threads=1, time_limit=60)
    assert raised.value.args[1].solution.tolist() == [0, 1, 1]


def cursors(solver):
    return {sweep["name"]: sweep["intervals"] for sweep in solver.checkpoint()["state"]["sweeps"]}


def test_coming_back_to_an_order_goes_on_from_its_cursor():
    seen = []

    def next_order(progress):
        seen.append((cursors(solver)["lp"], solver.snapshot().orders[0].reviewed))
        return "profit" if progress.order == "lp" else "lp"

    rules = core.Rules(change_order=core.AfterSteps(200), next_order=next_order)
    solver = core.Solver(EASY, order="lp", rules=rules, **PLAIN)
    solver.start().wait()
    left, away, back = seen[:3]
    assert left[0] == away[0] != back[0]
    assert 0 < left[1] <= back[1]
    assert [share for _, share in seen] == sorted(share for _, share in seen)
    assert_proves(solver.result(), EASY, run(EASY).result().objective)


def test_what_one_order_reviewed_the_other_skips():
    # With the optimum as the start, the record plays no part in the steps that an order needs.
    best = run(EASY).result()
    options = PLAIN | {"start": best.solution}
    alone = {order: run(EASY, order=order, **options).result().steps for order in ("lp", "profit")}
    first = run(EASY, order="lp", step_limit=alone["lp"] * 9 // 10, **options)
    second = run(EASY, checkpoint=first.checkpoint(), order="profit", step_limit=None).result()
    assert_proves(second, EASY, best.objective)
    assert second.steps - first.result().steps < alone["profit"] * 0.8


@pytest.mark.parametrize(("before", "after"), [(1, 3), (3, 1)])
def test_a_checkpoint_resumes_with_another_thread_count(before, after, monkeypatch):
    branch_to_the_end(monkeypatch)
    problem = generate("chu-beasley", 50, 5, 0.5, 1)
    first = run(problem, strategy="exact", step_limit=150, threads=before)
    checkpoint = json.loads(json.dumps(first.checkpoint()))
    resumed = core.Solver(problem, checkpoint=checkpoint, step_limit=None, threads=after)
    snapshot = resumed.snapshot()
    assert first.result().status == "feasible"
    assert (snapshot.steps, snapshot.objective) == (150, first.result().objective)
    assert (snapshot.strategy, snapshot.threads) == ("exact", after)
    resumed.start().wait()
    assert_proves(resumed.result(), problem, run(problem).result().objective)


def test_a_checkpoint_is_refused_when_damaged_or_of_another_problem():
    checkpoint = run(EASY, step_limit=10, **PLAIN).checkpoint()
    with pytest.raises(core.InputError, match="another problem"):
        core.Solver(HARD, checkpoint=checkpoint)
    checkpoint["state"]["sweeps"][0]["intervals"].pop()
    with pytest.raises(core.InputError, match="damaged"):
        core.Solver(EASY, checkpoint=checkpoint)


def test_importing_core_loads_no_kernels_no_screen_and_no_cluster():
    script = "import sys, core; print(*{name.partition('.')[0] for name in sys.modules})"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True, timeout=60).split()
    assert "core" in loaded
    assert not {"numba", "llvmlite", "textual", "rich", "dask", "distributed"} & set(loaded)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"speed": 11}, "unknown option 'speed'"),
        ({"strategy": "magic"}, "unknown strategy"),
        ({"order": "magic"}, "unknown order"),
        ({"order": 3}, "an order is"),
        ({"order": core.OrderSpec("lp", ((99, 1),))}, "no variable"),
        ({"order": core.OrderSpec("lp", ((0, 2),))}, "cannot be 2"),
        ({"threads": 0}, "thread count"),
        ({"threads": 1.5}, "thread count"),
        ({"seed": -1}, "seed"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"time_limit": "soon"}, "time limit"),
        ({"step_limit": -1}, "step limit"),
        ({"target": float("inf")}, "target"),
        ({"change_order": "steps:0"}, "changing order"),
        ({"next_order": "magic"}, "next order"),
        ({"start": [1, 0]}, "shape"),
        ({"start": np.ones(EASY.n)}, "start is not feasible"),
        ({"checkpoint": {}}, "damaged"),
        ({"rules": "record"}, "rules must be"),
        ({"rules": core.Rules(move="exact")}, "move must be"),
    ],
)
def test_bad_options_are_refused_by_name(options, words):
    with pytest.raises(core.InputError, match=words):
        core.Solver(EASY, **options)


def test_only_a_problem_can_be_solved():
    with pytest.raises(core.InputError, match="needs a Problem"):
        core.Solver("mkp100.txt")
    with pytest.raises(core.InputError, match="either a Problem"):
        core.solve(EASY, [[1]], [1])


@pytest.mark.parametrize(
    "command",
    [
        core.SetOrder("magic"),
        core.SetStrategy("magic"),
        core.SetThreads(0),
        core.SetOrderRules("often"),
        "pause",
    ],
)
def test_a_bad_command_is_refused_and_the_search_goes_on(command):
    solver = core.Solver(EASY, time_limit=60)
    with pytest.raises(core.InputError):
        solver.send(command)
    solver.start().wait()
    assert solver.result().status == "optimal"
