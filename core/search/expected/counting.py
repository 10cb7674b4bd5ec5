"""How many points are worth a given score or more, near the score at which there is one."""

import math
from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from core.encoding import BinaryForm
from core.search.expected.choices import CALL_WORK, choices_of
from core.search.expected.doubts import doubt_about
from core.search.expected.tilt import Tilt

AIMS = (3.5, 0.0, -3.5)  # the logarithms of the numbers of points at which the count is taken
NEAR = 5.0  # to the first aim, from where it is reached in one round
MOST_ROUNDS, MOST_FACTOR = 40, 2.5  # of raising the score's price
ROUGH, FINE = 0.5, 0.004  # what a further step of Newton's method may promise
FAR_BEHIND = 10.0  # the cost of a hyperplane that adds nothing, below the best one's
LEAST_CHANCE = 1e-6  # Other options are left out.
# With a deviation between these, in items, each hyperplane is counted by itself. With less a row
# fixes the count, and with more the hyperplanes blend into each other.
FIXED_COUNT, SMOOTH_COUNT = 1e-3, 0.6
MOST_LOG = 100.0
UNSETTLED = "the prices do not settle"


@dataclass(frozen=True, eq=False)
class Count:
    scores: np.ndarray  # float64, rising
    log_points: np.ndarray  # float64, falling

    def points_from(self, score: float) -> float:
        return math.exp(np.interp(float(score), self.scores, self.log_points))

    def score_with(self, points: float) -> float:
        return float(np.interp(-math.log(points), -self.log_points, self.scores))


def count_points(form: BinaryForm) -> Generator[int, None, Count | str]:
    """The count, or why there is none. It yields the work of each step before taking it."""
    choices = yield from choices_of(form)
    if choices is None:
        return "the problem is too large, or too tightly knit"
    prices = np.where(choices.has_slack, 0.3 / (choices.uses.std(axis=1) + 1), 0.0)
    prices[1:] /= len(prices)
    near = yield from _approach(Tilt(choices, prices[None], None))
    if not (tilt := near and (yield from _on_hyperplanes(near))):
        return UNSETTLED
    scores, logs = np.zeros((2, len(tilt.prices), len(AIMS)))
    for place, aim in enumerate(AIMS):
        tilt.sharpen(_factors(tilt, aim))
        if not (yield from tilt.settle(FINE)).all():
            return UNSETTLED
        scores[:, place], logs[:, place] = tilt.scores, tilt.log_points
        if not aim:
            yield 10 * CALL_WORK + (10 * tilt.chances.shape[1] + 15_000) * tilt.prices.shape[1]
            best = int(np.argmax(scores[:, place] + logs[:, place] / tilt.prices[:, 0]))
            if doubt := doubt_about(tilt, best):
                return doubt
    return _summed(scores, logs, best) or UNSETTLED


def _approach(tilt: Tilt) -> Generator[int, None, Tilt | None]:
    """Raise the score's price until few points are left, and drop the options that fade."""
    for _ in range(MOST_ROUNDS):
        if not (yield from tilt.settle(ROUGH)).all():
            return None
        if tilt.log_points[0] < AIMS[0] + NEAR:  # With many rows a rough count is far too low.
            yield from tilt.settle(ROUGH / len(tilt.choices.limits))
            if tilt.log_points[0] < AIMS[0] + 2 * NEAR:
                return tilt
        is_kept = tilt.chances[0] > LEAST_CHANCE
        tilt.sharpen(_factors(tilt, AIMS[0]))
        if is_kept.mean() < 0.9:
            choices = tilt.choices.keeping(is_kept)
            if not len(choices.sizes):
                return None
            tilt = Tilt(choices, tilt.prices, None)
    return None


def _on_hyperplanes(tilt: Tilt) -> Generator[int, None, Tilt | None]:
    """Rows that are alike leave the count of items little room, and it has to be whole."""
    deviation = math.sqrt(max(tilt.variance_left(-1)[0], 0))
    if not FIXED_COUNT < deviation < SMOOTH_COUNT:
        return tilt
    mean, reach = tilt.means[0, -1] - tilt.choices.limits[-1], 1 + 1.5 * deviation
    counts = np.arange(math.ceil(mean - reach), mean + reach)
    tilt = Tilt(tilt.choices, tilt.prices.repeat(len(counts), axis=0), counts)
    is_live = yield from tilt.settle(ROUGH, FAR_BEHIND)
    if is_live.any() and not is_live.all():
        tilt = Tilt(tilt.choices, tilt.prices[is_live], counts[is_live])
        yield from tilt.settle(ROUGH)
    return tilt if is_live.any() else None


def _factors(tilt: Tilt, aim: float) -> np.ndarray:
    """For the score's price. The Gaussian's narrowing gives back some of the entropy that goes."""
    fall = 0.75 * tilt.variance_left(0) * tilt.prices[:, 0] ** 2
    most = math.log(MOST_FACTOR)
    return np.exp(((tilt.log_points - aim) / fall).clip(-most, most))


def _summed(scores: np.ndarray, logs: np.ndarray, best: int) -> Count | None:
    """Each hyperplane's three counts as a falling, concave parabola; and the sum of those."""
    steps = np.diff(scores)
    slopes = np.diff(logs) / steps
    is_sound = np.all((steps > 0) & (slopes < 0) & np.isfinite(slopes), axis=1)
    if not (is_sound[best] and logs[best, 0] > 0 > logs[best, -1]):
        return None
    grid = scores[best, 1] + steps[best].sum() * np.linspace(-3, 3, 97)
    (first, middle, last), slopes = scores[is_sound].T[..., None], slopes[is_sound, :, None]
    bend = np.minimum((slopes[:, 1] - slopes[:, 0]) / (last - first), 0)
    lines = logs[is_sound, :1] + (grid - first) * (slopes[:, 0] + bend * (grid - middle))
    total = np.logaddexp.reduce(lines).clip(-MOST_LOG, MOST_LOG)
    return Count(grid, np.maximum.accumulate(total[::-1])[::-1])
