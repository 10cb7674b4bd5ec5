import math
import random

import numpy as np
import pytest

from core.encoding import encode
from core.errors import InputError
from core.problem import Function, Problem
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
