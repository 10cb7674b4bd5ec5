import numpy as np
import pytest

from core.encoding import encode
from core.generate import generate
from core.kernels.odds import weigh_odds
from core.search.state import Search
from core.strategies.exact import EXACT


def finish(steps):
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value


def hyperplanes_of(problem):
    search = Search(encode(problem), 0)
    EXACT.compile(search.form)
    return search.data, finish(search.relaxations.hyperplanes(0))


@pytest.mark.parametrize("seed", range(4))
def test_the_odds_describe_the_best_points_that_enumeration_finds(seed):
    data, hyperplanes = hyperplanes_of(generate("chu-beasley", 18, 3, 0.5, seed))
    form, points = data.form, np.arange(2**18)[:, None] >> np.arange(18) & 1
    points = points[(points @ form.weights.T <= form.row_upper).all(axis=1)]
    cutoff = int(np.sort(points @ form.profits)[-300])
    best = points[points @ form.profits >= cutoff]
    weighed = (finish(weigh_odds(data, each, cutoff, 99, None)) for each in hyperplanes)
    odds = max(filter(None, weighed), key=lambda each: each.log_points)
    counts = np.bincount(best.sum(axis=1))
    assert counts[odds.counts[0]] > counts.max() / 2
    shares = best[best.sum(axis=1) == odds.counts[0]].mean(axis=0)
    assert np.abs(odds.values - shares).mean() < 0.05


def test_cooling_leaves_the_entropy_that_is_asked_for():
    data, (hyperplane, *_) = hyperplanes_of(generate("chu-beasley", 500, 10, 0.5, 1))
    odds = finish(weigh_odds(data, hyperplane, int(hyperplane.bound) - 1000, 40, None))
    chances = np.concatenate([odds.values, 1 - odds.values]).clip(1e-300)
    assert -chances @ np.log2(chances) == pytest.approx(40, rel=0.1)
    assert (data.form.weights @ odds.values <= data.form.row_upper).all()


def test_there_are_no_odds_above_the_bound():
    data, (hyperplane, *_) = hyperplanes_of(generate("chu-beasley", 100, 5, 0.5, 1))
    assert finish(weigh_odds(data, hyperplane, int(hyperplane.bound) + 50, 40, None)) is None
