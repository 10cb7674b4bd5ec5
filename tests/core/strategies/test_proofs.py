"""Proofs against enumeration, undisturbed and under random steering."""

import json
from pathlib import Path

import numpy as np
import pytest

import core
from core.generate import generate
from core.ordering.orders import ORDERS
from tests.core.random_problems import KINDS, enumerate_optimum
from tests.core.steering import assert_proves, branch_to_the_end, resume_in_legs, steer_at_random


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("strategy", ["auto", "exact", "deterministic"])
def test_proof_equals_enumeration_in_every_order(kind, strategy):
    for seed, order in enumerate([*ORDERS, "adaptive", "adaptive"]):
        problem = KINDS[kind](seed)
        result = core.solve(problem, strategy=strategy, order=order, threads=1 + seed % 2)
        assert_proves(result, problem, enumerate_optimum(problem))


@pytest.mark.parametrize("kind", KINDS)
def test_proof_survives_random_steering(kind, monkeypatch):
    branch_to_the_end(monkeypatch)
    for seed in range(100, 106):
        problem = KINDS[kind](seed)
        optimum = enumerate_optimum(problem)
        assert_proves(steer_at_random(problem, optimum, seed), problem, optimum)


@pytest.mark.parametrize("kind", KINDS)
def test_proof_survives_a_checkpoint_every_few_steps(kind, monkeypatch):
    branch_to_the_end(monkeypatch)
    for seed in range(200, 203):
        problem = KINDS[kind](seed)
        optimum = enumerate_optimum(problem)
        result = resume_in_legs(
            problem,
            optimum,
            seed,
            legs=12,
            most_steps=7,
            most_threads=3,
            strategies=["exact", "deterministic"],
            orders=["adaptive", "lp", "reduced-cost", "random"],
        )
        assert_proves(result, problem, optimum)


def highs_optimum(problem):
    import highspy

    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    items = highs.addBinaries(problem.n)
    for row, capacity in zip(problem.matrix, problem.row_upper, strict=True):
        highs.addConstr((items * row).sum() <= capacity)
    highs.maximize((items * problem.objective).sum())
    return round(highs.getObjectiveValue())


@pytest.mark.parametrize("kind", ["chu-beasley", "glover-kochenberger"])
@pytest.mark.parametrize("seed", range(3))
def test_steered_proofs_too_large_to_enumerate_agree_with_highs(kind, seed):
    problem = generate(kind, 34, 3 + 5 * seed, 0.25 * (1 + seed), seed)
    optimum = highs_optimum(problem)
    assert_proves(steer_at_random(problem, optimum, seed, check_every=20), problem, optimum)


@pytest.mark.parametrize("seed", range(4))
def test_huge_coefficients_whose_last_digits_decide(seed):
    small = generate("chu-beasley", 28, 4, 0.5, seed)
    # With every profit raised alike and the count held, only the small parts tell points apart.
    count = np.ones((1, small.n))
    rows = {"row_lower": [*[-np.inf] * small.m, 12], "row_upper": [*small.row_upper, 12]}
    plain = core.solve(core.Problem(small.objective, np.vstack([small.matrix, count]), **rows))
    rows["row_upper"] = [*(small.row_upper + 12 * 10**12), 12]
    huge = core.Problem(small.objective + 10**12, np.vstack([small.matrix + 10**12, count]), **rows)
    assert_proves(core.solve(huge), huge, plain.objective + 12 * 10**12)


def test_frames_past_the_memory_cap_are_made_again(monkeypatch):
    problem = generate("chu-beasley", 50, 5, 0.5, 1)
    monkeypatch.setattr("core.kernels.exact.driver.MAX_CELL_BYTES", 0)
    result = core.solve(problem, strategy="exact", threads=1)
    assert_proves(result, problem, highs_optimum(problem))


def test_gk01_is_proved_at_its_published_optimum(instances):
    from core.formats import read_problem

    problem = read_problem(instances / "glover" / "gk01.dat")
    assert_proves(core.solve(problem), problem, 3766)


@pytest.mark.parametrize("large", [10**7, 10**9, 10**11])
def test_items_without_profit_may_still_move_beside_a_large_one(large):
    matrix = [[8, 7, 0, -5, -8, -9], [-3, 1, 7, 8, -8, -1]]
    problem = core.Problem([large, 1, 0, 0, 0, 0], matrix, [8, 6])
    assert_proves(core.solve(problem, threads=1), problem, large + 1)


def test_costs_that_drift_below_zero_among_nearly_equal_items():
    given = json.loads((Path(__file__).parent / "fixtures" / "nearly-equal-items.json").read_text())
    for side, missing in (("row_lower", -np.inf), ("row_upper", np.inf)):
        given[side] = [missing if value is None else value for value in given[side]]
    problem = core.Problem(**given)
    points = np.arange(1 << problem.n)[:, None] >> np.arange(problem.n) & 1
    uses = points @ problem.matrix.T
    fits = ((problem.row_lower <= uses) & (uses <= problem.row_upper)).all(axis=1)
    optimum = int((points[fits] @ problem.objective).max())
    assert_proves(core.solve(problem, strategy="exact", threads=1), problem, optimum)
