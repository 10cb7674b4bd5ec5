"""Proofs and hunts on problems with side conditions, against enumeration and HiGHS."""

import itertools
import tracemalloc

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

import core
from core.encoding import encode
from core.encoding.scale import is_well_scaled
from core.generate import generate
from core.ordering.intervals import Interval
from core.ordering.orders import ORDERS
from core.search.state import Search
from core.strategies import STRATEGIES
from core.strategies.base import MoveContext
from core.strategies.exact import new_reviewer
from tests.core.random_problems import enumerate_optimum
from tests.core.side_problems import side_conditions
from tests.core.steering import assert_proves, resume_in_legs, steer_at_random


@pytest.fixture(params=["whole", "lazy rows", "fixed top"])
def as_if_sparse(request, monkeypatch):
    """Small problems take the way of large sparse ones."""
    monkeypatch.setattr("core.encoding.plan.FEW_ROWS", -1)
    monkeypatch.setattr("core.encoding.plan.LEAST_FILL", 2)
    if request.param != "whole":
        monkeypatch.setattr("core.kernels.boxes.reviewer.LAZY_CELLS", 0)
    if request.param == "fixed top":
        monkeypatch.setattr("core.kernels.boxes.reviewer.MAX_CELLS", 6)


def highs_optimum(problem):
    sense = -1 if problem.maximise else 1
    found = scipy.optimize.milp(
        sense * problem.objective,
        constraints=(problem.matrix, problem.row_lower, problem.row_upper),
        bounds=(problem.lower, problem.upper),
        integrality=1,
        options={"mip_rel_gap": 0},
    )
    return round(sense * found.fun)


def test_compact_proofs_equal_enumeration_in_every_order(as_if_sparse):
    for seed, order in enumerate([*ORDERS, "adaptive", "adaptive"] * 2):
        problem = side_conditions(seed)
        result = core.solve(problem, strategy="exact", order=order, threads=1 + seed % 2)
        assert_proves(result, problem, enumerate_optimum(problem))


def test_compact_proofs_survive_random_steering(as_if_sparse):
    for seed in range(100, 108):
        problem = side_conditions(seed)
        optimum = enumerate_optimum(problem)
        assert_proves(steer_at_random(problem, optimum, seed), problem, optimum)


def test_compact_proofs_survive_a_checkpoint_every_few_steps(as_if_sparse):
    for seed in range(200, 204):
        problem = side_conditions(seed)
        optimum = enumerate_optimum(problem)
        result = resume_in_legs(
            problem,
            optimum,
            seed,
            legs=11,
            most_steps=3,
            most_threads=2,
            strategies=["exact", "exact", "deterministic"],
            orders=["adaptive", "lp", "random"],
        )
        assert_proves(result, problem, optimum)


@pytest.mark.parametrize("strategy", ["tabu", "window"])
def test_hunts_in_boxes_reach_the_optimum(monkeypatch, strategy):
    monkeypatch.setattr("core.encoding.plan.FEW_ROWS", -1)
    monkeypatch.setattr("core.encoding.plan.LEAST_FILL", 2)
    for problem in map(side_conditions, range(20)):
        optimum = enumerate_optimum(problem)
        # Penalties cannot lead into a range that is a billionth of its row's weights.
        if optimum is not None and (strategy == "window" or is_well_scaled(encode(problem))):
            options = {"strategy": strategy, "threads": 1, "step_limit": 10**7}
            assert core.solve(problem, target=optimum, **options).objective == optimum


KINDS = {
    "covering": (30, 4),
    "one-loss": (30, 4),
    "exactly-k": (30, 4),
    "demands": (30, 3),
    "requires": (30, 4),
    "quantities": (16, 3),
    "one-per-group": (140, 2),
    "assignment": (16, 3),
    "conflicts": (50, 3),
}


@pytest.mark.parametrize("kind", KINDS)
def test_steered_proofs_too_large_to_enumerate_agree_with_highs(kind):
    problem = generate(kind, *KINDS[kind], 0.5, 1)
    optimum = highs_optimum(problem)
    assert_proves(steer_at_random(problem, optimum, 1, check_every=20), problem, optimum)
    if kind in ("covering", "one-loss", "exactly-k", "demands", "requires"):
        options = {"strategy": "swap", "threads": 1, "step_limit": 10**6}
        assert core.solve(problem, target=optimum, **options).objective == optimum


def test_cursors_on_hyperplanes_resume_in_a_compact_program(monkeypatch):
    problem = generate("conflicts", 60, 5, 0.25, 2)
    with monkeypatch.context() as patch:
        patch.setattr("core.encoding.plan.FEW_ROWS", 10**6)
        solver = core.Solver(problem, strategy="exact", threads=1, step_limit=20).start()
        solver.wait()
        assert solver.snapshot().state == "stopped"
    resumed = core.solve(problem, checkpoint=solver.checkpoint(), step_limit=None)
    assert_proves(resumed, problem, highs_optimum(problem))


def test_memory_follows_the_nonzeros(monkeypatch):
    monkeypatch.setattr("core.kernels.duals.solver.MOST_WORK", 0)
    size, rng = 6000, np.random.default_rng(0)
    pairs = np.arange(2 * size) % size, rng.integers(size, size=2 * size)
    places = np.tile(np.arange(2 * size), 2), np.concatenate(pairs)
    conflicts = scipy.sparse.coo_array((np.ones(4 * size), places))
    weights = rng.integers(1, 100, size)
    matrix = scipy.sparse.vstack([conflicts, weights[np.newaxis]])
    problem = core.Problem(weights + 10, matrix, [1] * 2 * size + [weights.sum() // 4])
    core.solve(side_conditions(0), strategy="tabu", step_limit=1)  # Compiling is not measured.
    tracemalloc.start()
    solver = core.Solver(problem, threads=1, step_limit=3000).start()
    solver.wait()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert solver.result().status == "feasible"
    assert peak < 8 * size * 2 * size / 2
    assert {"deterministic", "swap", "skip"} <= dict(solver.snapshot().unsuitable).keys()


@pytest.mark.parametrize("strategy", ["tabu", "window"])
def test_hunts_in_boxes_try_the_head_of_the_users_order(strategy):
    problem = generate("conflicts", 150, 3, 0.25, 1)
    poorest = int(np.argmin(problem.objective / problem.matrix[:3].sum(axis=0)))
    search = Search(encode(problem), 0)
    context = MoveContext(search, np.random.default_rng(0))
    context.order = search.names.register(core.OrderSpec("adaptive", ((poorest, 1),)))
    context.max_work = context.max_steps = 10**7
    held = set()
    reported = (context.shown for _ in STRATEGIES[strategy].move(context) if context.shown)
    for _, _, shown in itertools.islice(reported, 40):
        digits = shown()
        held.add(int(digits.cursor[digits.items == poorest][0]))
    assert 1 in held
    assert held != {1}, "a preferred value is a hint, so other rounds leave the item alone"


def test_an_integer_is_branched_on_from_its_highest_bit():
    search = Search(encode(generate("quantities", 9, 3, 0.5, 1)), 0)
    reviewer, owner = new_reviewer(search), search.form.owner
    reviewer.load(Interval.whole((0, search.form.size)))
    reviewer.advance(search.shared_cutoff, 10**9, 8)
    items = reviewer.remainder().items
    assert len(set(owner[items])) < len(items)
    for variable in owner[items]:
        assert (np.diff(items[owner[items] == variable]) > 0).all()
