"""Seeded small problems of every kind, and their optima by plain enumeration.

Enumeration reads only a Problem's attributes. It shares no code with `check` or the encoding.
"""

import itertools
import math
import random
from fractions import Fraction

import numpy as np

from core.model.problem import Function, Problem

MOST_POINTS = 4096


def _matrix(rng, m, n, draw):
    return [[draw() for _ in range(n)] for _ in range(m)]


def _knapsack(seed, weight, profit=None):
    rng = random.Random(seed)
    n, m = rng.randint(1, 13), rng.randint(1, 4)
    matrix = _matrix(rng, m, n, lambda: weight(rng))
    profits = [(profit or weight)(rng) for _ in range(n)]
    return Problem(profits, matrix, [sum(row) * rng.randint(20, 80) // 100 for row in matrix])


def knapsack(seed):
    return _knapsack(seed, lambda rng: rng.randint(1, 100))


def ties(seed):
    return _knapsack(seed, lambda rng: rng.randint(1, 3), lambda rng: rng.choice([2, 2, 4]))


def zeros(seed):
    return _knapsack(seed, lambda rng: rng.choice([0, rng.randint(0, 9)]))


def never_fit(seed):
    rng = random.Random(seed)
    n, m = rng.randint(2, 13), rng.randint(1, 3)
    matrix = _matrix(rng, m, n, lambda: rng.randint(1, 20) + 100 * (rng.random() < 0.2))
    profits = [rng.randint(1, 30) + weight for weight in matrix[0]]
    return Problem(profits, matrix, [rng.choice([0, *range(10, 70, 5)]) for _ in range(m)])


def huge(seed):
    return _knapsack(seed, lambda rng: 10**12 + rng.randint(-50, 50))


def mixed_magnitudes(seed):
    return _knapsack(seed, lambda rng: rng.randint(1, 10 ** rng.choice([1, 3, 6, 12])))


def nearly_parallel(seed):
    """Rows and profits that differ from one common vector in their last digits only."""
    rng = random.Random(seed)
    n, size = rng.randint(6, 12), 10 ** rng.choice([4, 8, 11])
    common = [rng.randint(size, 9 * size) for _ in range(n)]
    profits, *matrix = ([a + rng.randint(-3, 3) for a in common] for _ in range(rng.randint(3, 5)))
    point = [rng.random() < 0.5 for _ in range(n)]
    uses = [sum(itertools.compress(row, point)) for row in matrix]
    return Problem(profits, matrix, [use + rng.randint(-2, 2) * any(point) for use in uses])


def ones_beside_huge(seed):
    return _knapsack(seed, lambda rng: rng.choice([1, 1, 2, 10**12, 10**12 + 1]))


def big_m(seed):
    """Each of the first items switches a row on, at a cost."""
    rng = random.Random(seed)
    switches, n, big = rng.randint(1, 3), rng.randint(7, 12), 10 ** rng.choice([6, 9, 12])
    matrix = _matrix(rng, switches + 1, n, lambda: rng.randint(0, 9))
    for row in range(switches):
        matrix[row][:switches] = [-big * (other == row) for other in range(switches)]
    profits = [rng.randint(1, 20) * (-1 if j < switches else 1) for j in range(n)]
    return Problem(profits, matrix, [*(rng.randint(0, 9) for _ in range(switches)), 3 * n])


def _ranges(rng, least=-3):
    domains = []
    while len(domains) < 7:
        low = rng.randint(least, 2)
        domain = list(range(low, low + rng.choice([1, 2, 3, 4, 5, 6, 8, 11])))
        if math.prod(map(len, domains)) * len(domain) > MOST_POINTS:
            break
        domains.append(domain)
    return domains


def _program(rng, senses, *, domains=None, least=-9, unit=1, sets=(), tables=False, **options):
    """Rows are built around one random point, so the problem is feasible."""
    domains = domains or [[0, 1]] * rng.randint(2, 12)
    n, m = len(domains), rng.randint(1, 3)

    def draw():
        return Fraction(rng.randint(least * unit, 9 * unit), unit) * (rng.random() < 0.85)

    def table(variable):
        return {value: draw() for value in domains[variable] if rng.random() < 0.8}

    matrix = _matrix(rng, m, n, draw)
    places = [(row, j) for row in range(m + 1) for j in range(n) if tables and rng.random() < 0.4]
    all_tables = {place: table(place[1]) for place in places}
    point = [rng.choice(domain) for domain in domains]
    row_lower, row_upper = [], []
    for row in range(m):
        use = sum(
            matrix[row][j] * point[j] + all_tables.get((row, j), {}).get(point[j], 0)
            for j in range(n)
        )
        low, high = use - rng.randint(0, 6), use + rng.randint(0, 6)
        sides = {"<": (-math.inf, high), ">": (low, math.inf), "=": (use, use), "r": (low, high)}
        low, high = sides[rng.choice(senses)]
        row_lower.append(low)
        row_upper.append(high)
    options.setdefault("maximise", rng.random() < 0.5)
    return Problem(
        [draw() for _ in range(n)],
        matrix,
        row_upper,
        row_lower=row_lower,
        lower=[min(domain) for domain in domains],
        upper=[max(domain) for domain in domains],
        values={j: domains[j] for j in sets},
        objective_tables={j: table for (row, j), table in all_tables.items() if row == m},
        row_tables={(row, j): table for (row, j), table in all_tables.items() if row < m},
        **options,
    )


def covering(seed):
    return _program(random.Random(seed), ">", least=0, maximise=False)


def negative(seed):
    return _program(random.Random(seed), "<>")


def equality(seed):
    return _program(random.Random(seed), "==<")


def ranged(seed):
    return _program(random.Random(seed), "r")


def decimal(seed):
    rng = random.Random(seed)
    return _program(rng, "<>=r", unit=rng.choice([4, 10, 1000]))


def constant(seed):
    rng = random.Random(seed)
    return _program(rng, "<>", constant=rng.choice([-1000, 7, 2.5, -0.1]))


def integer_knapsack(seed):
    rng = random.Random(seed)
    return _program(rng, "<", domains=_ranges(rng, 0), least=0, maximise=True)


def integer_ranges(seed):
    rng = random.Random(seed)
    return _program(rng, "<<>>=r", domains=_ranges(rng))


def _with_sets(rng):
    domains = _ranges(rng)
    sets = [j for j in range(len(domains)) if rng.random() < 0.6]
    for j in sets:
        unit = rng.choice([1, 1, 2, 10])
        domains[j] = [Fraction(k, unit) for k in rng.sample(range(-9, 20), len(domains[j]))]
    return {"domains": domains, "sets": sets}


def finite_sets(seed):
    rng = random.Random(seed)
    return _program(rng, "<<>>=r", unit=rng.choice([1, 10]), **_with_sets(rng))


def tables(seed):
    rng = random.Random(seed)
    return _program(rng, "<<>>=r", unit=rng.choice([1, 10]), tables=True, **_with_sets(rng))


def infeasible(seed):
    """The last row contradicts the sum of the others, which no row shows alone."""
    rng = random.Random(seed)
    n = rng.randint(3, 11)
    matrix = np.array(_matrix(rng, 2, n, lambda: rng.randint(-3, 9)))
    sides = matrix.sum(axis=1) // 2
    return Problem(
        [rng.randint(-9, 9) for _ in range(n)],
        [*matrix, matrix.sum(axis=0)],
        [*sides, math.inf],
        row_lower=[-math.inf, -math.inf, sides.sum() + 1],
        maximise=rng.random() < 0.5,
    )


KNAPSACK_KINDS = {
    make.__name__: make for make in (knapsack, ties, zeros, never_fit, huge, mixed_magnitudes)
}
KINDS = KNAPSACK_KINDS | {
    make.__name__: make
    for make in (
        covering,
        negative,
        equality,
        ranged,
        decimal,
        constant,
        integer_knapsack,
        integer_ranges,
        finite_sets,
        tables,
        infeasible,
        nearly_parallel,
        ones_beside_huge,
        big_m,
    )
}


def _spread(x):
    return x[0] * x[-1] - abs(x[0] - x[1 % len(x)])


def _outside_ball(x):
    return (x * x).sum() - 40


def with_functions(seed):
    """Not in KINDS, as each Function costs a solver a compilation."""
    rng = random.Random(seed)
    return _program(
        rng,
        "<>",
        domains=_ranges(rng)[:4],
        objective_function=Function(_spread),
        constraint_functions=[Function(_outside_ball)],
    )


def _fraction(number):
    return Fraction(repr(float(number)))


def domains_of(problem):
    return [
        problem.values[j].tolist()
        if j in problem.values
        else list(range(math.ceil(problem.lower[j]), math.floor(problem.upper[j]) + 1))
        for j in range(problem.n)
    ]


def _totals(domains, coefficients, tables):
    """(numerators, denominator) of one row at every point, in the sequence of itertools.product."""
    terms = [
        [_fraction(a) * _fraction(x) + _fraction(tables.get(j, {}).get(x, 0)) for x in domain]
        for j, (a, domain) in enumerate(zip(coefficients, domains, strict=True))
    ]
    denominator = math.lcm(*(term.denominator for column in terms for term in column))
    totals = np.zeros(1, object)
    for column in terms:
        whole = np.array([int(term * denominator) for term in column], object)
        totals = np.add.outer(totals, whole).ravel()
    return totals, denominator


def feasible_points(problem):
    """{point: objective} for each exactly feasible point. An objective is an int when whole."""
    domains = domains_of(problem)
    feasible = np.ones(math.prod(map(len, domains)), bool)
    for row in range(problem.m):
        tables = {j: table for (i, j), table in problem.row_tables.items() if i == row}
        totals, denominator = _totals(domains, problem.matrix[row], tables)
        if problem.row_upper[row] < math.inf:
            feasible &= totals <= math.floor(_fraction(problem.row_upper[row]) * denominator)
        if problem.row_lower[row] > -math.inf:
            feasible &= totals >= math.ceil(_fraction(problem.row_lower[row]) * denominator)
    totals, denominator = _totals(domains, problem.objective, problem.objective_tables)
    shift = _fraction(problem.constant)
    totals = totals[feasible] * shift.denominator + shift.numerator * denominator
    denominator *= shift.denominator
    found = {}
    points = itertools.compress(itertools.product(*domains), feasible.tolist())
    for point, total in zip(points, totals.tolist(), strict=True):
        if any(f.evaluate(np.array(point, float)) > 0 for f in problem.constraint_functions):
            continue
        if problem.objective_function:
            term = problem.objective_function.evaluate(np.array(point, float))
            total += _fraction(term) * denominator
        found[point] = float(total / denominator) if total % denominator else total // denominator
    return found


def enumerate_optimum(problem):
    """The optimal objective, or None if no point is feasible."""
    return (max if problem.maximise else min)(feasible_points(problem).values(), default=None)
