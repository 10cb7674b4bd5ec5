"""How `swap` learns its settings during a run: it favours those that come nearest to a record."""

import random
from collections import Counter, deque
from typing import Any, NamedTuple

import numpy as np

from core.ordering.intervals import Counts


class Recipe(NamedTuple):
    counts: Counts  # of the hyperplane
    side: int  # chosen items in the window, and as many unchosen ones
    noise: float  # in the order, against the spread of the gains
    round_steps: int
    shortlist: int
    lp_weight: float  # of an item's LP value in the order, beside its gain; 0 goes by the odds
    pull: float  # towards the likelier value of each item
    margin: float  # that rows are asked to keep, as a share of their expected slack


# The values of each setting after the first, and how often each is drawn until it has been judged.
CHOICES: tuple[dict[Any, float], ...] = (
    {32: 3, 64: 2, 96: 0.5},
    {0.1: 1, 0.17: 1, 0.27: 1, 0.4: 0.7, 0.6: 0.3},
    {300: 1, 1000: 1, 3000: 1},
    {1: 1, 2: 1, 4: 1, 8: 1},
    {0: 8, 0.2: 1, 1.0: 1},
    {0: 1, 0.3: 1, 0.6: 1, 1.0: 1},
    {0: 1, 0.25: 1, 0.5: 1},
)

REMEMBERED, KNOWN_POINTS = 1000, 1 << 18
GOOD_SHARE = 0.15
PRIOR_TRIALS = 10
GREED = 3  # a value that does well twice as often is drawn 2**GREED times as often


class Recipes:
    """Records are too rare to learn from, so a recipe is judged by its nearest miss.

    Each setting is learnt by itself, from how often each of its values was in a good recipe.
    """

    def __init__(self, rng: np.random.Generator) -> None:
        self._random = random.Random(int(rng.integers(1 << 62)))
        self._tried: deque[tuple[float, Recipe]] = deque(maxlen=REMEMBERED)
        self._favour: list[dict[Any, float]] = [{} for _ in Recipe._fields]
        self._unjudged = 0
        self._known = np.zeros(KNOWN_POINTS, np.int64)

    def draw(self, hyperplanes: dict[Counts, float]) -> Recipe:
        """`hyperplanes` have their chances, as far as those are known without trying."""
        drawn = []
        for choices, favour in zip((hyperplanes, *CHOICES), self._favour, strict=True):
            chances = [chance * favour.get(value, 1.0) for value, chance in choices.items()]
            drawn += self._random.choices([*choices], chances)
        return Recipe._make(drawn)

    def remember(self, recipe: Recipe, hashes: np.ndarray, violations: np.ndarray) -> None:
        """A point found before earns nothing, so a long run moves on from where it has been."""
        slots = hashes % (KNOWN_POINTS - 1)
        miss = float(violations.min(where=self._known[slots] != hashes, initial=np.inf))
        self._known[slots] = hashes
        self._tried.append((miss, recipe))
        self._unjudged += 1
        if self._unjudged > 8 + len(self._tried) // 10:
            self._judge()

    def _judge(self) -> None:
        bar = sorted(miss for miss, _ in self._tried)[int(GOOD_SHARE * len(self._tried))]
        good = [recipe for miss, recipe in self._tried if miss < bar]
        for setting, favour in enumerate(self._favour):
            hits = Counter(recipe[setting] for recipe in good)
            favour.clear()
            for value, uses in Counter(recipe[setting] for _, recipe in self._tried).items():
                rate = (hits[value] / GOOD_SHARE + PRIOR_TRIALS) / (uses + PRIOR_TRIALS)
                favour[value] = rate**GREED
        self._unjudged = 0
