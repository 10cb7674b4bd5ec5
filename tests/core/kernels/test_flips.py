"""Trying all flips must find exactly what branching to the end finds."""

import numpy as np
import pytest

import core
from core.encoding import encode
from core.kernels.data import Data
from core.kernels.exact.driver import LpReviewer
from core.ordering.intervals import Interval
from core.strategies.exact import EXACT
from tests.core.steering import branch_to_the_end
from tests.core.strategies.test_against_highs import highs_optimum


def random_program(seed):
    """Too large to enumerate: any signs, equations, ties, and rows of unlike magnitudes."""
    rng = np.random.default_rng(seed)
    n, m, most = rng.integers(20, 45), rng.integers(1, 11), rng.choice([4, 30, 1000, 10**6])
    matrix = rng.integers(rng.choice([-most // 2, 1]), most, (m, n))
    profits = matrix.sum(axis=0) // m + rng.integers(most // 2, size=n)
    matrix *= 10 ** rng.integers(4, size=(m, 1))
    uses = matrix @ (rng.random(n) < rng.uniform(0.25, 0.75))
    is_equation = (rng.random(m) < 0.15) & (most <= 30)
    return core.Problem(profits, matrix, uses, row_lower=np.where(is_equation, uses, -np.inf))


def best_score(form, cutoff):
    """None if no point reaches the cutoff. Also the steps."""
    EXACT.compile(form)
    reviewer, best, steps = LpReviewer(Data(form)), None, 0
    reviewer.load(Interval.whole((0, form.size)))
    while not reviewer.exhausted:
        point = reviewer.advance(np.array([cutoff]), 10**12, 10**12)
        steps += reviewer.steps
        if point is not None:
            assert form.fits(point) and form.profits @ point >= cutoff
            best = int(form.profits @ point)
            cutoff = best + 1
    return best, steps


def test_no_optimum_is_missed_however_tight_the_cutoff(monkeypatch):
    forms = [encode(random_program(seed)) for seed in range(120)]
    with monkeypatch.context() as patch:
        branch_to_the_end(patch)
        branched = [best_score(form, -(10**12)) for form in forms]
    tried = [best_score(form, -(10**12)) for form in forms]
    for form, (optimum, _), (found, _) in zip(forms, branched, tried, strict=True):
        assert found == best_score(form, optimum)[0] == optimum
    assert sum(steps for _, steps in tried) < sum(steps for _, steps in branched) / 2


@pytest.mark.parametrize("seed", range(200, 208))
def test_the_optimum_agrees_with_highs(seed):
    problem = random_program(seed)
    assert core.solve(problem, strategy="exact").objective == highs_optimum(problem)
