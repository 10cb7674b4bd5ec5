"""A short search of a 0-1 form by the reviewer of `exact` alone.

On a small problem, setting up a Solver takes longer than its proof. Here all items share one form,
its hyperplanes and one reviewer, and a question is just a few boxes.
"""

import math
from collections.abc import Callable
from itertools import product

import numpy as np

from core.base.decimals import Exact
from core.base.errors import InputError
from core.base.slices import SLICE_WORK
from core.encoding import encode
from core.messages.event_log import Clock
from core.model.helpers import with_helpers_set
from core.model.problem import Problem
from core.ordering.intervals import Interval
from core.search.state import Search
from core.solving.sensitivity.exchanges import Exchanges
from core.strategies.exact import EXACT, new_reviewer

Box = tuple[np.ndarray, np.ndarray]  # items, and the bits that they are held at
EVERYTHING: Box = np.zeros(0, np.int64), np.zeros(0, np.int8)

_ORDER = "adaptive"
_ANY_STEPS = 1 << 62


class QuickSearch:
    def __init__(self, search: Search, may_go_on: Callable[[], bool]) -> None:
        self._form, self._may_go_on = search.form, may_go_on
        self._least_score, self._sweep = search.cutoff, search.sweeps[_ORDER]
        self._reviewer, self._gains = new_reviewer(search), search.relaxations.solved_root.gains
        self._exchanges: tuple[np.ndarray, Exchanges] | None = None

    @classmethod
    def of(
        cls, problem: Problem, clock: Clock, may_go_on: Callable[[], bool]
    ) -> "QuickSearch | None":
        """None unless the kernels are ready, and the form has every solution at its exact worth.

        Where a variable is continuous or lacks a bound, a form may keep only one optimum.
        """
        if problem.continuous.any() or np.isinf(problem.upper - problem.lower).any():
            return None
        try:
            form = encode(problem)
        except InputError:
            return None
        if form.notes or form.impossible or not form.size or not may_go_on():
            return None
        clock.halt()  # Loading kernels is no search time.
        if is_ready := EXACT.begin_compile(form):
            EXACT.compile(form)
        clock.run()
        if not is_ready:
            return None
        search = Search(form, seed=0)  # It never gets a record, so its sweep holds every point.
        is_whole = all(may_go_on() for _ in search.sweeps.begin(_ORDER))
        return cls(search, may_go_on) if is_whole else None

    def other_values(self, variable: int, point: np.ndarray) -> list[Box]:
        """They are told apart by the first of the variable's items that differs from the point."""
        items = np.arange(*self._form.starts[variable : variable + 2])
        bits = self._form.encode(point)[items]
        return [(items[: k + 1], (bits ^ (items == item))[: k + 1]) for k, item in enumerate(items)]

    def search(
        self, boxes: list[Box], near: np.ndarray, to_beat: np.ndarray | None, work: int
    ) -> tuple[np.ndarray | None, Exact | None]:
        """The best point that it found, and a bound, which is None if there is no point at all.

        It looks around the point `near` first. The work is shared out evenly.
        """
        from core.kernels.data import pack_constraints

        form, reviewer, found, bound = self._form, self._reviewer, None, -math.inf
        reviewer.follow(self._sweep.order, pack_constraints(), (0, form.size))
        cutoff = np.array([self._least_score], np.int64)
        if to_beat is not None:
            cutoff[0] = form.profits @ self._bits(to_beat) + 1
        if not (self._exchanges and self._exchanges[0] is near):
            self._exchanges = near, Exchanges(form, self._bits(near), self._gains)
        for point in (self._exchanges[1].best_with(*box) for box in boxes):
            if point is not None and form.profits @ point >= cutoff[0]:
                found, cutoff[0] = point, form.profits @ point + 1
        # A hyperplane's bound holds for each box within it.
        parts = [part for part in self._sweep.intervals() if part.bound >= int(cutoff[0])]
        work = 1 + work // max(len(parts) * len(boxes), 1)
        for part, (items, bits) in product(parts, boxes):
            if part.bound < int(cutoff[0]):
                continue
            levels, spent = np.ones(len(items) + 1), 0
            path = items, bits, np.zeros(len(items), bool)
            reviewer.load(Interval(*path, part.bound * levels, levels, part.counts))
            while not reviewer.exhausted and spent < work and self._may_go_on():
                point = reviewer.advance(cutoff, min(work - spent, SLICE_WORK), _ANY_STEPS)
                spent += reviewer.work
                if point is not None:
                    found, cutoff[0] = point.copy(), form.profits @ point + 1
            if left := reviewer.remainder():
                bound = max(bound, min(left.bound, part.bound))
        if found is not None and not form.fits(found):
            raise RuntimeError("a search offered a point that breaks a row")
        # What was passed over lies below the cutoff, and so is no better than the best point.
        bound = max(min(bound, int(form.profits.clip(0).sum())), int(cutoff[0]) - 1)
        point = None if found is None else form.decode(found)
        objective = form.zero_objective + math.floor(bound) * form.score_objective
        return point, objective if bound >= self._least_score else None

    def _bits(self, point: np.ndarray) -> np.ndarray:
        return self._form.encode(with_helpers_set(self._form.problem, point))
