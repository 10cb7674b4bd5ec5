"""The LP relaxation, and dives from it towards a first point."""

import time

import numpy as np

from core.highs.loading import Status, loaded
from core.highs.messages import LinearModel

WHOLE_WITHIN = 1e-6
ROUNDED_SHARE = 0.05  # of the fractional integers, at each step
NOISE = 0.15


class Diver:
    """`values` and `duals` are the root's. Without an LP optimum they are mere zeros."""

    def __init__(self, model: LinearModel) -> None:
        self._model, self._rng = model, np.random.default_rng(model.seed)
        self._lp = lp = loaded(model._replace(continuous=np.ones_like(model.continuous)), {})
        self._columns = np.arange(len(model.costs), dtype=np.int32)
        self.duals = np.zeros(len(model.costs))
        self.values = self.duals.clip(model.lower, model.upper)
        lp.run()
        self._basis = lp.getBasis() if lp.getModelStatus() == Status.kOptimal else None
        if self._basis:
            self.values, self.duals = map(np.array, self._solution())

    def dive(self, seconds: float) -> np.ndarray:
        """Rounds up the integers that are nearest to it, again and again. The last LP optimum."""
        model, values, ends = self._model, self.values, time.process_time() + seconds
        lower, upper, share = model.lower.copy(), model.upper.copy(), ROUNDED_SHARE
        if self._basis:
            self._lp.setBasis(self._basis)
        while self._basis and time.process_time() < ends:
            is_open = ~model.continuous & (np.abs(values - np.rint(values)) > WHOLE_WITHIN)
            if not len(open_ones := np.flatnonzero(is_open)):
                break
            nearness = values[open_ones] % 1 + NOISE * self._rng.random(len(open_ones))
            chosen = open_ones[np.argsort(-nearness)[: 1 + int(share * len(open_ones))]]
            raised = lower.copy()
            raised[chosen] = np.ceil(values[chosen])
            if self._solves(raised, upper):
                lower = raised
            elif len(chosen) > 1:
                share = 0
                continue
            else:
                upper[chosen] = np.floor(values[chosen])
                if not self._solves(lower, upper):
                    break
            values = np.array(self._solution()[0])
        return values

    def _solves(self, lower: np.ndarray, upper: np.ndarray) -> bool:
        self._lp.changeColsBounds(len(lower), self._columns, lower, upper)
        self._lp.run()
        return bool(self._lp.getModelStatus() == Status.kOptimal)

    def _solution(self) -> tuple[list[float], list[float]]:
        solution = self._lp.getSolution()
        return solution.col_value, solution.col_dual
