"""The wording of figures that several parts of the screen show."""

import math

from core.messages.snapshot import Forecast
from lextui.text import number, rough_time


def difference(change: float) -> str:
    """With its sign, and without the noise of a floating-point subtraction: +12, -0.2."""
    if isinstance(change, float):
        change = float(f"{change:.9g}")
    return "+" * (change > 0) + number(change)


def aim_words(aim: float, maximise: bool) -> str:
    return f"objective {'>=' if maximise else '<='} {number(aim)}"


def with_default_steps(rule: str) -> str:
    """A rule for changing order, with its default N spelled out: stall:1,000,000."""
    from core.engine.rules import CHANGE_RULES, DEFAULT_STEPS  # slow to load, and seldom needed

    return f"{rule}:{DEFAULT_STEPS:,}" if f"{rule}:N" in CHANGE_RULES else rule


def likely_range(forecast: Forecast) -> str:
    """2 to 9 min, or 40 s to 3 min. Empty where it would add nothing."""
    least, most = rough_time(forecast.least_seconds), rough_time(forecast.most_seconds)
    if least == most or math.isinf(forecast.most_seconds):
        return ""
    amount, unit = least.split()
    return f"{amount if most.endswith(f' {unit}') else least} to {most}"
