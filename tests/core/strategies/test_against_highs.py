"""Linear problems of every kind, too large to enumerate, against HiGHS."""

import highspy
import numpy as np
import pytest

import core
from tests.core.steering import assert_brackets, steer_at_random

# What each kind changes in `random_problem`. A sense is <, >, = or r for a ranged row.
KINDS = {
    "packing": {"senses": "<", "least": 0, "maximise": True},
    "covering": {"senses": ">", "least": 0, "maximise": False},
    "negative": {"senses": "<>"},
    "equality": {"senses": "=<", "n": 22},
    "ranged": {"senses": "r", "n": 24},
    "decimal": {"senses": "<>r", "unit": 100, "n": 24},
    "constant": {"senses": "<>", "constant": -1234.5},
    "integer_knapsack": {"senses": "<", "least": 0, "maximise": True, "widest": 9, "n": 16},
    "integer_ranges": {"senses": "<<>>=r", "widest": 9, "n": 12},
    "finite_sets": {"senses": "<<>>r", "widest": 3, "sets": 6, "unit": 10, "n": 12},
    "tables": {"senses": "<>r", "widest": 3, "sets": 6, "tables": True, "n": 12},
    "derived_bounds": {"senses": ">", "least": 1, "maximise": False, "widest": np.inf, "n": 14},
    "infeasible": {"senses": "<", "contradiction": True, "n": 24},
    "either": {"senses": "=", "shift": 1, "n": 14},
}


def random_problem(seed, senses, n=32, least=-30, unit=1, widest=1, sets=0, **options):
    """Rows are built around a random point. `shift` moves them off it, so none may be left."""
    rng = np.random.default_rng(seed)
    m = int(rng.integers(2, 5))

    def draw(*shape):
        return rng.integers(least * unit, 30 * unit + 1, shape) / unit

    lower = rng.integers(-4, 3, n) * (1 < widest < np.inf and least < 0)
    widths = rng.integers(1, min(widest, 9) + 1, n)
    point = (lower + rng.integers(0, widths + 1)).astype(float)
    values = {j: np.sort(rng.choice(40, 4, replace=False) - 10) / 2 for j in range(sets)}
    point[:sets] = [rng.choice(allowed) for allowed in values.values()]
    tabled = list(values) if options.pop("tables", False) else []
    tables = {
        (row, j): dict(zip(values[j], draw(4), strict=True)) for row in range(m + 1) for j in tabled
    }
    matrix = draw(m, n) * (rng.random((m, n)) < 0.85)
    use = matrix @ point + [sum(tables[row, j][point[j]] for j in tabled) for row in range(m)]
    use += options.pop("shift", 0)
    kinds = np.array(
        [senses[row] if row < len(senses) <= 2 else rng.choice(list(senses)) for row in range(m)]
    )
    room = rng.integers(0, 12, (2, m)) * (kinds != "=")
    row_lower = np.where(kinds == "<", -np.inf, use - room[0]).round(6)
    row_upper = np.where(kinds == ">", np.inf, use + room[1]).round(6)
    if options.pop("contradiction", False):
        matrix = np.vstack([matrix, matrix.sum(axis=0)])
        row_lower, row_upper = [*row_lower, row_upper.sum() + 1], [*row_upper, np.inf]
    options.setdefault("maximise", bool(rng.random() < 0.5))
    return core.Problem(
        draw(n),
        matrix,
        row_upper,
        row_lower=row_lower,
        lower=lower,
        upper=lower + widths if widest < np.inf else np.inf,
        values=values,
        objective_tables={j: tables[m, j] for j in tabled},
        row_tables={place: table for place, table in tables.items() if place[0] < m},
        **options,
    )


def highs_optimum(problem):
    """None if infeasible. A variable with listed values is a choice of exactly one of them."""
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0.0)
    tables = problem.row_tables | {(problem.m, j): t for j, t in problem.objective_tables.items()}
    lines = [highspy.highs_linear_expression() for _ in range(problem.m + 1)]
    for j, column in enumerate(np.vstack([problem.matrix, problem.objective]).T.tolist()):
        if j not in problem.values:
            variable = highs.addIntegral(problem.lower[j], problem.upper[j])
            for line, coefficient in zip(lines, column, strict=True):
                line += coefficient * variable
            continue
        picks = {value: highs.addBinary() for value in problem.values[j].tolist()}
        highs.addConstr(highs.qsum(picks.values()) == 1)
        for row, line in enumerate(lines):
            for value, pick in picks.items():
                line += float(column[row] * value + tables.get((row, j), {}).get(value, 0)) * pick
    for line, low, high in zip(lines, problem.row_lower, problem.row_upper, strict=False):
        highs.addConstr(line == [low, high])
    (highs.maximize if problem.maximise else highs.minimize)(lines[-1])
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    # Every objective here has at most three decimals, and HiGHS is good to about six.
    return round(highs.getObjectiveValue() + problem.constant, 3)


def assert_agrees(result, problem, optimum):
    if optimum is None:
        assert result.status == "infeasible"
        return
    assert (result.status, result.objective, result.bound) == ("optimal", optimum, optimum)
    assert problem.check(result.solution).feasible


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(3))
def test_optimum_agrees_with_highs(kind, seed):
    problem = random_problem(seed, **KINDS[kind])
    optimum = highs_optimum(problem)
    assert kind == "either" or (optimum is None) == (kind == "infeasible")
    assert_agrees(core.solve(problem, seed=seed, time_limit=60), problem, optimum)
    assert_agrees(steer_at_random(problem, optimum, seed, check_every=200), problem, optimum)
    with core.Solver(problem, strategy="exact", step_limit=10, threads=1) as cut_short:
        cut_short.wait()
    assert_brackets(cut_short.snapshot(), problem, optimum)
