"""Badly scaled problems of 5 to 100 variables, each with an optimal point from enumeration.

A problem is made of blocks that are small enough to enumerate. Rows that the blocks' best points
meet together then tie them into one, and so leave that point optimal.
"""

import numpy as np

from core.model.problem import Problem


def _scale(rng):
    """Half of them are so mild that the engine goes by its margin, and certifies nothing."""
    return 10 ** int(rng.integers(6, 13) if rng.random() < 0.5 else rng.integers(2, 7))


def _big_m(rng, size, big):
    """The first item switches each row on or off, at a price that one unit can decide."""
    matrix = rng.integers(0, 10, (rng.integers(1, 4), size))
    matrix[:, 0] = big * rng.choice([-1, 1], len(matrix))
    profits = rng.integers(0, 20, size)
    profits[0] = rng.choice([0, 1, -1, 7, -7])
    if rng.random() < 0.6:
        profits[rng.integers(1, size)] += _scale(rng)
    return profits, matrix


def _priorities(rng, size, big):
    """A few items outrank all the others together."""
    matrix = rng.integers(-9, 10, (rng.integers(1, 4), size))
    matrix[rng.random(matrix.shape) < 0.15] *= big // 10
    profits = rng.integers(0, 10, size) * (rng.random(size) < 0.7)
    profits[rng.random(size) < 0.25] += _scale(rng)
    return profits, matrix


def _ones_beside_huge(rng, size, big):
    matrix = rng.choice([0, 1, 1, 1, -1, 2, big, big + 1, -big], (rng.integers(1, 4), size))
    return rng.choice([0, 1, 1, 2, -1, _scale(rng)], size), matrix


def _nearly_equal(rng, size, big):
    common = rng.integers(1, 4, size) * big
    return common + rng.integers(0, 4, size), common + rng.integers(-3, 4, (2, size))


def _rivals(rng, size, big):
    """Heavy items of nearly one worth, and light ones that cost nothing and make room for them."""
    heavy, big = int(rng.integers(2, 4)), 10 ** int(rng.integers(6, 11))
    is_heavy, is_light = np.arange(size) < heavy, np.arange(size) < heavy + rng.integers(1, 3)
    weights = np.where(is_heavy, big - rng.choice([0, 0, 0, 3], size), -1 * is_light)
    profits = is_heavy * (rng.choice([1, 10**5]) + rng.integers(0, rng.choice([3, 40]), size))
    profits[-1] += 10 ** int(rng.integers(4, 10)) * (weights[-1] == 0)
    others = rng.integers(0, 11, (rng.integers(2), size)) * (weights >= 0)
    point = np.where(is_heavy, np.arange(size) < heavy - 1, is_light)
    return profits, np.vstack([weights, others]), point


def _block(rng, size, big):
    """Its sides are met by some point, often with nothing to spare."""
    make = (_big_m, _priorities, _ones_beside_huge, _nearly_equal, _rivals, _rivals)[
        rng.integers(6)
    ]
    profits, matrix, *needed = make(rng, size, big)
    spare = 0 if needed else rng.choice([0, 0, 1, 3], len(matrix))
    upper = matrix @ (needed[0] if needed else rng.integers(0, 2, size)) + spare
    points = np.arange(1 << size)[:, None] >> np.arange(size) & 1
    points = points[(points @ matrix.T <= upper).all(axis=1)]
    return profits, matrix, upper, points[np.argmax(points @ profits)]


def _many_tiny_cells(rng, size, big):
    """A prize takes all of a row but room for some of the many items that weigh 1."""
    room, prize = int(rng.integers(size)), int(rng.choice([size, 1000, 10**5]))
    profits, weights = rng.choice([0, 0, 0, 1], size), rng.choice([1, -1], size)
    profits[0], weights[0] = prize, big
    best = ((weights < 0) | (profits > 0)).astype(int)
    best[np.flatnonzero((weights == 1) & (profits > 0))[room:]] = 0
    return profits, weights[None], weights[None] @ best, best


def badly_scaled(seed):
    """The problem, and an optimal point."""
    rng = np.random.default_rng(seed)
    size, big, blocks = int(5 * 20.2 ** rng.random() ** 2), _scale(rng), []
    if rng.random() < 0.1:
        size = int(rng.integers(20, 101))
        blocks.append(_many_tiny_cells(rng, size, big))
    while left := size - sum(len(block[0]) for block in blocks):
        blocks.append(_block(rng, left if left <= 10 else min(rng.integers(4, 11), left - 3), big))
    profits, _, upper, best = (
        np.concatenate([block[part] for block in blocks]) if part != 1 else None
        for part in range(4)
    )
    matrix, row, column = np.zeros((len(upper), size), np.int64), 0, 0
    for _, cells, _, _ in blocks:
        matrix[row : row + len(cells), column : column + cells.shape[1]] = cells
        row, column = row + len(cells), column + cells.shape[1]
    ties = rng.choice([0, 1, 1, 3, -1, 9, big], (rng.integers(4) * (len(blocks) > 1), size))
    matrix, upper = np.vstack([matrix, ties]), np.append(upper, ties @ best)
    lower = np.where((matrix @ best == upper) & (rng.random(len(upper)) < 0.15), upper, -np.inf)
    shuffle = rng.permutation(size)
    return Problem(profits[shuffle], matrix[:, shuffle], upper, row_lower=lower), best[shuffle]
