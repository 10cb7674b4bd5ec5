"""How a hunt adapts to a problem during a run: which settings it draws, and how wide it looks."""

import random
from collections import Counter, deque
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

# For each setting its values, with how often each is drawn until it has been judged.
Choices = Mapping[str, Mapping[Any, float]]
Recipe = dict[str, Any]  # a value for each setting


@dataclass(frozen=True)
class Learning:
    remembered: int = 1000  # rounds
    good_share: float = 0.15  # of those, the best
    prior_trials: float = 10  # average rounds that each value is credited with at first
    greed: float = 3  # a value that does well twice as often is drawn 2**greed times as often
    least_rounds: int = 8  # between two judgements


class Learner:
    """Draws a recipe for each round, and comes to favour the values that were in the best rounds.

    Records are too rare to learn from, so a hunt scores a round by how near to one it came. Only
    the scores' ranks matter, and each setting is learnt by itself.
    """

    def __init__(
        self, choices: Choices, rng: np.random.Generator, learning: Learning | None = None
    ) -> None:
        self._choices, self._learning = choices, learning or Learning()
        self._random = random.Random(int(rng.integers(1 << 62)))
        self._tried: deque[tuple[float, Recipe]] = deque(maxlen=self._learning.remembered)
        self._favour: dict[tuple[str, Any], float] = {}
        self._unjudged = 0

    def draw(self, **changing: Mapping[Any, float]) -> Recipe:
        """`changing` are further settings, whose values differ from round to round."""
        recipe = {}
        for name, priors in {**changing, **self._choices}.items():
            chances = [prior * self._favour.get((name, each), 1) for each, prior in priors.items()]
            recipe[name] = self._random.choices([*priors], chances)[0]
        return recipe

    def remember(self, recipe: Recipe, score: float) -> None:
        """Higher is better."""
        self._tried.append((score, recipe))
        self._unjudged += 1
        if self._unjudged > self._learning.least_rounds + len(self._tried) // 10:
            self._judge()

    def _judge(self) -> None:
        learning, tried = self._learning, self._tried
        scores = sorted((score for score, _ in tried), reverse=True)
        bar = scores[int(learning.good_share * len(scores))]
        hits = Counter(each for score, recipe in tried if score > bar for each in recipe.items())
        uses = Counter(each for _, recipe in tried for each in recipe.items())
        prior, self._unjudged = learning.prior_trials, 0
        self._favour = {
            each: ((hits[each] / learning.good_share + prior) / (count + prior)) ** learning.greed
            for each, count in uses.items()
        }


@dataclass
class Width:
    """How many variables a window leaves free, adapted so that most windows are solved in time."""

    value: float
    least: float
    most: float
    wider: float = 1.05
    narrower: float = 0.9

    def __int__(self) -> int:
        return int(self.value)

    def adapt(self, is_solved: bool) -> None:
        factor = self.wider if is_solved else self.narrower
        self.value = max(min(self.value * factor, self.most), self.least)
