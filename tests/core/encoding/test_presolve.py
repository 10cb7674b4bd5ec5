import itertools
import random

import numpy as np
import pytest

from core.base.sparse import SparseRows
from core.encoding import encode
from core.encoding.presolve import FREE, presolve, probing
from core.encoding.presolve.cliques import merge_cliques
from core.encoding.presolve.draft import Draft
from core.encoding.presolve.parallel import merge_parallel_rows
from core.encoding.presolve.tightening import tighten
from core.generate import generate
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


def parent_scores(reduced):
    found, bits = {}, reduced.fixed.copy()
    for point, score in scores(reduced).items():
        bits[reduced.items] = point
        found[tuple(bits.tolist())] = reduced.offset + score
    return found


def assert_presolved(form, fixed):
    expected = {
        point: score
        for point, score in scores(form).items()
        if all(value in (FREE, bit) for value, bit in zip(fixed.tolist(), point, strict=True))
    }
    reduced = presolve(form, fixed)
    assert parent_scores(reduced) == expected
    least, most = reduced.rows.activity_range()
    assert ((least <= reduced.row_lower) & (reduced.row_upper <= most)).all()


def test_side_conditions_keep_their_points():
    for seed in range(100):
        form = encode(side_conditions(seed))
        values = [FREE] * 8 + [0, 1] * (seed % 3 == 0)
        assert_presolved(form, np.random.default_rng(seed).choice(values, form.size))


@pytest.mark.parametrize("kind", KINDS)
def test_other_kinds_keep_their_points(kind):
    for seed in range(5):
        if (form := encode(KINDS[kind](seed))).size <= 11:
            assert_presolved(form, np.full(form.size, FREE))


def probe(draft):
    probing.Prober().probe(draft)


def probe_short_of_work(draft):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(probing, "_WORK_OF_A_JOIN", 25)
        patch.setattr(probing, "_BATCH", 3)
        probe(draft)


@pytest.mark.parametrize(
    "step", [merge_parallel_rows, tighten, probe, probe_short_of_work, merge_cliques]
)
def test_each_step_alone_keeps_the_points(step):
    changes = 0
    for seed in range(100, 200):
        form = encode(side_conditions(seed))
        draft = Draft(form, form.is_bit)
        draft.settle()
        before = draft.rows.weights
        step(draft)
        rows = draft.rows
        changes += rows.weights != before
        points = fitting(rows.weights, rows.lower, rows.upper, rows.impossible)
        points = points[((points == draft.fixed) | (draft.fixed == FREE)).all(axis=1)]
        assert set(map(tuple, points.tolist())) == scores(form).keys(), seed
    assert changes >= 10


def rows_of(reduced):
    return sorted(zip(reduced.weights.tolist(), reduced.row_upper.tolist(), strict=True))


def test_conflicts_merge_into_a_clique():
    pairs = [np.isin(range(5), pair) for pair in itertools.combinations(range(5), 2)]
    assert rows_of(presolve(encode(Problem([1] * 5, pairs, 1)))) == [([1] * 5, 1)]


def test_a_big_m_shrinks_to_what_a_group_can_use():
    problem = Problem([1] * 4, [[1, 1, 1, 0], [3, 4, 5, -1000]], [1, 3])
    assert rows_of(presolve(encode(problem))) == [([0, 1, 1, -1], 0), ([1, 1, 1, 0], 1)]


def test_a_weight_grows_by_the_room_that_its_conflicts_leave():
    problem = Problem(
        [1] * 4, [[1, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1], [2, 4, 5, 3]], [1, 1, 1, 8]
    )
    form = encode(problem)
    draft = Draft(form, form.is_bit)
    probe(draft)
    assert draft.rows.weights.dense()[-1].tolist() == [2, 8, 5, 3]


def test_a_long_chain_is_followed_to_its_end():
    links = np.arange(2 * 999)
    rows = SparseRows.from_entries(links // 2, (links + 1) // 2, 1 - links % 2 * 2, (999, 1000))
    reduced = presolve(encode(Problem(np.ones(1000), rows, 0)), np.array([1] + [FREE] * 999))
    assert (reduced.size, reduced.offset, len(reduced.rows)) == (0, 1000, 0)


def test_a_plain_knapsack_and_the_bits_of_integers_are_left_alone():
    for problem in (generate("chu-beasley", 20, 3, 0.95), Problem([1, -1], [[9, -2]], 7, upper=3)):
        form = encode(problem)
        assert presolve(form).rows == form.rows
