"""Integer programs, their prices, boxes and compact programs, against all of their points."""

import itertools
from functools import cache

import numpy as np
import pytest

from core.encoding import encode
from core.generate import generate
from core.kernels.boxes.compact import compact
from core.kernels.boxes.driver import IntegerBox
from core.kernels.data import Data
from core.kernels.duals import solver
from core.kernels.duals.pricing import Pricing
from core.kernels.interval_paths import backtracked, with_head, within
from core.kernels.layout import FREE
from core.model.problem import Problem
from core.ordering.intervals import Interval
from tests.core.side_problems import side_conditions

SEEDS = range(90)


def all_points(widths):
    points = list(itertools.product(*(range(width + 1) for width in widths)))
    return np.array(points, np.int64).reshape(len(points), len(widths))


def fitting(points, rows, lower, upper):
    activity = points @ rows.dense().T
    return points[((lower <= activity) & (activity <= upper)).all(axis=1)]


@cache
def case(seed):
    """The form, its integer program, and that program's feasible points."""
    data = Data(encode(side_conditions(seed)))
    program = data.integers
    points = fitting(all_points(program.widths), program.rows, program.lower, program.upper)
    return data.form, program, points[: 0 if program.impossible else None]


def as_set(points):
    return {tuple(point) for point in points}


def result_of(slices):
    while True:
        try:
            next(slices)
        except StopIteration as end:
            return end.value


def test_an_integer_program_has_the_points_and_scores_of_its_form():
    for form, program, points in map(case, SEEDS):
        wanted = fitting(all_points([1] * form.size), form.rows, form.row_lower, form.row_upper)
        assert as_set(map(program.bits, points)) == as_set([] if form.impossible else wanted)
        for point in points[:5]:
            assert program.score(point) == form.profits @ program.bits(point)
            assert (program.point(program.bits(point)) == point).all()


@pytest.mark.parametrize("method", ["simplex", "gradients", "chance"])
def test_prices_bound_every_point_less_the_loss_of_any_item(monkeypatch, method):
    if method == "gradients":
        monkeypatch.setattr(solver, "MOST_SIMPLEX_ROWS", -1)
        monkeypatch.setattr(solver, "MOST_WORK", 0)
    for seed in SEEDS:
        form, program, points = case(seed)
        pricing = result_of(solver.find_prices(program))
        if method == "chance":
            prices = np.random.default_rng(seed).normal(size=len(program.rows))
            pricing = Pricing.of(program, pricing.values, prices)
        root = pricing.for_items(program, len(form.rows))
        for bits in map(program.bits, points[:40]):
            loss = np.abs(root.gains)[bits != (root.gains > 0)].max(initial=0)
            assert int(form.profits @ bits) <= root.bound - loss


def test_prices_show_when_even_the_lp_has_no_point():
    rows = [[3, 5, 4, 2, 6], [4, 2, 3, 6, 5], [7, 7, 7, 8, 11]]
    problem = Problem([1] * 5, rows, [50, 50, np.inf], row_lower=[-np.inf, -np.inf, 101], upper=7)
    data = Data(encode(problem))
    assert not data.integers.impossible
    assert result_of(solver.find_prices(data.integers)).bound < data.least_score


def test_counting_bounds_every_point():
    for _, program, points in map(case, SEEDS[:45]):
        bound = result_of(solver.bound_by_counting(program))
        assert all(program.score(point) <= bound for point in points)


def test_gradients_come_near_the_simplex_method(monkeypatch):
    program = Data(encode(generate("conflicts", 200, 2, 0.25, 1))).integers
    exact = result_of(solver.find_prices(program)).bound
    monkeypatch.setattr(solver, "MOST_SIMPLEX_ROWS", 0)
    assert result_of(solver.find_prices(program)).bound == pytest.approx(exact, rel=1e-3)


@pytest.mark.parametrize("with_partners", [False, True])
def test_a_compact_program_has_the_feasible_points_of_its_box(with_partners):
    for seed in SEEDS:
        (_, program, points), rng = case(seed), np.random.default_rng(seed)
        ends = rng.integers(program.widths + 1, size=(5, program.size))
        low, high = ends.min(axis=0), ends.max(axis=0)
        wanted = points[((low <= points) & (points <= high)).all(axis=1)]
        box = IntegerBox(program, low, high)
        box.fix()
        if box.is_empty:
            assert not len(wanted)
            continue
        small = compact(box, box.live_rows, rng.random(program.size) if with_partners else None)
        left = small.program
        found = fitting(all_points([1] * left.size), left.rows, left.row_lower, left.row_upper)
        assert as_set(map(small.point, found)) == as_set(wanted)
        for bits in found[:10]:
            assert program.score(small.point(bits)) == small.offset + left.profits @ bits
        for point in wanted[:10]:
            assert (small.point(small.bits(point)) == point).all()


def test_a_window_holds_its_feasible_centre_and_keeps_what_is_held():
    for seed in SEEDS:
        (_, program, points), rng = case(seed), np.random.default_rng(seed)
        for centre in points[:3]:
            is_held = rng.random(program.size) < 0.3
            offered = np.where(is_held, centre, 0), np.where(is_held, centre, program.widths)
            box = IntegerBox(program, centre, centre)
            box.open(offered, rng.random(program.size), width=4, fan=seed % 2)
            assert not box.is_empty
            assert ((box.low <= centre) & (centre <= box.high)).all()
            assert not is_held[box.free].any()
            afresh = IntegerBox(program, box.low, box.high)
            assert (box.least == afresh.least).all() and (box.most == afresh.most).all()


def test_paths_keep_their_points_inside_a_box():
    size, points = 6, all_points([1] * 6)
    for seed in range(150):
        rng = np.random.default_rng(seed)
        head, depth = rng.permutation(size), rng.integers(size + 1)
        path = head[:depth], rng.integers(2, size=depth, dtype=np.int8), rng.random(depth) < 0.6
        interval = Interval(*path, *rng.random((2, depth + 1)), (0, size))
        fixed = rng.choice([0, 1, FREE, FREE], size).astype(np.int8)
        inner, rest = within(interval, fixed), backtracked(interval, depth)
        outer = inner and with_head(inner, head, fixed)
        assert not outer or (outer.items == head[: outer.depth]).all()
        for point in points:
            is_at_cursor = (point[interval.items] == interval.values).all()
            assert bool(rest and point in rest) == (point in interval and not is_at_cursor)
            if ((fixed == FREE) | (fixed == point)).all():
                assert bool(inner and point in inner) == (point in interval)
                assert bool(outer and point in outer) == (point in interval)
