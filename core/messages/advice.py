"""The step that the estimate of the optimum and the forecast of the proof favour, if any."""

import math
from typing import NamedTuple

from core.messages.snapshot import Snapshot
from core.messages.text import forecast_words

SETTLED_SECONDS = 5.0  # Before then, records come too fast for any advice to last.
# Each threshold is a pair: to give advice, and to keep it. So a figure that wavers changes nothing.
DOUBT = 0.1, 0.2  # the chance that "very likely" is wrong
NEAR_SECONDS = 3600, 4 * 3600
FAR_SECONDS = 86_400, 8 * 3600
WORTH_SECONDS = 30, 10  # A shorter proof is over before a switch would tell.
HUNT_LEFT = 0.5, 0.0  # Once it has none left, `auto` is as good as `exact`.

_OPTIMAL = "the record is very likely optimal"
_BETTER = "better points very likely exist"
_NO_PROOF = "no proof is in reach"


class Advice(NamedTuple):
    """`step` is a strategy to switch to, "stop" or "wait"."""

    step: str
    words: str


def advice_for(now: Snapshot, standing: Advice | None = None) -> Advice | None:
    """`standing` is the advice that was last given, which weaker evidence upholds."""
    is_searching = now.state in ("running", "paused") and not (now.compiling or now.seeking)
    if not (is_searching and now.expected and now.seconds >= SETTLED_SECONDS):
        return None
    if now.is_left_to_highs or now.bound_by == "highs":  # No forecast says when HiGHS will end.
        return None
    if standing and (upheld := _weigh(now, 1)) and upheld.step == standing.step:
        return upheld
    return _weigh(now, 0)


def _weigh(now: Snapshot, level: int) -> Advice | None:
    assert now.expected
    chance, forecast = now.expected.chance_optimal, now.forecast
    if now.strategy not in ("auto", "exact"):  # The forecast of another says nothing of theirs.
        forecast = None
    is_far = forecast and forecast.seconds >= FAR_SECONDS[level]
    if chance <= DOUBT[level] and is_far:
        step = "auto" if now.strategy == "exact" and now.suits("auto") else "wait"
        return Advice(step, f"{_BETTER}; {_NO_PROOF}" + "; auto hunts for them" * (step == "auto"))
    if chance < 1 - DOUBT[level]:
        return None
    if is_far:  # The rest of a list needs the proof all the same.
        return Advice("stop", f"{_OPTIMAL}; {_NO_PROOF}") if (now.best or 1) == 1 else None
    if not now.suits("exact") or now.hunt_left <= HUNT_LEFT[level]:
        return None
    if now.strategy != "auto":
        return Advice("exact", f"{_OPTIMAL}; {now.strategy} proves nothing, so try exact")
    is_known = forecast is not None and math.isfinite(forecast.most_seconds)
    if forecast and is_known and WORTH_SECONDS[level] <= forecast.seconds <= NEAR_SECONDS[level]:
        return Advice("exact", f"{_OPTIMAL}; exact would prove it in {forecast_words(forecast)}")
    return None
