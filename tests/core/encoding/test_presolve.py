import itertools
import random

import numpy as np
import pytest

from core.base.sparse import SparseRows
from core.encoding import encode
from core.encoding.presolve import presolve
from core.encoding.presolve.cliques import merge_cliques
from core.encoding.presolve.draft import FREE, Draft
from core.encoding.presolve.tightening import tighten
from core.generate import generate
from core.kernels.integers import presolved
from core.model.problem import Problem
from tests.core.random_problems import KINDS

INF = np.inf


def side_conditions(seed):
    """Groups, pairs, big-M rows and multiples of rows, which mostly hold at one random point."""
    rng = random.Random(seed)
    n = rng.randint(3, 10)
    point, rows = np.array([rng.random() < 0.35 for _ in range(n)]), []
    sizes = rng.choice([[9], [9], [10**14], [3, 10**6, 10**14]])
    for _ in range(rng.randint(1, 12)):
        row, shape = (
            np.zeros(n, np.int64),
            rng.choice(["group", "pair", "pair", "weights", "again"]),
        )
        items = rng.sample(range(n), 2 if shape == "pair" else rng.randint(2, min(n, 6)))
        if shape == "group":
            row[items] = 1
            lower, upper = rng.choice([(-INF, 1), (1, 1)])
        elif shape == "pair":
            row[items] = rng.choice([(1, 1), (1, 1), (1, -1), (-1, -1)])
            lower, upper = -INF, row[row < 0].sum() + 1
        else:
            row[items] = [rng.choice([1, 1, -1]) * rng.randint(1, rng.choice(sizes)) for _ in items]
            if shape == "again" and rows and np.abs(rows[-1][0]).max() < 10**14:
                row = rng.choice([-1, 2, -3]) * rows[-1][0]
            use, gap = row @ point, rng.randint(0, np.abs(row).max())
            lower, upper = rng.choice(
                [(-INF, use + gap)] * 3 + [(use - gap, INF), (use - gap, use)]
            )
        if lower <= row @ point <= upper or rng.random() < 0.15:
            rows.append((row, lower, upper))
    matrix, lower, upper = zip(*rows, strict=True) if rows else ([], [], [])
    return Problem([rng.randint(-2, 5) for _ in range(n)], matrix, upper, row_lower=lower)


def all_points(size):
    return np.arange(2**size)[:, np.newaxis] >> np.arange(size) & 1


def fitting(weights, lower, upper, impossible):
    points = all_points(weights.width)
    use = points @ weights.dense().T
    return points[((lower <= use) & (use <= upper)).all(axis=1) & (not impossible)]


def scores(program):
    points = fitting(program.rows, program.row_lower, program.row_upper, program.impossible)
    return {tuple(point): np.dot(point, program.profits) for point in points.tolist()}


def assert_presolved(form):
    reduced = presolved(form)
    points = fitting(reduced.rows, reduced.lower, reduced.upper, reduced.impossible)
    assert {tuple(reduced.bits(z).tolist()): reduced.score(z) for z in points} == scores(form)
    least, most = reduced.rows.activity_range()
    assert ((least <= reduced.lower) & (reduced.upper <= most)).all()


def test_side_conditions_keep_their_points():
    for seed in range(100):
        assert_presolved(encode(side_conditions(seed)))


@pytest.mark.parametrize("kind", KINDS)
def test_other_kinds_keep_their_points(kind):
    for seed in range(5):
        if (form := encode(KINDS[kind](seed))).size <= 11:
            assert_presolved(form)


@pytest.mark.parametrize("step", [tighten, merge_cliques])
def test_each_step_alone_keeps_the_points(step):
    changes = 0
    for seed in range(100, 200):
        form = encode(side_conditions(seed))
        draft = Draft(form)
        draft.settle()
        before = draft.rows.weights
        step(draft)
        rows = draft.rows
        changes += rows.weights != before
        points = fitting(rows.weights, rows.lower, rows.upper, rows.impossible)
        points = points[((points == draft.fixed) | (draft.fixed == FREE)).all(axis=1)]
        assert set(map(tuple, points.tolist())) == scores(form).keys(), seed
    assert changes >= 10


def rows_of(draft):
    return sorted(zip(draft.rows.weights.dense().tolist(), draft.rows.upper.tolist(), strict=True))


def test_conflicts_merge_into_a_clique():
    pairs = [np.isin(range(5), pair) for pair in itertools.combinations(range(5), 2)]
    assert rows_of(presolve(encode(Problem([1] * 5, pairs, 1)))) == [([1] * 5, 1)]


def test_a_big_m_shrinks_to_what_a_group_can_use():
    problem = Problem([1] * 4, [[1, 1, 1, 0], [3, 4, 5, -1000]], [1, 3])
    assert rows_of(presolve(encode(problem))) == [([0, 1, 2, -2], 0), ([1, 1, 1, 0], 1)]


def test_a_chain_is_followed_to_its_end():
    links = np.arange(2 * 99)
    chain = SparseRows.from_entries(links // 2, (links + 1) // 2, 1 - links % 2 * 2, (99, 100))
    rows = np.vstack([chain.dense(), -np.eye(1, 100)])
    reduced = presolved(encode(Problem(np.ones(100), rows, [0] * 99 + [-1])))
    assert (reduced.size, reduced.offset, len(reduced.rows)) == (0, 100, 0)


def test_a_plain_knapsack_and_the_bits_of_integers_are_left_alone():
    for problem in (generate("chu-beasley", 20, 3, 0.95), Problem([1, -1], [[9, -2]], 7, upper=3)):
        form = encode(problem)
        assert presolve(form).rows.weights == form.rows
