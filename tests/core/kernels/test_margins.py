"""Bounds, boxes and states at the largest numbers that a model may have, against whole numbers."""

import numpy as np
import pytest

import core
from core.encoding import encode
from core.kernels.data import Data
from core.kernels.duals import solver
from core.kernels.dynamic.stages import weighted_rows
from core.kernels.smoothing import smoothed_root
from core.kernels.soft_dual import SoftDual
from tests.core.audit import run
from tests.core.kernels.test_boxes import all_points, fitting, result_of
from tests.core.kernels.test_dynamic import solve_by_stages
from tests.core.steering import assert_proves

LARGEST = 2**53


def long_choice(seed, members=1100):
    """Exactly one member, of which the first alone has a weight. Beside them is a chain."""
    rng, size = np.random.default_rng(seed), members + 14
    profits, rows = np.ones(size, np.int64), np.zeros((15, size), np.int64)
    profits[0], profits[members:] = 60 + 3 * seed, rng.integers(20, 40, 14)
    rows[0, :members] = 1
    rows[1, 0], rows[1, members:] = LARGEST, rng.integers(LARGEST // 4, LARGEST // 2, 14)
    for link in range(13):
        rows[2 + link, members + link : members + link + 2] = 1
    upper = np.array([1, 5 * LARGEST // 2, *[1] * 13])
    points, unlike = all_points([1] * 16), np.r_[0, 1, members:size]
    activity = points @ rows[:, unlike].T
    optimum = (points @ profits[unlike])[(activity <= upper).all(axis=1) & (activity[:, 0] == 1)]
    return core.Problem(profits, rows, upper, row_lower=[1, *[-np.inf] * 14]), int(optimum.max())


@pytest.mark.parametrize("seed", [2, 11])
def test_a_huge_weight_is_not_copied_to_a_long_group_until_it_overflows(seed):
    problem, optimum = long_choice(seed)
    assert_proves(core.solve(problem, strategy="exact", threads=1), problem, optimum)


def lopsided(seed, rows):
    """Cells of a few units beside ones of up to 2**53, and sides that a point meets exactly."""
    rng = np.random.default_rng(seed)
    huge = rng.choice([10**6, 10**12, LARGEST // 4 - 9], (rows + 1, 1))
    lines = huge * rng.integers(-(seed % 2), 3, (rows + 1, 9)) + rng.integers(0, 9, (rows + 1, 9))
    upper = (lines[1:] @ rng.integers(2, size=9)).astype(float)
    lower = np.where(rng.random(rows) < 0.3, upper - 4, -np.inf)
    one_of = np.arange(9) < rng.choice([0, 4])
    sides = {"row_upper": [*upper, 1], "row_lower": [*lower, one_of.any() and seed % 3 == 0]}
    data = Data(encode(core.Problem(lines[0], [*lines[1:], one_of], **sides)))
    form = data.form
    points = fitting(all_points([1] * form.size), form.rows, form.row_lower, form.row_upper)
    return data, points[: 0 if form.impossible else None]


def test_states_keep_the_optimum_where_one_unit_decides():
    solved = 0
    for seed in range(150):
        data, points = lopsided(seed, rows=1)
        program = data.integers
        if program.size and not program.impossible and len(weighted_rows(program)) <= 1:
            best, _ = solve_by_stages(data)
            assert best == max((points @ data.form.profits).tolist(), default=None)
            solved += 1
    assert solved > 100


def test_presolve_and_prices_keep_every_point_where_one_unit_decides():
    for seed in range(100):
        data, points = lopsided(seed, rows=3)
        form, program = data.form, data.integers
        root = result_of(solver.find_prices(program)).for_items(program, len(form.rows))
        for bits in points:
            point = program.point(bits)
            assert (program.bits(point) == bits).all() and not program.broken_rows(point).any()
            loss = np.abs(root.gains)[bits != (root.gains > 0)].max(initial=0)
            assert int(form.profits @ bits) <= float(root.bound - loss)


def test_counting_bounds_ranges_whose_sum_is_past_an_int64():
    idle = np.zeros(1100)
    problem = core.Problem([3, 4, *idle], [[2, 3, *idle]], [7], upper=[3, 1, *idle + (LARGEST - 1)])
    data = Data(encode(problem))
    assert result_of(solver.bound_by_counting(data.integers)) >= 10


@pytest.mark.parametrize("price", [np.nan, np.inf, -1.0])
def test_the_smoothed_bound_holds_whatever_became_of_the_prices(monkeypatch, price):
    def go_astray(dual, least_fall):
        dual.prices = np.array([price])
        yield 1
        return True

    monkeypatch.setattr(SoftDual, "improve", go_astray)
    relaxation = run(smoothed_root(encode(core.Problem([9, 5, 4], [[2, 2, 3]], [4]))))
    assert relaxation.bound >= 14
