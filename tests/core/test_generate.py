import numpy as np
import pytest

from core.base.errors import InputError
from core.formats import read_problem
from core.generate import KINDS, generate, lp_text, orlib_text, problem_text
from core.model.problem import Problem
from tests.core import random_problems
from tests.core.random_problems import enumerate_optimum, feasible_points


def test_a_seed_always_gives_the_same_problem():
    assert orlib_text(generate("chu-beasley", 4, 2, 0.5, 1)) == (
        "4 2 0\n713 357 902 897\n64 44 943 890\n845 453 715 566\n970 1289\n"
    )
    assert orlib_text(generate("glover-kochenberger", 4, 2, 0.5, 1)) == (
        "4 2 0\n92 92 89 67\n10 12 14 9\n17 17 17 8\n22 29\n"
    )


@pytest.mark.parametrize("kind", ["chu-beasley", "glover-kochenberger"])
def test_seed_and_tightness(kind):
    problem = generate(kind, 50, 5, 0.3, 1)
    assert problem.row_upper.tolist() == (problem.matrix.sum(axis=1) * 3 // 10).tolist()
    assert (problem.matrix != generate(kind, 50, 5, 0.3, 2).matrix).any()


def test_chu_beasley_follows_its_recipe():
    problem = generate("chu-beasley", 5000, 5)
    bonus = problem.objective - problem.matrix.mean(axis=0)
    assert (problem.matrix.min(), problem.matrix.max()) == (1, 1000)
    assert -1 < bonus.min() < 5
    assert 495 < bonus.max() < 500
    assert bonus.mean() == pytest.approx(250, abs=8)


def test_glover_kochenberger_resembles_the_published_problems(instances):
    numbers = np.array((instances / "glover" / "gk11.dat").read_text().split(), float)
    profits, weights = numbers[3:2503], numbers[2503:-100].reshape(100, 2500)
    problem = generate("glover-kochenberger", 2500, 100)

    def figures(profits, weights):
        spreads = [[x.min(), x.max(), x.mean(), x.std()] for x in (profits, weights / profits)]
        return [*np.ravel(spreads), np.corrcoef(profits, weights.mean(axis=0))[0, 1]]

    ours = figures(problem.objective, problem.matrix)
    assert ours == pytest.approx(figures(profits, weights), rel=0.02)


@pytest.mark.parametrize(
    "arguments",
    [
        ("other", 5, 5, 0.5, 0),
        ("chu-beasley", 0, 5, 0.5, 0),
        ("chu-beasley", 5, 2.5, 0.5, 0),
        ("chu-beasley", 5, 5, np.nan, 0),
        ("chu-beasley", 5, 5, 0.5, -1),
        ("conflicts-dense", 10**6, 1, 0.5, 0),
        ("assignment", 10**5, 100, 0.5, 0),
        ("chu-beasley", 10**9, 10**9, 0.5, 0),
    ],
)
def test_bad_arguments(arguments):
    with pytest.raises(InputError):
        generate(*arguments)


def test_only_a_knapsack_has_orlib_text():
    with pytest.raises(InputError, match="plain 0-1 knapsack"):
        orlib_text(Problem([1], [[1]], 1, maximise=False))


def read_back(text, folder):
    (folder / "problem").write_text(text)
    return read_problem(folder / "problem")


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_is_seeded_and_reads_back(kind, tmp_path):
    problem = generate(kind, 45, 3, 0.4, 1)
    text = problem_text(problem)
    assert text == problem_text(generate(kind, 45, 3, 0.4, 1))
    assert text != problem_text(generate(kind, 45, 3, 0.4, 2))
    read = read_back(text, tmp_path)
    for part in ("objective", "matrix", "row_lower", "row_upper", "lower", "upper", "maximise"):
        np.testing.assert_array_equal(getattr(read, part), getattr(problem, part))


@pytest.mark.parametrize("kind", sorted(KINDS.keys() - {"demands"}))
def test_the_smallest_and_tightest_problems_have_a_point(kind):
    for n, m, tightness in [(1, 1, 1), (2, 3, 0.01), (3, 2, 0.5)]:
        assert feasible_points(generate(kind, n, m, tightness))


def test_covering_is_the_knapsack_turned_round():
    knapsack, covering = generate("chu-beasley", 10, 3), generate("covering", 10, 3)
    assert enumerate_optimum(knapsack) + enumerate_optimum(covering) == knapsack.objective.sum()


def test_side_conditions_have_their_shapes():
    def conditions(kind):
        problem = generate(kind, 60, 2, 0.25)
        sides = zip(problem.matrix, problem.row_lower, problem.row_upper, strict=True)
        return [(tuple(row[row != 0]), low, high) for row, low, high in sides][2:]

    assert conditions("exactly-k") == [((1,) * 60, 15, 15)]
    assert conditions("one-per-group") == [((1,) * 10, 1, 1)] * 6
    assert conditions("assignment") == [((1, 1), 1, 1)] * 60
    assert set(conditions("requires")) == {((1, -1), -np.inf, 0)}
    assert set(conditions("conflicts")) == {((1, 1), -np.inf, 1)}
    assert len(conditions("conflicts-dense")) == pytest.approx(177, rel=0.05)
    assert [(low - sum(row) // 4, high) for row, low, high in conditions("demands")] == [
        (0, np.inf)
    ] * 2


@pytest.mark.parametrize("kind", ["ranged", "decimal", "constant", "integer_ranges", "zeros"])
def test_lp_text_keeps_points_and_objectives(kind, tmp_path):
    for seed in range(4):
        problem = random_problems.KINDS[kind](seed)
        assert feasible_points(read_back(lp_text(problem), tmp_path)) == feasible_points(problem)
    with pytest.raises(InputError, match="cannot be written as LP"):
        lp_text(Problem([1], values={0: [1, 5]}))
