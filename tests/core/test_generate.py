import numpy as np
import pytest

from core.base.errors import InputError
from core.generate import KINDS, generate, orlib_text
from core.model.problem import Problem


def test_a_seed_always_gives_the_same_problem():
    assert orlib_text(generate("chu-beasley", 4, 2, 0.5, 1)) == (
        "4 2 0\n713 357 902 897\n64 44 943 890\n845 453 715 566\n970 1289\n"
    )
    assert orlib_text(generate("glover-kochenberger", 4, 2, 0.5, 1)) == (
        "4 2 0\n92 92 89 67\n10 12 14 9\n17 17 17 8\n22 29\n"
    )


@pytest.mark.parametrize("kind", KINDS)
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
        ("chu-beasley", 10**9, 10**9, 0.5, 0),
    ],
)
def test_bad_arguments(arguments):
    with pytest.raises(InputError):
        generate(*arguments)


def test_only_a_knapsack_has_orlib_text():
    with pytest.raises(InputError, match="plain 0-1 knapsack"):
        orlib_text(Problem([1], [[1]], 1, maximise=False))
