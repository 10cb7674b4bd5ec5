import math
import random
import tracemalloc

import numpy as np
import pytest

from core.base.errors import InputError
from core.base.sparse import SparseRows
from core.encoding import encode
from core.encoding.plan import plan_for
from core.model.problem import Function, Problem
from core.model.store import load_problem, save_problem
from core.ordering.greedy import first_point
from tests.core.random_problems import KINDS, KNAPSACK_KINDS, enumerate_optimum, feasible_points

INF = math.inf


def feasible_bits(form):
    """Every feasible 0-1 vector, lexicographically largest first."""
    points = np.zeros((0 if form.impossible else 1, 0), np.int64)
    for size in range(1, form.size + 1):
        points = np.column_stack([points.repeat(2, axis=0), np.tile([1, 0], len(points))])
        use, rest = points @ form.weights[:, :size].T, form.weights[:, size:]
        fits = use + np.minimum(rest, 0).sum(axis=1) <= form.row_upper
        fits &= use + np.maximum(rest, 0).sum(axis=1) >= form.row_lower
        points = points[fits.all(axis=1)]
    return points


def form_points(form):
    bits = feasible_bits(form)
    points = {tuple(form.decode(x).tolist()): form.objective(form.profits @ x) for x in bits}
    assert len(points) == len(bits)
    return points


def assert_well_formed(form):
    assert form.weights.shape == (len(form.row_upper), form.size)
    assert form.weights.flags.c_contiguous
    for array in (form.profits, form.weights, form.row_lower, form.row_upper):
        assert array.dtype == np.int64
    least, most = np.minimum(form.weights, 0).sum(axis=1), np.maximum(form.weights, 0).sum(axis=1)
    assert (least <= form.row_lower).all()
    assert (form.row_lower <= form.row_upper).all()
    assert (form.row_upper < most).all()
    assert (np.gcd.reduce(form.weights, axis=1) == 1).all()
    assert np.gcd.reduce(form.profits) in (0, 1)
    assert len(form.labels) == len(form.owner) == form.size


@pytest.mark.parametrize("kind", KINDS)
def test_form_has_the_same_points_objectives_and_lexicographic_order(kind):
    for seed in range(12):
        problem = KINDS[kind](seed)
        form = encode(problem)
        assert_well_formed(form)
        points = form_points(form)
        assert points == feasible_points(problem), seed
        assert list(points) == sorted(points, reverse=True)


@pytest.mark.parametrize("kind", KINDS)
def test_ways_between_bits_and_values_agree(kind):
    for seed in range(12):
        form = encode(KINDS[kind](seed))
        for bits in feasible_bits(form)[::97]:
            values = form.decode(bits)
            assert form.encode(values).tolist() == bits.tolist()
            pairs = [pair for j, value in enumerate(values) for pair in form.items_for(j, value)]
            assert pairs == list(enumerate(bits))
            added = np.bincount(form.owner, form.amounts * bits, form.problem.n)
            assert form.base + added == pytest.approx(values)
            score = form.profits @ bits
            linear = form.objective(0) + score * form.profit_unit
            assert linear == pytest.approx(form.objective(score), abs=1e-9)


@pytest.mark.parametrize("kind", KNAPSACK_KINDS)
def test_plain_knapsack_keeps_its_items(kind):
    for seed in range(20):
        problem = KINDS[kind](seed)
        form = encode(problem)
        assert form.is_knapsack
        assert form.labels == problem.names
        assert form.decode(np.ones(problem.n)).dtype == np.int8
        assert form.notes == ()


@pytest.mark.parametrize(
    "changes",
    [
        {"maximise": False},
        {"matrix": [[2, -1, 2]]},
        {"row_lower": 1},
        {"row_upper": -1},
        {"objective_function": Function(sum)},
    ],
)
def test_what_is_not_a_knapsack(changes):
    knapsack = {"objective": [1, 2, 3], "matrix": [[2, 2, 3]], "row_upper": 3}
    assert "knapsack" not in plan_for(encode(Problem(**knapsack))).lacks
    assert "knapsack" in plan_for(encode(Problem(**knapsack | changes))).lacks


def test_labels_of_bits_and_indicators():
    problem = Problem([1] * 4, lower=[0, 2, 0, 5], upper=[1, 7, 0, 5], values={2: [1, 4, 2.5]})
    form = encode(problem)
    assert form.labels == ("x1", "x2>=6", "x2+2", "x2+1", "x3=4", "x3=2.5")
    assert form.is_knapsack
    assert form.items_for(2, 2.5) == [(4, 0), (5, 1)]
    assert form.items_for(3, 5) == []
    for variable, value in [(2, 2), (1, 8), (1, 2.5), (4, 0), (0, math.nan)]:
        with pytest.raises(InputError):
            form.items_for(variable, value)


def test_all_variables_fixed():
    form = encode(Problem([2, 3], [[1, 1]], 9, lower=4, upper=4, constant=0.5))
    assert (form.size, form.impossible, form.objective(0)) == (0, False, 20.5)
    assert form.decode([]).tolist() == [4, 4]


@pytest.mark.parametrize(
    "problem",
    [
        Problem([1, 1], [[1, 1]], -1),
        Problem([1, 1], [[2, 4]], 3, row_lower=3),
        Problem([1, 1], [[1, 1]], 0, row_lower=1),
        Problem([1, 1], [[0, 0]], row_lower=1e300),
        Problem([1, 1], lower=[0.2, -INF], upper=[0.8, INF]),
        Problem([1, 1], lower=[3, 0], upper=[2, 1], objective_tables={1: {1: 5}}),
        Problem([1, 1], [[1, -1], [-1, 1]], [-1, -1], lower=-INF, upper=INF),
    ],
)
def test_plainly_impossible_problems(problem):
    form = encode(problem)
    assert form.impossible
    assert_well_formed(form)


def test_score_counts_in_the_objectives_own_granularity():
    form = encode(Problem([0.5, 1.25], maximise=False, constant=1))
    assert form.profits.tolist() == [-2, -5]
    assert (form.profit_unit, form.objective(-7)) == (-0.25, 2.75)


def test_coefficients_are_tightened_on_ranges_and_again_on_bits():
    form = encode(Problem([1, 1], [[100, 3]], row_lower=7, upper=[1, 7], maximise=False))
    assert (form.weights.tolist(), form.row_upper.tolist()) == ([[-7, -7, -6, -3]], [-7])


def test_large_whole_numbers_stay_exact_up_to_the_limit():
    weights = [2**53 - k for k in range(1, 513)]
    form = encode(Problem(weights, [weights], 2**60))
    assert form.weights.tolist() == [weights]
    assert form.objective(form.profits.sum()) == sum(weights)
    with pytest.raises(InputError, match="row load is too large"):
        encode(Problem([1] * 513, [[*weights, 2**52]], 2**60, row_names=["load"]))
    with pytest.raises(InputError, match="the objective is too large"):
        encode(Problem([2**53, 1], upper=[512, 1]))
    with pytest.raises(InputError, match="the objective is too large"):
        encode(Problem([2**53], values={0: [0, 2**53]}))


def test_ranges_far_from_zero_and_very_wide():
    form = encode(Problem([2**53, 1], lower=[2**53 - 1, -(2**53)], upper=2**53))
    for point in ([2**53, 2**53 - 1], [2**53 - 1, 1 - 2**53]):
        bits = form.encode(point)
        assert form.decode(bits).tolist() == point
        assert form.objective(form.profits @ bits) == 2**53 * point[0] + point[1]


def test_too_large_a_form_is_refused():
    with pytest.raises(InputError, match="in 0-1 form the problem has 2,100,000 items"):
        encode(Problem(np.ones(70_000), upper=10**9))
    with pytest.raises(InputError, match="in 0-1 form the problem has 59,994,000 nonzeros"):
        encode(Problem([1], np.ones((6000, 1)), 5000, values={0: range(10_000)}))


def test_thirds_add_up_to_one_within_the_stated_tolerance():
    problem = Problem([1, 1, 1], [[1 / 3] * 3], 1, row_lower=1)
    form = encode(problem)
    assert form_points(form) == {(1, 1, 1): 3}
    assert problem.check([1, 1, 1]).feasible
    assert "tolerance of at most 1e-14: row1" in form.notes[0]


def test_long_decimals_over_vast_ranges_are_refused():
    problem = Problem([1, 1], [[1 / 3, -1 / 7]], 0, upper=10**12)
    with pytest.raises(InputError, match="row1 has too many decimals"):
        encode(problem)
    assert not problem.check([1, 2]).feasible


@pytest.mark.parametrize("seed", range(40))
def test_rounding_loses_no_point_and_admits_none_that_check_refuses(seed):
    rng = random.Random(seed)
    size = rng.choice([1e-30, 1e-6, 1, 1e9])

    def draw(count):
        return [size * rng.randint(-9, 9) / rng.choice([3, 7, 10]) for _ in range(count)]

    matrix = np.array([draw(4), draw(4)])
    sides = matrix @ [1, rng.randint(-2, 3), rng.randint(0, 4), 1 / 3]
    problem = Problem(
        draw(4),
        matrix,
        sides,
        row_lower=[-INF, rng.choice([sides[1], sides[1] - size, -INF])],
        lower=[0, -2, 0, 0],
        upper=[1, 3, 4, 0],
        values={3: [0.1, 1 / 3, 2]},
        row_tables={(0, 0): {0: draw(1)[0]}},
        objective_tables={2: {3: draw(1)[0]}},
    )
    points = form_points(encode(problem))
    assert points.keys() >= feasible_points(problem).keys()
    for point, objective in points.items():
        check = problem.check(point)
        assert check.feasible
        assert abs(check.objective - objective) <= problem.scaling.tolerances[-1]


def test_bounds_from_rows_and_from_costs_are_noted():
    form = encode(Problem([1, 4], [[2, 4], [5, 3]], [12, 15], upper=INF))
    assert form.notes == ("Bounds derived from the rows and costs: 0 <= x1 <= 3, 0 <= x2 <= 3.",)
    form = encode(Problem([1, 2], [[3, 4], [2, 5]], row_lower=[1, 2], upper=INF, maximise=False))
    assert form.top.tolist() == [1, 1]
    assert form.decode(form.encode([7, 0])).tolist() == [1, 0]


def test_bounds_that_only_rows_together_imply():
    form = encode(Problem([1, 1], [[1, -1], [-1, 2]], [1, 2], upper=INF))
    assert form.top.tolist() == [4, 3]


def test_bounds_from_the_cost_of_a_feasible_point():
    form = encode(Problem([1, 1], [[3, -5]], 1, row_lower=1, upper=INF, maximise=False))
    assert form_points(form) == {(2, 1): 3}
    assert form.decode(form.encode([12, 7])).tolist() == [2, 1]


def test_unbounded_variable_is_refused_by_name():
    with pytest.raises(InputError, match="variable stock has no upper bound"):
        encode(Problem([1, 1], [[1, -1]], 3, upper=[1, INF], names=["open", "stock"]))
    with pytest.raises(InputError, match="variable x1 has no lower bound"):
        encode(Problem([-1], lower=-INF))


def test_costs_bound_nothing_when_there_is_a_function():
    assert encode(Problem([-1], upper=INF)).size == 0
    with pytest.raises(InputError, match="no upper bound"):
        encode(Problem([-1], upper=INF, objective_function=Function(sum)))


def test_derived_bounds_keep_an_optimum():
    """Against enumeration of a box around the derived ranges, with room on every side."""
    compared = 0
    for seed in range(150):
        rng = np.random.default_rng(seed)
        rows = {
            "objective": rng.integers(-1, 6, 2),
            "matrix": rng.integers(-5, 6, (3, 2)) / rng.choice([1, 10]),
            "row_upper": rng.integers(-2, 7, 3),
            "row_lower": rng.choice([-INF, -INF, -3], 3),
            "maximise": bool(seed % 3 == 0),
        }
        lower, upper = rng.choice([-INF, 0, 0], 2), rng.choice([INF, INF, 4], 2)
        try:
            form = encode(problem := Problem(**rows, lower=lower, upper=upper))
        except InputError:
            continue
        if max(form.top.max(), -form.base.min()) > 20:
            continue
        boxed = Problem(**rows, lower=np.maximum(lower, -30), upper=np.minimum(upper, 30))
        best = max if problem.maximise else min
        assert best(form_points(form).values(), default=None) == enumerate_optimum(boxed), seed
        for start, objective in list(feasible_points(boxed).items())[::150]:
            moved = problem.check(form.decode(form.encode(start)))
            assert moved.feasible
            assert best(moved.objective, objective) == moved.objective
        compared += 1
    assert compared > 75


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("size", [10**10, 10**14, 10**12 / 3])
def test_a_huge_first_bound_is_narrowed_further(size, sign):
    ends = sorted([0, sign * INF])
    problem = Problem(
        [sign, sign],
        sign * np.array([[1, size], [size + 1, size]]),
        [2 * size, INF],
        row_lower=[-INF, 3 * size],
        maximise=False,
        lower=ends[0],
        upper=ends[1],
    )
    assert min(form_points(encode(problem)).values()) == 3


def test_a_huge_first_bound_is_narrowed_by_the_cost_of_a_point():
    rows = [[1, 0], [0, 1], [3 * 10**9 + 1, -5 * 10**9]]
    sides = {"row_upper": [10**15, 10**15, 10**9 + 2], "row_lower": [0, 0, 10**9]}
    form = encode(Problem([1, 1], rows, **sides, upper=INF, maximise=False))
    assert form_points(form) == {(2, 1): 3}


def test_a_huge_bound_that_was_given_is_narrowed_by_the_rows_alone():
    problem = Problem(
        [1, 1], [[1, -1], [-(10**9), 2 * 10**9 + 1]], [1, 2 * 10**9 + 3], upper=10**15
    )
    assert form_points(encode(problem)) == feasible_points(
        Problem([1, 1], problem.matrix, problem.row_upper, upper=9)
    )


def test_memory_follows_the_nonzeros(tmp_path):
    items, pairs = 20_000, 10_000
    ends = np.random.default_rng(0).permutation(items)
    rows = SparseRows.from_entries(np.arange(items) // 2, ends, 0.5, (pairs, items))
    tracemalloc.start()
    save_problem(Problem(np.arange(items) + 1, rows, 0.7), tmp_path / "problem")
    form = encode(load_problem(tmp_path / "problem"))
    point, fingerprint = first_point(form), form.fingerprint
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1000 * items
    assert form.fits(point)
    assert not form.fits(np.ones(items))
    best = (ends.reshape(pairs, 2).max(axis=1) + 1).sum()
    assert form.problem.check(form.decode(point)).objective == best
    shifted = SparseRows.from_entries(np.arange(items) // 2, np.roll(ends, 1), 1, rows.shape)
    assert encode(Problem(form.profits, shifted, 1)).fingerprint != fingerprint
    with pytest.raises(InputError, match="too many for a dense matrix"):
        _ = form.weights
