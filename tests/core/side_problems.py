"""Seeded small problems with side conditions, in small, huge and mixed magnitudes."""

import math
import random

from core.model.problem import Problem


def _amounts(rng, seed):
    """By the seed: small numbers, huge ones whose last digits decide, or all sizes at once."""
    return [
        lambda: rng.randint(1, 30),
        lambda: 10**12 + rng.randint(-30, 30),
        lambda: rng.randint(1, 10 ** rng.choice([1, 3, 6, 12])),
    ][seed % 3]


def _problem(rng, draw, upper, simple_rows, weighted_rows, point):
    """The weighted rows hold at `point`, or now and then just miss it."""
    rows, signed = list(simple_rows), rng.random() < 0.4

    def line():
        return [draw() * (rng.choice([-1, 0, 1, 1]) if signed else 1) for _ in upper]

    for _ in range(weighted_rows):
        weights = line()
        use = sum(weight * value for weight, value in zip(weights, point, strict=True))
        use += rng.random() < 0.1
        low, high = use - draw(), use + draw()
        sides = [(-math.inf, high)] * 3 + [(low, math.inf), (low, high), (use, use)]
        rows.append((weights, *rng.choice(sides)))
    matrix, row_lower, row_upper = map(list, zip(*rows, strict=True))
    maximise = rng.random() < 0.7
    return Problem(line(), matrix, row_upper, row_lower=row_lower, upper=upper, maximise=maximise)


def _groups(rng, size, point):
    rows, first = [], 0
    while first + 4 <= size and rng.random() < 0.8:
        members = range(first, first := first + rng.randint(2, 4))
        chosen = rng.choice(members)
        point[members.start : first] = [int(item == chosen) for item in members]
        rows.append(([int(item in members) for item in range(size)], rng.choice([0, 1]), 1))
    return rows


def _variables(rng):
    upper = [1] * rng.randint(4, 11)
    if rng.random() < 0.4:
        upper = [1] * rng.randint(0, 4) + [rng.choice([2, 3, 5, 6]) for _ in range(3)]
    return upper, [rng.randint(0, most) for most in upper]


def one_row(seed):
    """With groups and integers beside it."""
    rng = random.Random(seed)
    upper, point = _variables(rng)
    groups = _groups(rng, upper.count(1), point)
    groups = [(row + [0] * (len(upper) - len(row)), *sides) for row, *sides in groups]
    return _problem(rng, _amounts(rng, seed), upper, groups, 1, point)


def side_conditions(seed):
    """A few weighted rows, with groups, conflicts and needs."""
    rng = random.Random(seed)
    upper, point = _variables(rng)
    groups = _groups(rng, upper.count(1), point)
    rows = [(row + [0] * (len(upper) - len(row)), *sides) for row, *sides in groups]
    for _ in range(rng.randint(0, 4)):
        one, other = rng.sample(range(len(upper)), 2)
        row = [0] * len(upper)
        row[one], row[other] = 1, rng.choice([1, -1])
        rows.append((row, -math.inf, max(point[one] + row[other] * point[other], row[other], 0)))
    return _problem(rng, _amounts(rng, seed), upper, rows, rng.randint(1, 3), point)
