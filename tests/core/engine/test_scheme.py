"""The deterministic search, and Theorem 2: any rules around it still end at the optimum."""

import itertools
import runpy
from pathlib import Path

import numpy as np
import pytest

import core
from core.formats import read_problem
from core.generate import generate
from tests.core.random_problems import KINDS, enumerate_optimum, feasible_points
from tests.core.steering import assert_proves

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"


def shuffled(problem):
    """A rule that makes a new order each time, with a random head."""

    def next_order(progress):
        variables = progress.rng.permutation(problem.n)[:3].tolist()
        head = tuple((j, progress.rng.choice(problem.choices(j))) for j in variables)
        return core.OrderSpec("natural", head)

    return next_order


def schemes(problem):
    yield {"change_order": "record", "next_order": "nearest"}
    yield {"change_order": "steps:2", "next_order": "turn"}
    yield {"change_order": "stall:3", "next_order": "random"}
    yield {"rules": core.Rules(change_order=core.AfterSteps(3), next_order=shuffled(problem))}
    by_chance = core.Rules(
        change_order=lambda progress: progress.rng.random() < 0.5,
        next_order=core.AtRandom(["natural", "profit", "record"]),
        check_every=2,
    )
    yield {"rules": by_chance, "threads": 2}


@pytest.mark.parametrize("kind", KINDS)
def test_theorem_2_under_shipped_and_custom_rules(kind):
    for seed in range(2):
        problem = KINDS[kind](seed)
        optimum = enumerate_optimum(problem)
        for scheme in schemes(problem):
            options = {"strategy": "deterministic", "threads": 1, "time_limit": 20} | scheme
            assert_proves(core.solve(problem, seed=seed, **options), problem, optimum)


@pytest.mark.parametrize("number", range(5))
def test_theorem_2_when_the_order_changes_many_times(number):
    problem = generate("chu-beasley", 14, 4, seed=number)
    scheme = {"threads": 1} | list(schemes(problem))[number]
    solver = core.Solver(
        problem, strategy="deterministic", order="natural", time_limit=60, **scheme
    )
    changes = [event for event in solver.events() if isinstance(event, core.OrderChanged)]
    assert len(changes) >= 2
    assert_proves(solver.result(), problem, enumerate_optimum(problem))


@pytest.mark.parametrize("seed", range(5))
def test_records_are_exactly_the_papers_sequence(seed):
    """Each is the largest feasible point below the last that beats it: sequence (8)."""
    problem, expected, record = generate("chu-beasley", 12, 3, seed=seed), [], -1
    for point, value in sorted(feasible_points(problem).items(), reverse=True):
        if value > record:
            expected.append(point)
            record = value
    result = core.solve(
        problem, strategy="deterministic", order="natural", threads=1, time_limit=60
    )
    assert [tuple(found.solution.tolist()) for found in result.records] == expected


def test_figure_7_on_gk01(instances):
    problem = read_problem(instances / "glover" / "gk01.dat")
    options = {"order": "lp", "threads": 1, "target": 3761, "step_limit": 2_000_000}
    with core.Solver(problem, strategy="deterministic", time_limit=60, **options) as solver:
        solver.wait()
    records, (sweep,) = solver.result().records, solver.checkpoint()["state"]["sweeps"]
    assert (records[0].objective, records[-1].objective) == (3735, 3761)
    for earlier, later in itertools.pairwise(records):
        assert later.objective > earlier.objective
        assert core.lex_compare(later.solution, earlier.solution, sweep["items"]) == -1
    assert np.array_equal(records[0].solution, core.lex_max(problem, sweep["items"]))


def test_the_example_rule_changes_order_and_keeps_the_proof(capsys):
    example = runpy.run_path(str(EXAMPLES / "custom_order_rule.py"), run_name="__main__")
    printed, optimum = capsys.readouterr().out, core.solve(example["problem"], time_limit=60)
    assert optimum.status == "optimal"
    assert printed.count("order changed") >= 2
    assert printed.endswith(f"optimal {optimum.objective}\n")
