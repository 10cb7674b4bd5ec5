"""Models are calculated in floats and in fractions, and must allow the same points."""

import itertools
import math
import random
from fractions import Fraction

import numpy as np
import pytest

import lextui
from core.formats.models.model import Model
from core.formats.models.parsed import model_problem
from lextui.adapters.noise import problem_as_meant, remove_noise
from lextui.adapters.simple_numbers import as_meant
from tests.core.random_models import Spec, pulp_model, pyomo_model

N = 4
POINTS = list(itertools.product((0, 1), repeat=N))


def cleaned(weights, lower=-math.inf, upper=math.inf, bounds=(0, 1)):
    model = Model("noisy")
    for k in range(len(weights)):
        model.add_variable(f"x{k}", *bounds, is_integer=True)
    model.add_row("row", float(lower), float(upper), dict(enumerate(map(float, weights))))
    remove_noise(model)
    return model_problem(model)


def decimals(rng, number, base=0, most=99, places=1):
    return [number(base + Fraction(rng.randint(1, most), 10**places)) for _ in range(N)]


def sums(rng, number):
    return [a + b for a, b in zip(decimals(rng, number), decimals(rng, number), strict=True)]


def differences(rng, number):
    base = 10 ** rng.randint(0, 6)
    return [a - number(base + Fraction(3, 10)) for a in decimals(rng, number, base, 6)]


def scaled_differences(rng, number):
    share = number(Fraction(7, 10))
    return [(a - number(Fraction(1003, 10))) * share for a in decimals(rng, number, 100, 6)]


def left_overs(rng, number):
    third = number(Fraction(3, 10))
    pairs = zip(decimals(rng, number, most=2), decimals(rng, number, most=2), strict=True)
    return [a + b - third for a, b in pairs]


def averages(rng, number):
    count = rng.choice([3, 7, 12, 365])
    return [a / count for a in decimals(rng, number, 100, 9999, 2)]


def less_their_mean(rng, number):
    amounts = decimals(rng, number, 10 ** rng.randint(0, 3))
    return [a - sum(amounts[:3]) / 3 for a in amounts]


def long_less_their_mean(rng, number):
    amounts = [number(Fraction(100 + rng.random())) for _ in range(N)]
    return [a - sum(amounts[:3]) / 3 for a in amounts]


def large_products(rng, number):
    return [(10**12 + rng.randint(0, 3)) * number(Fraction(11, 10)) for _ in range(N)]


def near_twins(rng, number):
    base, places = rng.choice([(10**9, 0), (10**12, 1), (1, 9), (1, 11), (10**9, 3)])
    return decimals(rng, number, base, 3, places)


def thirds_of_near_twins(rng, number):
    return [a / 3 for a in decimals(rng, number, 10**9, 3, 0)]


def small_beside_large(rng, number):
    small, large = rng.choice([(1, 10**12), (Fraction(1, 10**12), 1), (Fraction(1, 3), 10**12)])
    return [number(each) for each in (small, large, 2 * small, large)]


def bytes_in_megabytes(rng, number):
    return [number(2**20 + rng.randint(0, 99)) / 2**20 for _ in range(N)]


def binary_fractions(rng, number):
    unit, most = 2 ** rng.choice([4, 7, 10, 16, 30, 40]), 2 ** rng.choice([8, 14, 22])
    return [number(rng.randint(1, most)) / unit for _ in range(N)]


def halving_weights(rng, number):
    first = rng.randint(28, 40)
    return [number(1) / 2 ** (first + k) for k in range(N)]


def float32_data(rng, number):
    written = decimals(rng, Fraction, 0, 999_999, rng.randint(1, 5))
    return written if number is Fraction else [np.float32(float(a)) for a in written]


def float32_differences(rng, number):
    return [
        a - Fraction(1003, 10) if number is Fraction else np.float32(float(a)) - np.float32(100.3)
        for a in decimals(rng, Fraction, 100, 9)
    ]


KINDS = [
    *(sums, differences, scaled_differences, left_overs, averages, less_their_mean),
    *(long_less_their_mean, large_products, near_twins, thirds_of_near_twins, small_beside_large),
    *(bytes_in_megabytes, binary_fractions, halving_weights, float32_data, float32_differences),
]


def wrong_points(kind, seed):
    meant, given = (kind(random.Random(seed), number) for number in (Fraction, float))
    limit = sum(meant[: 2 + seed % 2])
    is_summed = seed % 4 < 2 and kind is not float32_differences
    side = sum(given[: 2 + seed % 2]) if is_summed else limit
    problem = cleaned(given, side, side)
    return [x for x in POINTS if problem.check(x).feasible != (np.dot(meant, x) == limit)]


@pytest.mark.parametrize("kind", KINDS)
def test_an_equation_holds_at_the_points_that_were_meant(kind):
    assert not [seed for seed in range(12) if wrong_points(kind, seed)]


@pytest.mark.parametrize(
    ("limit", "most"),
    [
        (0.3 / 0.1, 3),
        (sum([0.1] * 30), 3),
        (0.1 + 0.2 - 0.3, 0),
        (0.3 - 0.1 - 0.2, 0),
        (3 - 1e-09, 2),
        (0.3 / 0.1 - 1e-06, 2),
        (8 / 3, 2),
        (float(np.float32(2.9999998)), 3),
    ],
)
def test_limits_and_bounds(limit, most):
    for problem in (cleaned([1], upper=limit, bounds=(0, 9)), cleaned([1], bounds=(0, limit))):
        assert [problem.check([x]).feasible for x in (most, most + 1)] == [True, False]


@pytest.mark.parametrize(
    "numbers",
    [
        2.0 ** (-np.arange(60)),
        np.arange(1, 99) / 2**40,
        np.arange(1, 10**6, 997) / 2**16,
        65536 + np.arange(99) / 32,
        1 + 10.0 ** (-np.arange(12)),
        np.arange(1, 99) / 7 * 1e-15,
    ],
)
def test_honest_numbers_stay(numbers):
    meant, _ = as_meant(numbers, np.zeros(len(numbers), int), numbers.max(), share=1e-10)
    assert meant == pytest.approx(numbers, rel=5e-16, abs=0)


@pytest.mark.filterwarnings("ignore:.*holds only to a tolerance")
@pytest.mark.parametrize("most", [2**42, math.inf])
@pytest.mark.parametrize("power", [32, 40])
def test_a_tiny_weight_of_a_large_variable_stays(power, most):
    """Two and a half disks' worth of bytes need three disks."""
    rows = [[2.0**-power, -1], [1, 0]], [-math.inf, 2.5 * 2**power], [0, math.inf]
    result = lextui.milp([0, 1], integrality=1, bounds=(0, [most, 9]), constraints=rows, threads=1)
    assert result.fun == 3


def test_a_tiny_cost_of_a_large_variable_stays():
    model = Model("bytes")
    for name in "xy":
        model.add_variable(name, 0, 2**45, is_integer=True)
    model.costs = [2.0**-42, 1.0]
    remove_noise(model)
    assert model.costs == [2.0**-42, 1.0]


def test_a_variable_fixed_at_another_solvers_answer():
    assert cleaned([1], upper=1, bounds=(1.00000002, 1.00000002)).check([1]).feasible


def test_a_tolerance_that_hides_a_coefficient_is_warned_of():
    row = [1e15, 1e15, 1, math.sqrt(2)], -math.inf, 1e15
    with pytest.warns(RuntimeWarning, match="hides its coefficient 1;"):
        lextui.milp([-1] * 4, integrality=1, bounds=(0, 1), constraints=row, threads=1)


def by_scipy(gains, weights, shift, limit, most):
    row = np.subtract(weights, shift), -math.inf, limit
    bounds = 0, most
    return lextui.milp(
        np.negative(gains), integrality=1, bounds=bounds, constraints=row, threads=1
    ).x


def by_pulp(gains, weights, shift, limit, most):
    pulp, adapter = pytest.importorskip("pulp"), pytest.importorskip("lextui.pulp")
    model, x = pulp_model(Spec(gains, [], [(0, most)] * N, 0, True))
    model += pulp.lpDot(weights, x) + 0.7 <= shift * pulp.lpSum(x) + (limit + 0.7)
    model.solve(adapter.LEXTUI(msg=False, threads=1))
    return [each.varValue for each in x]


def by_pyomo(gains, weights, shift, limit, most):
    pytest.importorskip("pyomo.environ")
    model, x = pyomo_model(Spec(gains, [], [(0, most)] * N, 0, True))
    total = sum(weight * each for weight, each in zip(weights, x, strict=True))
    model.rows.add(total + 0.7 <= shift * sum(x) + (limit + 0.7))
    pytest.importorskip("lextui.pyomo").LextuiSolver().solve(model, threads=1)
    return [each.value for each in x]


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("library", [by_scipy, by_pulp, by_pyomo])
def test_each_library_gets_the_optimum_that_was_meant(library):
    for seed in range(8):
        rng, base = random.Random(seed), 10 ** (seed % 7)
        gains, weights = [rng.randint(1, 9) for _ in range(N)], decimals(rng, Fraction, base, 9)
        shift = base + Fraction(3, 10)
        uses = {
            x: np.dot(weights, x) - shift * sum(x) for x in itertools.product(range(4), repeat=N)
        }
        limit = uses[3, 2, 3, 1]
        best = max(np.dot(gains, x) for x, use in uses.items() if use <= limit)
        x = library(gains, list(map(float, weights)), float(shift), float(limit), 0.3 / 0.1)
        assert np.dot(gains, x) == best
        assert uses[tuple(x)] <= limit


def test_a_mixed_model_keeps_the_numbers_of_its_continuous_part():
    honest = [852 / 2**16, 1 / 3, 1.00000000000001, 2.0**-50, 0.1 + 0.2, float(np.float32(0.1))]
    model = Model("mixed")
    whole = model.add_variable("whole", 0, 9, is_integer=True)
    for number in honest:
        real = model.add_variable(f"x{len(model.names)}", number, math.inf)
        model.add_row(f"row{real}", number, math.inf, {real: number, whole: 1})
    model.add_row("of integers", 0, 0.3, {whole: 0.1 + 0.2})
    model.costs = [1, *honest]
    problem = problem_as_meant(model)
    assert problem.objective.tolist() == model.costs
    assert problem.lower[1:].tolist() == problem.row_lower[:-1].tolist() == honest
    assert problem.rows.dense()[:-1, 1:].diagonal().tolist() == honest
    assert (problem.rows.dense()[-1, 0], model.entries[-1]) == (0.3, 0.1 + 0.2)


def test_leftovers_and_crossed_bounds_of_a_mixed_model():
    rows = ([[1, 0.1 + 0.2 - 0.3, 0], [1, 1, 1]], -np.inf, [2 / 3, 5])
    bounds = ([0, 0, 0.1 + 0.2], [np.inf, np.inf, 0.3])
    result = lextui.milp([-2, -1, 0], bounds=bounds, constraints=rows, threads=1)
    assert (result.status, result.fun) == (0, pytest.approx(-4.7 - 2 / 3))


def test_a_fixed_continuous_variable_keeps_its_value_and_cuts_off_nothing():
    bounds, row = ([1.0000000002, 0], [1.0000000002, 1]), ([[3, 4]], 7, 7)
    result = lextui.milp([0, -1], integrality=[0, 1], bounds=bounds, constraints=row, threads=1)
    assert result.x.tolist() == [1.0000000002, 1]


def test_a_model_that_is_discrete_without_its_leftovers_is_exact():
    model = Model("leftover")
    whole = model.add_variable("whole", 0, 1, is_integer=True)
    spare = model.add_variable("spare", 0, 1)
    model.add_row("noisy", -math.inf, 0.3, {whole: 0.1 + 0.2, spare: 0.1 + 0.2 - 0.3})
    model.add_row("soft", -math.inf, 0.9999998, {whole: 1, spare: 0.1 + 0.2 - 0.3})
    problem = problem_as_meant(model, soft_rows=[1])
    assert not problem.continuous.any()
    assert problem.check([1, 0]).feasible
