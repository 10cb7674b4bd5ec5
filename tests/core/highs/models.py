"""Seeded mixed models, and their optima by enumerating the integers in exact fractions."""

import itertools
from fractions import Fraction

import numpy as np

import core


def small_mixed(seed):
    """Up to five integers and two continuous variables. Most are badly scaled in some way."""
    rng = np.random.default_rng(seed)
    whole, real, m = rng.integers(1, 6), rng.integers(1, 3), rng.integers(1, 5)
    n = whole + real
    upper = np.append(rng.choice([1, 1, 2], whole), rng.choice([7.5, 20, 1000], real))
    matrix = rng.integers(-9, 10, (m, n)) * (rng.random((m, n)) < 0.8) / rng.choice([1, 4, 8])
    point = np.append(rng.integers(0, 2, whole), rng.integers(0, 28, real) / 4)
    uses, is_equation = matrix @ point, rng.random(m) < 0.2
    row_upper = uses + rng.choice([0, 1, 5, -3], m) * ~is_equation
    row_lower = np.where(is_equation, uses, -np.inf)
    costs = rng.integers(-20, 21, n).astype(float)
    if rng.random() < 0.5:  # The first integer, at a price, lets the last variable leave 0.
        switch = np.zeros(n)
        switch[[0, -1]], costs[0] = (-(10.0 ** rng.integers(3, 13)), 1), -abs(costs[0])
        matrix = np.vstack([matrix, switch])
        row_lower, row_upper = np.append(row_lower, -np.inf), np.append(row_upper, 0)
    # Powers of 2, so that the equations stay exact.
    by_row = 2.0 ** (rng.integers(-30, 31, len(matrix)) * (rng.random(len(matrix)) < 0.3))
    by_column = np.append(np.ones(whole), 2.0 ** (rng.integers(-20, 21, real) * rng.integers(2)))
    return core.Problem(
        costs * by_column * 2.0 ** rng.choice([0, 0, -35, 25]),
        matrix * by_row[:, None] * by_column,
        row_upper * by_row,
        row_lower=row_lower * by_row,
        upper=upper / by_column,
        continuous=np.arange(n) >= whole,
    )


def enumerated_optimum(problem):
    """For bounded variables from 0 up, of which the last one or two are continuous."""
    whole = int((~problem.continuous).sum())
    real, best = problem.n - whole, None
    sides = [(row, side) for row, side in zip(problem.matrix, problem.row_upper, strict=True)]
    sides += [(-row, -side) for row, side in zip(problem.matrix, problem.row_lower, strict=True)]
    for unit, upper in zip(np.eye(problem.n)[whole:], problem.upper[whole:], strict=True):
        sides += [(unit, upper), (-unit, 0)]
    sides = [([*map(Fraction, row)], Fraction(side)) for row, side in sides if side < np.inf]
    for integers in itertools.product(*(range(int(top) + 1) for top in problem.upper[:whole])):
        lines = [(row[whole:], side - _dot(row, integers)) for row, side in sides]
        for corner in filter(None, map(_corner, itertools.combinations(lines, real))):
            if all(_dot(row, corner) <= side for row, side in lines):
                worth = _dot(map(Fraction, problem.objective), (*integers, *corner))
                best = worth if best is None else max(best, worth)
    return None if best is None else float(best)


def _dot(row, values):
    return sum(a * x for a, x in zip(row, values, strict=False))


def _corner(lines):
    if len(lines) == 1:
        (((a,), side),) = lines
        return (side / a,) if a else None
    ((a, b), first), ((c, d), second) = lines
    if determinant := a * d - b * c:
        return (first * d - b * second) / determinant, (a * second - first * c) / determinant
    return None


def lot_sizing(products, periods, seed=0):
    """With set-up times on one machine, which keeps HiGHS busy for minutes."""
    rng, cells = np.random.default_rng(seed), products * periods
    demand, by_period = rng.integers(0, 100, cells), np.tile(np.eye(periods), products)
    one, none = np.eye(cells), np.zeros((cells, cells))
    carried = np.kron(np.eye(products), np.eye(periods, k=-1)) - one
    setup_times = by_period * rng.integers(10, 50, products).repeat(periods)
    matrix = np.block(
        [[one, carried, none], [one, none, -500 * one], [by_period, 0 * by_period, setup_times]]
    )
    demand[::periods] = 0
    return core.Problem(
        np.concatenate([0 * demand, rng.integers(1, 5, cells), rng.integers(200, 900, cells)]),
        matrix,
        np.concatenate([demand, 0 * demand, np.full(periods, 75 * products)]),
        row_lower=np.concatenate([demand, np.full(cells + periods, -np.inf)]),
        upper=np.repeat([np.inf, np.inf, 1], cells),
        continuous=np.arange(3 * cells) < 2 * cells,
        maximise=False,
    )
