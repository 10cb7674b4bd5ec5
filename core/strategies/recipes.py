"""How `swap` learns its settings during a run: it favours those that come nearest to a record."""

from typing import NamedTuple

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
CHOICES: tuple[dict[float, float], ...] = (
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
        self._rng, self._count = rng, 0
        self._misses = np.zeros(REMEMBERED)
        self._tried = np.zeros((REMEMBERED, len(Recipe._fields)))
        self._known = np.zeros(KNOWN_POINTS, np.int64)

    def draw(self, hyperplanes: dict[Counts, float]) -> Recipe:
        """`hyperplanes` have their chances, as far as those are known without trying."""
        misses, tried = self._misses[: self._count], self._tried[: self._count]
        is_good = misses < np.sort(np.append(misses, np.inf))[int(GOOD_SHARE * len(misses))]
        by_fewest = {counts[0]: chance for counts, chance in hyperplanes.items()}
        drawn = []
        for setting, choices in enumerate((by_fewest, *CHOICES)):
            uses = tried[:, setting] == np.array([*choices])[:, None]
            good = (uses & is_good).sum(axis=1) + GOOD_SHARE * PRIOR_TRIALS
            rates = good / (uses.sum(axis=1) + PRIOR_TRIALS)
            chances = np.cumsum(rates**GREED * [*choices.values()])
            drawn.append(int(np.searchsorted(chances, self._rng.random() * chances[-1])))
        every = zip((hyperplanes, *CHOICES), drawn, strict=True)
        return Recipe._make([*choices][index] for choices, index in every)

    def remember(self, recipe: Recipe, hashes: np.ndarray, violations: np.ndarray) -> None:
        """A point found before earns nothing, so a long run moves on from where it has been."""
        slots, row = hashes % (KNOWN_POINTS - 1), self._count % REMEMBERED
        self._misses[row] = violations.min(where=self._known[slots] != hashes, initial=np.inf)
        self._tried[row] = recipe.counts[0], *recipe[1:]
        self._known[slots] = hashes
        self._count += 1
