"""Seeded problems whose 0-1 forms stored runs rely on.

fixtures/fingerprints-1.json has what the first release made of each, or null where it refused.
"""

import random

import numpy as np

from core.model.problem import Problem
from tests.core.random_problems import KINDS

INF = float("inf")


def awkward(seed):
    """Sparse rows with long decimals, shared factors, big weights, sets and missing bounds."""
    rng = random.Random(seed)
    n, m = rng.choice([1, 2, 3, 4, 9, 20, 40]), rng.randint(0, 5)

    def line():
        unit, size = rng.choice([1, 1, 1, 10, 1000, 3, 7]), rng.choice([1, 1, 6, 10**6, 10**10])
        least, density = rng.choice([-9, 0, 0]), rng.choice([0.3, 0.7, 1])
        sizes = [rng.choice([1, size, size]) * (rng.random() < density) for _ in range(n)]
        return [each * rng.randint(least, 9) / unit for each in sizes]

    matrix = np.array([line() for _ in range(m)]).reshape(m, n)
    tops = rng.choice([[1], [1, 1, 5], [1, 300, 10**6]] + [[1, 7, INF], [INF]] * (n < 5))
    lower, upper = [rng.choice([0, 0, 0, -2]) for _ in range(n)], rng.choices(tops, k=n)
    use = [sum(row) for row in matrix.tolist()]
    senses = rng.choices("<<<>=r", k=m)
    listed = [j for j in range(n) if seed % 3 == 0 and rng.random() < 0.2]
    return Problem(
        line(),
        matrix,
        [INF if s == ">" else u + 5 * (s != "=") for s, u in zip(senses, use, strict=True)],
        row_lower=[-INF if s == "<" else u - (s != "=") for s, u in zip(senses, use, strict=True)],
        maximise=rng.random() < 0.4,
        lower=lower,
        upper=upper,
        values={j: [1, rng.choice([0, 2.5, 1 / 3]), rng.choice([4, 0.001])] for j in listed},
        row_tables={(0, j): {1: rng.choice([3, 0.25, 1 / 7])} for j in listed[:m]},
    )


def shares(seed):
    """Rows that add up to 1 but for the last bit, which decides their scale."""
    rng = random.Random(seed)
    parts = [rng.randint(1, 9) * (rng.random() < 0.4) for _ in range(40)]
    return Problem([1] * 40, [part / sum(parts) for part in parts], 0.5)


_LATER = ("nearly_parallel", "ones_beside_huge", "big_m")
COUNTS = {make: 15 for name, make in KINDS.items() if name not in _LATER} | {
    awkward: 400,
    shares: 60,
}
