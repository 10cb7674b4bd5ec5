"""The prior against enumeration, the estimates against simulation, and the trial's repair."""

import itertools

import numpy as np
import pytest

from core.encoding import encode
from core.generate import generate
from core.kernels.data import Data
from core.kernels.sampling.driver import Sampler
from core.ordering.orders import Order
from core.strategies.stochastic.estimates import (
    TAIL_POWER,
    Sample,
    holds_nothing_better,
    holds_optimum,
    lies_above_optimum,
)
from core.strategies.stochastic.prior import Prior
from core.strategies.stochastic.sampled_interval import SampledInterval

SIZE = 8
POINTS = np.array(list(itertools.product([0, 1], repeat=SIZE)), np.int8)  # rising


@pytest.mark.parametrize("seed", range(20))
def test_the_prior_agrees_with_a_sum_over_all_points(seed):
    rng = np.random.default_rng(seed)
    prior = Prior(rng.uniform(0.05, 0.95, SIZE))
    chances = np.where(POINTS, prior.chances, 1 - prior.chances).prod(axis=1)
    low, middle, high = np.sort(rng.integers(len(POINTS), size=3))
    interval, mass = SampledInterval(POINTS[low], POINTS[high]), chances[low : high + 1].sum()
    place = chances[low:middle].sum() / mass
    assert interval.share == pytest.approx((high - low + 1) / len(POINTS))
    assert prior.mass(interval) == pytest.approx(mass)
    assert prior.place(POINTS[middle], interval) == pytest.approx(place)
    assert (prior.point_at(place + chances[middle] / mass / 2, interval) == POINTS[middle]).all()
    assert all(interval.admit(point, POINTS[middle]) in interval for point in POINTS)


def test_skip_is_as_sure_as_it_may_be_when_the_tail_ends_at_a_record():
    """With an even prior, misses that do reach 0 pass for empty about as rarely as it says."""
    rng = np.random.default_rng(0)

    def share_called_empty(least_possible):
        batches = least_possible + rng.random((2000, 6)) ** (1 / TAIL_POWER)
        samples = ([Sample(miss, POINTS[0]) for miss in misses] for misses in batches)
        return np.mean([holds_nothing_better(0.5, each) >= 0.95 for each in samples])

    assert share_called_empty(0) == pytest.approx(0.05 / 0.95, abs=0.015)
    assert share_called_empty(3) > 0.95


def test_bisect_follows_the_best_samples_and_falls_back_on_the_prior():
    samples = [Sample(0.1, POINTS[10]), Sample(0.2, POINTS[20]), Sample(0.9, POINTS[200])]
    below, between, above = (lies_above_optimum(0.5, POINTS[at], samples) for at in (5, 99, 250))
    assert 0 < below < 0.5 < between < above < 1
    assert lies_above_optimum(0.3, POINTS[5], []) == 0.3


def test_trials_give_a_interval_up_when_samples_repeat():
    fresh = [Sample(1.0, point) for point in POINTS[:9]]
    assert holds_optimum(0.5, []) == holds_optimum(0.5, fresh) == 0.5
    assert holds_optimum(0.5, fresh[:1] * 9) == pytest.approx(1 / 11)


def random_sampler(seed):
    rng, form = np.random.default_rng(seed), encode(generate("chu-beasley", SIZE, 3, seed=seed))
    order = Order("any", rng.permutation(SIZE), rng.integers(2, size=SIZE, dtype=np.int8), SIZE)
    fit = np.array([(form.weights @ order.point(z) <= form.row_upper).all() for z in POINTS])
    return Sampler(Data(form), order), order, fit


@pytest.mark.parametrize("seed", range(5))
def test_a_repair_gives_the_largest_feasible_point_not_above_z(seed):
    sampler, order, fit = random_sampler(seed)
    for number, z in enumerate(POINTS):
        sampler.load(POINTS[0], z, z)
        found = sampler.advance(np.zeros(1, np.int64), 10**6, 1)
        expected = POINTS[np.flatnonzero(fit[: number + 1])[-1:]].tolist()
        assert ([] if found is None else [order.digits(found).tolist()]) == expected


@pytest.mark.parametrize("seed", range(5))
def test_trials_stay_in_their_interval_and_move_about_in_it(seed):
    (sampler, order, _), rng, seen = random_sampler(seed), np.random.default_rng(seed), set()
    interval = SampledInterval(POINTS[rng.integers(20, 100)], POINTS[rng.integers(150, 230)])
    sampler.load(interval.lower, interval.upper, interval.upper)
    sampler.stir(np.ones(SIZE), 0.3, rng)
    for _ in range(300):
        found = sampler.advance(np.zeros(1, np.int64), 10**6, 1)
        assert sampler.z in interval
        assert found is None or order.digits(found) in interval
        seen.add(sampler.z.tobytes())
    assert len(seen) > 5
