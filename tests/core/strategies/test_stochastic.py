"""`skip`, `bisect` and `trials` in the real Solver."""

import json

import numpy as np
import pytest

import core
from core.encoding import encode
from core.formats import read_problem
from core.generate import generate
from core.messages.snapshot import OrderView
from core.search.state import Search
from core.strategies import STRATEGIES
from core.strategies.base import MoveContext
from core.strategies.stochastic import survey
from tests.core.random_problems import KINDS, KNAPSACK_KINDS, enumerate_optimum
from tests.core.steering import assert_brackets, assert_proves

pytestmark = pytest.mark.parametrize("strategy", ["skip", "bisect", "trials"])

HARD = generate("glover-kochenberger", 60, 10, seed=1)


def run(problem, **options):
    with core.Solver(problem, **{"threads": 1, "time_limit": 60} | options) as solver:
        solver.wait()
    assert solver.result().error is None
    return solver


def watch(strategy, steps, problem=HARD, **options):
    """The worker's view after each slice."""
    views = []

    def look(progress):
        views.extend(worker for worker in solver.snapshot().workers if worker.interval)
        return False

    options |= {"strategy": strategy, "threads": 1, "step_limit": steps, "time_limit": 60}
    solver = core.Solver(problem, rules=core.Rules(finished=look), **options)
    solver.start().wait()
    return views


@pytest.mark.parametrize("kind", KNAPSACK_KINDS)
def test_no_false_proof_and_exact_still_proves_afterwards(strategy, kind):
    for seed in range(4):
        problem = KINDS[kind](seed)
        optimum = enumerate_optimum(problem)
        order = ("lp", "reduced-cost", "random", "adaptive")[seed]
        solver = run(problem, strategy=strategy, order=order, seed=seed, step_limit=3000)
        assert_brackets(solver.snapshot(), problem, optimum)
        if solver.result().status == "optimal":  # by the LP bound
            assert_proves(solver.result(), problem, optimum)
        after = run(problem, checkpoint=solver.checkpoint(), strategy="exact", step_limit=None)
        assert_proves(after.result(), problem, optimum)


def test_a_switch_to_exact_finds_the_optimum_that_was_missed(strategy, monkeypatch):
    monkeypatch.setattr(survey, "TRIALS_IN_BATCH", 1)  # too few to find the optimum first
    problem, switched_at = generate("chu-beasley", 70, 5, seed=1), []

    def switch(progress):
        snapshot = solver.snapshot()
        if not switched_at and snapshot.orders and snapshot.orders[0].skipped > 0:
            switched_at.append(snapshot)
            solver.send(core.SetStrategy("exact"))
        return False

    options = {"strategy": strategy, "order": "lp", "threads": 1, "time_limit": 60}
    solver = core.Solver(problem, rules=core.Rules(finished=switch), **options)
    solver.start().wait()
    optimum = core.solve(problem, strategy="exact", time_limit=60).objective
    assert switched_at[0].objective < optimum
    assert_proves(solver.result(), problem, optimum)
    assert solver.snapshot().orders == (OrderView("lp", reviewed=1, skipped=0),)


def test_skipped_is_apart_from_reviewed_and_survives_a_checkpoint(strategy):
    solver = run(HARD, strategy=strategy, order="lp", step_limit=60_000)
    (order,) = solver.snapshot().orders
    assert solver.result().status == "feasible"
    assert order.reviewed == 0 < order.skipped <= 1
    stored = json.loads(json.dumps(solver.checkpoint()))
    assert core.Solver(HARD, checkpoint=stored).snapshot().orders == (order,)


def test_the_digits_shows_both_ends_moving_and_the_estimate(strategy):
    intervals = [view.interval for view in watch(strategy, 100_000, order="lp")]
    assert all(each.lower <= each.cursor <= each.upper for each in intervals)
    assert len({each.lower for each in intervals}) > 2
    assert len({each.upper for each in intervals}) > 2
    estimates = {each.estimate for each in intervals if each.estimate_of}
    assert len(estimates) > 2
    assert all(0 <= estimate <= 1 for estimate in estimates)


def test_a_hand_picked_head_leads_the_order(strategy):
    views = watch(strategy, 2000, order=core.OrderSpec("adaptive", ((7, 0), (3, 1))))
    assert {view.order for view in views} == {"x8=0+x4=1+lp"}
    assert {view.interval.head[:2] for view in views} == {("~x8", "x4")}
    assert views[0].interval.record.startswith("01")


def test_a_seed_repeats_exactly(strategy):
    def trace(seed):
        return [(view.steps, view.interval) for view in watch(strategy, 20_000, seed=seed)]

    first = dict(trace(1))
    assert first == dict(trace(1)) != dict(trace(2))


def test_slices_keep_their_limits_and_follow_a_change_of_order(strategy):
    search = Search(encode(generate("glover-kochenberger", 500, 30)), seed=0)
    context = MoveContext(search, np.random.default_rng(0))
    move = STRATEGIES[strategy].move(context)
    while context.shown is None:
        next(move)
    for context.order, context.max_work, context.max_steps in (
        ("lp", 10**9, 3),
        ("profit", 10**6, 10**9),
    ):
        slices = [done for done in (next(move) for _ in range(200)) if done.steps]
        assert max(done.steps for done in slices) <= context.max_steps
        assert max(done.work for done in slices) <= 1.2 * context.max_work
        assert context.shown[:2] == (strategy, context.order)


def test_it_reaches_the_optimum_of_a_generated_problem(strategy):
    problem = generate("chu-beasley", 40, 5, seed=2)
    optimum = core.solve(problem, strategy="exact", time_limit=60).objective
    solver = run(problem, strategy=strategy, target=optimum, step_limit=2_000_000)
    assert solver.result().objective == optimum


def test_it_passes_the_deterministic_search_on_gk01(strategy, instances):
    problem = read_problem(instances / "glover" / "gk01.dat")
    result = run(problem, strategy=strategy, target=3762, step_limit=5_000_000).result()
    assert result.records[0].objective == 3735
    assert result.objective > 3761


def test_other_problems_are_refused_with_the_reason(strategy):
    with pytest.raises(core.InputError, match="needs a knapsack"):
        core.Solver(KINDS["equality"](0), strategy=strategy)
