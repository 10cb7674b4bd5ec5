"""How `swap` learns its settings during a run: those that came nearest to a record breed."""

from typing import NamedTuple

import numpy as np

from core.ordering.relaxation import Relaxation

SIDES = (32, 32, 48, 64)
NOISES = (0.1, 0.17, 0.27, 0.4)
ROUND_STEPS = (300, 1000, 3000)
LP_WEIGHTS = (0.1, 0.4, 1.0, 2.0)

REMEMBERED = 400
ELITE_SHARE = 0.1
MUTATION = 0.3


class Recipe(NamedTuple):
    hyperplane: Relaxation
    side: int  # chosen items in the window, and as many unchosen ones
    noise: float  # in the order, against the spread of the reduced costs
    round_steps: int
    lp_weight: float  # of an item's LP value in the order, beside its reduced cost


class Recipes:
    """Records are too rare to learn from, so a recipe is judged by its least violation."""

    def __init__(self, rng: np.random.Generator) -> None:
        self._rng = rng
        self._tried: dict[int, tuple[float, Recipe]] = {}  # by the point that came nearest

    def draw(self, hyperplane: Relaxation, open_hyperplanes: list[Relaxation]) -> Recipe:
        """`hyperplane` is the one to take unless a recipe that did well has another."""
        rng = self._rng
        choices = SIDES, NOISES, ROUND_STEPS, LP_WEIGHTS
        fresh = Recipe._make([hyperplane, *(each[rng.integers(len(each))] for each in choices)])
        elite = int(len(self._tried) * ELITE_SHARE)
        if not elite:
            return fresh
        ranked = sorted(self._tried.values(), key=lambda trial: trial[0])
        parent = ranked[rng.integers(elite)][1]
        if parent.hyperplane not in open_hyperplanes:
            parent = parent._replace(hyperplane=hyperplane)
        pairs = zip(fresh, parent, strict=True)
        return Recipe._make(new if rng.random() < MUTATION else old for new, old in pairs)

    def remember(self, recipe: Recipe, point_hash: int, violation: float) -> None:
        """Finding a point again earns nothing, or an exhausted hyperplane would win for ever."""
        self._tried.pop(point_hash, None)
        if len(self._tried) == REMEMBERED:
            del self._tried[next(iter(self._tried))]
        self._tried[point_hash] = violation, recipe
