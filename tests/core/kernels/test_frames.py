"""A reviewer keeps its LP frames for a cursor that it knows, and loses no point by that."""

import itertools
from dataclasses import replace

import numpy as np

from core.encoding import encode
from core.generate import generate
from core.kernels.data import Data
from core.kernels.exact.driver import LpReviewer
from core.ordering.intervals import Interval
from tests.core.steering import branch_to_the_end

SIZE, ENDLESS = 12, 10**15
POINTS = np.array(list(itertools.product((0, 1), repeat=SIZE)))
WHOLE = Interval.whole((0, SIZE))


def assert_misses_nothing(reviewer, form, interval):
    fitting = POINTS[(form.row_upper >= POINTS @ form.weights.T).all(axis=1)]
    cutoff = 0
    reviewer.load(replace(interval, bounds=interval.bounds + np.inf))
    while not reviewer.exhausted:
        if (point := reviewer.advance(np.array([cutoff]), ENDLESS, ENDLESS)) is not None:
            cutoff = form.profits @ point + 1
    assert not any(point in interval for point in fitting[fitting @ form.profits >= cutoff])


def test_frames_do_not_serve_a_lower_cutoff(monkeypatch):
    branch_to_the_end(monkeypatch)
    resumed = 0
    for seed in range(40):
        form = encode(generate("chu-beasley", SIZE, 3, 0.5, seed))
        reviewer = LpReviewer(Data(form))
        reviewer.load(WHOLE)
        reviewer.advance(np.array([int(reviewer.relax(ENDLESS).bound * 0.99)]), ENDLESS, 1)
        if left := reviewer.remainder():
            resumed += 1
            assert_misses_nothing(reviewer, form, left)
    assert resumed >= 10
