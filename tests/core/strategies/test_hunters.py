"""`swap` and `window` prove nothing, so they are held to finding the optimum, and only that."""

import numpy as np
import pytest

from core.encoding import encode
from core.engine.rules import Rules
from core.generate import generate
from core.model.problem import Problem
from core.ordering.intervals import Interval
from core.search.estimate import Estimate
from core.search.state import Search
from core.search.sweep import Sweep
from core.solver import Solver
from core.solving import solve
from core.strategies.auto import EVEN_SHARE, proof_share
from core.strategies.parts import LEAST_SHARE, MOST_SHARE, parts_for


@pytest.mark.parametrize("strategy", ["swap", "window"])
@pytest.mark.parametrize("scale", [1, 10**9])
@pytest.mark.parametrize("seed", range(4))
def test_a_hunter_finds_the_proved_optimum(strategy, scale, seed):
    small, rng = generate("chu-beasley", 40, 3 + 9 * seed, 0.4, seed), np.random.default_rng(seed)
    weights = small.matrix * scale + rng.integers(scale, size=small.matrix.shape)
    problem = Problem(small.objective * scale, weights, small.row_upper * scale)
    optimum = solve(problem, strategy="exact").objective
    found = solve(problem, strategy=strategy, threads=1, target=optimum, step_limit=2_000_000)
    assert found.objective == optimum and problem.check(found.solution).feasible


@pytest.mark.parametrize(
    ("reviewed", "hunted", "share"),
    [(0.1, 0, EVEN_SHARE), (0.1, 10**9, MOST_SHARE), (1e-9, 10**9, LEAST_SHARE)],
)
def test_auto_turns_to_the_proof_when_it_is_in_reach(reviewed, hunted, share):
    search = Search(encode(generate("chu-beasley", 20, 3)), seed=0)
    search.offer(np.zeros(20, np.int8), "start", "")
    sweep = Sweep(None, [Interval.whole((0, 20), share=1 - reviewed)], search.lock)
    search.sweeps["adaptive"], sweep.work = sweep, 10**9
    sweep.estimate = Estimate(sweep.work_left(search.cutoff), samples=10)
    search.work.update(exact=sweep.work, swap=hunted)
    assert proof_share(search, parts_for(search.form), "adaptive") == share


def test_a_hyperplane_that_the_record_closes_does_not_count_as_reviewed_work():
    hyperplanes = [Interval.whole((5, 5), 100, 0.5), Interval.whole((6, 6), 90, 0.5)]
    sweep = Sweep(None, hyperplanes, Search(encode(Problem([1])), 0).lock)
    assert sweep.guess_reviewed(95) == 0
    sweep.review.give_back(sweep.review.borrow(), None, 95)
    assert sweep.guess_reviewed(95) == 1


@pytest.mark.parametrize("strategy", ["swap", "window"])
def test_a_hunt_works_at_the_margin_of_the_order_that_was_picked(strategy):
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

        options = {"strategy": strategy, "order": order, "threads": 1, "step_limit": 20_000}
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
    heeded = search.constraints_on(search.sweeps["199"])
    assert sorted(left.counts[0] for (left,) in heeded) == [97, 98, 99, 197, 198]
