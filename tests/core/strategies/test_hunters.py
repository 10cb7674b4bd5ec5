"""The hunts prove nothing, so they are held to finding the optimum, and only that."""

from dataclasses import replace

import numpy as np
import pytest

from core.encoding import encode
from core.encoding.plan import Team
from core.engine.rules import Rules
from core.generate import generate
from core.messages.settings import OrderSpec
from core.model.problem import Problem
from core.ordering.intervals import Interval
from core.search.estimate import Estimate
from core.search.pool import Pool
from core.search.state import Search
from core.search.sweep import Sweep
from core.solver import Solver
from core.solving import solve
from core.strategies import STRATEGIES, swap
from core.strategies.auto import EVEN_SHARE, proof_share
from tests.core.random_problems import KINDS, enumerate_optimum


@pytest.mark.parametrize("strategy", ["swap", "window", "match"])
@pytest.mark.parametrize("scale", [1, 10**9])
@pytest.mark.parametrize("seed", range(4))
def test_a_hunter_finds_the_proved_optimum(strategy, scale, seed):
    small, rng = generate("chu-beasley", 40, 3 + 9 * seed, 0.4, seed), np.random.default_rng(seed)
    weights = small.matrix * scale + rng.integers(scale, size=small.matrix.shape)
    problem = Problem(small.objective * scale, weights, small.row_upper * scale)
    optimum = solve(problem, strategy="exact").objective
    steps = 10_000 if strategy == "match" else 2_000_000
    found = solve(problem, strategy=strategy, threads=1, target=optimum, step_limit=steps)
    assert found.objective == optimum and problem.check(found.solution).feasible


@pytest.mark.parametrize(("strategy", "steps"), [("swap", 3000), ("match", 12)])
@pytest.mark.parametrize("kind", KINDS)
def test_a_hunt_by_the_odds_offers_only_true_points(strategy, steps, kind, monkeypatch):
    monkeypatch.setattr(swap, "SETTINGS", replace(swap.SETTINGS, first_odds_work=0))
    problems = [each for each in map(KINDS[kind], range(4)) if _suits(strategy, each)]
    for problem in problems:
        found = solve(problem, strategy=strategy, threads=1, step_limit=steps)
        optimum, sense = enumerate_optimum(problem), 1 if problem.maximise else -1
        assert found.error is None
        if found.solution is not None:
            assert problem.check(found.solution).feasible
            assert sense * found.objective <= sense * optimum + 1e-6
    assert problems or kind != "knapsack"


def _suits(strategy, problem):
    return not STRATEGIES[strategy].unsuitable(encode(problem))


@pytest.mark.parametrize("seed", range(9))
def test_match_finds_the_optimum_with_very_few_rows(seed):
    problem = generate("chu-beasley", 40, 1 + seed % 3, 0.5, seed)
    optimum = solve(problem, strategy="exact").objective
    found = solve(problem, strategy="match", threads=1, target=optimum, step_limit=4000)
    assert found.objective == optimum


@pytest.mark.parametrize("seed", range(3))
def test_match_solves_equations_that_one_point_in_many_billions_meets(seed):
    rng = np.random.default_rng(seed)
    rows, planted = rng.integers(1000, size=(3, 60)), rng.integers(2, size=60)
    problem = Problem(np.zeros(60), rows, rows @ planted, row_lower=rows @ planted)
    found = solve(problem, strategy="match", threads=1, step_limit=2000)
    assert (rows @ found.solution == rows @ planted).all()


def test_match_goes_on_when_the_user_holds_every_item():
    problem = generate("chu-beasley", 30, 3, 0.5, 0)
    order = OrderSpec("lp", head=tuple((item, 0) for item in range(30)))
    found = solve(problem, strategy="match", order=order, threads=1, step_limit=60)
    assert found.error is None and found.steps == 60


def test_the_pool_knows_a_near_miss_that_was_met_before():
    pool = Pool()
    assert pool.meet(np.array([7, -(10**15)]), np.ones(2)).all()
    assert pool.meet(np.array([8, 7, -(10**15)]), np.ones(3)).tolist() == [True, False, False]
    assert pool.repeats == 2 / 8


def test_windows_in_a_knapsack_need_neither_highs_nor_a_kernel_of_their_own(monkeypatch):
    for name in (
        "duals.solver.find_prices",
        "boxes.driver.fix_in_turn",
        "boxes.driver.open_window",
    ):
        monkeypatch.setattr(f"core.kernels.{name}", None)
    problem = generate("chu-beasley", 100, 5, 0.5, 0)
    found = solve(problem, strategy="window", threads=1, step_limit=5000)
    assert found.error is None and found.steps == 5000
    assert STRATEGIES["auto"].drivers(encode(problem)) == ("swapping.driver",)


@pytest.mark.parametrize(
    ("reviewed", "hunted", "share"),
    [(0.1, 0, EVEN_SHARE), (0.1, 10**9, Team.most_share), (1e-9, 10**9, Team.least_share)],
)
def test_auto_turns_to_the_proof_when_it_is_in_reach(reviewed, hunted, share):
    search = Search(encode(generate("chu-beasley", 20, 3)), seed=0)
    search.offer(np.zeros(20, np.int8), "start", "")
    sweep = Sweep(None, [Interval.whole((0, 20), share=1 - reviewed)], search.lock)
    search.sweeps["adaptive"], sweep.work = sweep, 10**9
    sweep.estimate = Estimate(sweep.work_left(search.cutoff), samples=10)
    search.work.update(exact=sweep.work, swap=hunted)
    assert proof_share(search, "adaptive") == share


def test_a_hyperplane_that_the_record_closes_does_not_count_as_reviewed_work():
    hyperplanes = [Interval.whole((5, 5), 100, 0.5), Interval.whole((6, 6), 90, 0.5)]
    sweep = Sweep(None, hyperplanes, Search(encode(Problem([1])), 0).lock)
    assert sweep.guess_reviewed(95) == 0
    sweep.review.give_back(sweep.review.borrow(), None, 95)
    assert sweep.guess_reviewed(95) == 1


@pytest.mark.parametrize(
    ("strategy", "steps"), [("swap", 20_000), ("window", 20_000), ("match", 150)]
)
def test_a_hunt_works_at_the_margin_of_the_order_that_was_picked(strategy, steps):
    problem = generate("chu-beasley", 400, 10, 0.5, 0)

    def free_places(order):
        """The places in the file of the items that are free in each round."""
        places = []

        def look(progress):
            digits = progress.steps and solver._controller.workers._workers[0]._context.shown
            if digits and digits[2]:
                assert digits[1] == order
                box = digits[2]()
                places.extend(box.items[box.upper != box.lower])

        options = {"strategy": strategy, "order": order, "threads": 1, "step_limit": steps}
        solver = Solver(problem, rules=Rules(finished=look), **options)
        solver.start().wait()
        assert solver.result().error is None
        return np.array(places)

    assert (
        np.abs(free_places("natural") - 200).mean()
        < 0.9 * np.abs(free_places("adaptive") - 200).mean()
    )


def test_an_order_heeds_only_the_few_others_that_have_done_most():
    search = Search(encode(generate("chu-beasley", 20, 3)), seed=0)
    for number in range(200):
        search.sweeps[str(number)] = Sweep(None, [Interval.whole((number, number))], search.lock)
        search.sweeps[str(number)].work = number % 100
    heeded = search.sweeps.constraints_on(search.sweeps["199"])
    assert sorted(left.counts[0] for (left,) in heeded) == [97, 98, 99, 197, 198]
