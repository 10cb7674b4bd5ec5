"""The figures that `tabu` keeps up step by step, against the same worked out afresh."""

import numpy as np

from core.encoding import encode
from core.kernels.boxes.compact import compact
from core.kernels.boxes.driver import IntegerBox
from core.kernels.data import Data
from core.kernels.tabu import driver
from core.kernels.tabu.moves import BLOCK
from tests.core.side_problems import side_conditions


def test_points_fit_and_each_move_is_rated_as_it_would_turn_out(monkeypatch):
    monkeypatch.setattr(driver, "DENSE_FROM", 0.8)
    found = 0
    for seed in range(0, 180, 3):  # Small numbers, so that floats are exact enough to compare.
        whole, rng = Data(encode(side_conditions(seed))).integers, np.random.default_rng(seed)
        box = IntegerBox(whole, np.zeros_like(whole.widths), whole.widths)
        box.fix()
        if box.is_empty:
            continue
        small = compact(box, box.live_rows & ~np.isin(range(len(whole.rows)), whole.choices))
        size, tuning = small.program.size, driver.Tuning(0.1, 0.05, 3, 0.5, 0.5)
        start, prices = rng.integers(2, size=size), rng.normal(size=len(small.sources))
        flipper = driver.Flipper(
            small.program, whole.choices[small.columns], start, prices, tuning, rng
        )
        bits = flipper.advance(np.array([-(10**9)]), 10**9, 200)
        found += bits is not None
        assert bits is None or not whole.broken_rows(small.point(bits)).any()

        limits, state = flipper._limits, flipper._state
        weights = np.zeros((len(state.slacks), size))
        rows = np.repeat(np.arange(len(state.slacks)), np.diff(limits.by_row.starts))
        weights[rows, limits.by_row.indices] = limits.by_row.weights
        uses, dense = weights * state.signs, limits.dense_rows
        slacks = state.slacks[:, np.newaxis]
        reliefs = np.minimum(slacks - uses, 0) - np.minimum(slacks, 0)
        assert np.allclose(state.merits[:size], state.penalties[dense:] @ reliefs[dense:])
        uses[:, : limits.grouped] = weights[:, : limits.grouped] - weights[:, state.mates]
        kept = state.uses.swapaxes(0, 1).reshape(dense, len(state.uses) * BLOCK)
        assert (kept[:, :size] == uses[:dense]).all()
        assert state.walk[0]["score"] == limits.profits @ (state.signs < 0)
        assert set(state.broken[: state.walk[0]["broken"]]) == set(np.flatnonzero(slacks < 0))
    assert found > 30
