"""The 0-1 form against enumeration in fractions, on rows that are hard to scale."""

import itertools
import random
from fractions import Fraction

import numpy as np
import pytest

from core.base.errors import InputError
from core.encoding import encode
from core.model.problem import Problem


def written(number):
    return Fraction(repr(float(number)))


def hard_number(rng):
    size = rng.choice([-1, 1]) * 10.0 ** rng.choice([-18, -9, -3, 0, 0, 0, 3, 9, 12])
    return size * rng.choice([rng.randint(1, 9), rng.randint(1, 99) / 10, rng.random(), 1 / 3])


def faults(seed):
    rng = random.Random(seed)
    low = [rng.choice([0, -2, 1000, -(10**6)]) for _ in range(2)]
    listed = sorted({rng.choice([0, 0.5, 1e-9, 1 / 3, 7, -2.25]) for _ in range(3)})
    costs, weights = ([hard_number(rng) for _ in range(3)] for _ in range(2))
    table = {listed[0]: hard_number(rng)} if rng.random() < 0.3 else {}
    points = list(itertools.product(*(range(each, each + 3) for each in low), listed))

    def total(line, x):
        return sum(written(a) * written(value) for a, value in zip(line, x, strict=True))

    uses = [total(weights, x) + written(table.get(x[2], 0)) for x in points]
    limit = float(rng.choice(uses))
    try:
        problem = Problem(
            costs,
            [weights],
            [limit],
            lower=[*low, -9],
            upper=[low[0] + 2, low[1] + 2, 9],
            values={2: listed},
            row_tables={(0, 2): table} if table else None,
        )
        form = encode(problem)
    except InputError:
        return None
    limit = int(limit) if limit.is_integer() else written(limit)
    of_row, of_objective = map(written, problem.scaling.tolerances)
    rows, found, wrong = form.rows.dense(), set(), []
    for bits in map(np.array, itertools.product((0, 1), repeat=form.size)):
        sums = rows @ bits
        if not form.impossible and ((form.row_lower <= sums) & (sums <= form.row_upper)).all():
            found.add(x := tuple(form.decode(bits).tolist()))
            score = form.zero_objective + int(form.profits @ bits) * form.score_objective
            if abs(score - total(costs, x)) > of_objective / 2 or not problem.check(x).feasible:
                wrong.append(x)
    for x, use in zip(points, uses, strict=True):
        if use > limit + of_row if x in found else use <= limit:
            wrong.append(x)
    return wrong


@pytest.mark.parametrize("first", [0, 50])
def test_no_point_is_lost_and_none_is_admitted_beyond_the_tolerance(first):
    outcomes = {seed: faults(seed) for seed in range(first, first + 50)}
    assert not {seed: wrong for seed, wrong in outcomes.items() if wrong}
    assert sum(wrong == [] for wrong in outcomes.values()) > 25
