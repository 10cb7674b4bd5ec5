"""The paper's example, its two properties and Theorem 1, against plain enumeration."""

import itertools
import operator
import random

import numpy as np
import pytest

from core import (
    DirectConstraint,
    InputError,
    Problem,
    lex_compare,
    lex_distance,
    lex_max,
    lex_min,
)
from core.encoding import encode
from core.generate import generate
from core.ordering.greedy import fill_greedily
from tests.core.random_problems import KINDS, domains_of, feasible_points, with_functions

RELATIONS = {"<": operator.lt, "<=": operator.le, ">=": operator.ge, ">": operator.gt}


def written_in(order, point):
    return tuple(point[variable] for variable in order)


def descent(problem, order, constraints):
    """Every point that meets the constraints, from the largest down."""
    points, below = [], []
    while (point := lex_max(problem, order, [*constraints, *below])) is not None:
        points.append(tuple(point.tolist()))
        below = [DirectConstraint("<", point, order)]
    return points


def cube(n):
    return Problem(np.ones(n))


def test_the_four_variable_example():
    first = DirectConstraint("<=", [1, 0, 0, 0], [0, 1, 2, 3])
    # The paper's 0111 is written in the order (2, 4, 1, 3), so it is x2 that is 0.
    second = DirectConstraint("<=", [1, 0, 1, 1], [1, 3, 0, 2])
    assert len(descent(cube(4), None, [first])) == 9
    assert len(descent(cube(4), None, [second])) == 8
    both = ["".join(map(str, point)) for point in descent(cube(4), None, [first, second])]
    assert both == ["1000", "0011", "0010", "0001", "0000"]


@pytest.mark.parametrize("seed", range(10))
def test_property_1_two_constraints_in_one_order_reduce_to_the_lower(seed):
    rng = random.Random(seed)
    order, ends = rng.sample(range(5), 5), [rng.choices([0, 1], k=5) for _ in range(2)]
    lower = min(ends, key=lambda end: written_in(order, end))
    both = descent(cube(5), order, [DirectConstraint("<=", end, order) for end in ends])
    assert both == descent(cube(5), order, [DirectConstraint("<=", lower, order)])
    assert len(both) == lex_distance(lower, [0] * 5, order) + 1


@pytest.mark.parametrize("seed", range(10))
def test_property_2_constraints_of_two_orders_intersect_through_the_permutation(seed):
    rng = random.Random(seed)
    order, (one, other) = rng.sample(range(5), 5), [rng.choices([0, 1], k=5) for _ in range(2)]
    points = list(itertools.product([0, 1], repeat=5))
    first = {point for point in points if point <= tuple(one)}
    second = {point for point in points if point <= written_in(order, other)}
    permuted = {written_in(np.argsort(order), point) for point in second}
    constraints = [DirectConstraint("<=", one), DirectConstraint("<=", other, order)]
    assert descent(cube(5), None, constraints) == sorted(first & permuted, reverse=True)


@pytest.mark.parametrize("seed", range(8))
def test_theorem_1_the_maximum_with_the_objective_in_front_is_an_optimum(seed):
    problem = KINDS["ties"](seed) if seed % 2 else generate("glover-kochenberger", 7, 3, seed=seed)
    profits, points = problem.objective, feasible_points(problem)
    # The paper's (6): x0 may be anything up to the objective.
    rows = np.block([[np.zeros((problem.m, 1)), problem.matrix], [1, -profits]])
    upper = [profits.sum(), *np.ones(problem.n)]
    extended = Problem(np.zeros(problem.n + 1), rows, [*problem.row_upper, 0], upper=upper)
    value, *point = lex_max(extended).tolist()
    assert (value, tuple(point)) == max((worth, x) for x, worth in points.items())


@pytest.mark.parametrize("make", [*KINDS.values(), with_functions], ids=lambda make: make.__name__)
def test_extremes_agree_with_enumeration(make):
    for seed in range(8):
        problem, rng = make(seed), random.Random(seed)
        order, *others = (rng.sample(range(problem.n), problem.n) for _ in range(1 + seed % 4))
        points, constraints = list(feasible_points(problem)), []
        for other in others:
            relation = rng.choice(list(RELATIONS))
            end = [rng.choice([*domain, domain[-1] + 0.5]) for domain in domains_of(problem)]
            constraints.append(DirectConstraint(relation, end, other))
            holds, end = RELATIONS[relation], written_in(other, end)
            points = [point for point in points if holds(written_in(other, point), end)]
        for ours, plain in ((lex_max, max), (lex_min, min)):
            found = ours(problem, order, constraints)
            expected = plain(points, key=lambda x, order=order: written_in(order, x), default=None)
            assert (None if found is None else tuple(found.tolist())) == expected


def test_the_maximum_of_a_large_knapsack_is_its_greedy_point():
    problem, order = generate("chu-beasley", 2000, 5), np.random.default_rng(0).permutation(2000)
    assert (lex_max(problem, order) == fill_greedily(encode(problem), order)).all()


def test_a_wide_range_is_not_walked_value_by_value():
    problem = Problem([1, 1], [[1, 1]], [10**9], upper=10**9)
    below = DirectConstraint("<", [123_456_789, 0])
    assert lex_max(problem, None, [below]).tolist() == [123_456_788, 876_543_212]


def test_comparison_and_distance_are_exact_for_long_points():
    rng = random.Random(0)
    for n in (1, 7, 64, 65, 3000):
        order = rng.sample(range(n), n)
        x, y = rng.choices([0, 1], k=n), rng.choices([0, 1], k=n)
        one, other = (int("".join(map(str, written_in(order, point))), 2) for point in (x, y))
        assert lex_distance(x, y, order) == abs(one - other)
        assert (
            lex_compare(x, y, order) == (one > other) - (one < other) == -lex_compare(y, x, order)
        )
        assert lex_compare(x, x, order) == lex_distance(x, x, order) == 0


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: lex_compare([1, 0], [1]), "2 values, not 1"),
        (lambda: lex_compare([1, 0], [1, 1], [1, 2]), "from 0 to 1 once"),
        (lambda: lex_compare([1, 0], [1, 1], "lp"), "from 0 to 1 once"),
        (lambda: lex_compare([1, [0]], [1, 1]), "flat list"),
        (lambda: lex_compare([1, np.nan], [1, 1]), "flat list"),
        (lambda: lex_distance([2, 0], [1, 1]), "zeros and ones"),
        (lambda: DirectConstraint("=", [1]), "unknown relation"),
        (lambda: lex_max([1, 2]), "expected a Problem"),
        (lambda: lex_max(cube(2), None, [[1, 0]]), "list of DirectConstraints"),
        (lambda: lex_max(cube(2), None, [DirectConstraint("<", [1])]), "2 values, not 1"),
        (lambda: lex_min(Problem([1], [[1]], [5], upper=np.inf)), "x1 needs finite bounds"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
