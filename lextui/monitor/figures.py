"""The wording of figures that several parts of the screen show."""

from core.engine.rules import CHANGE_RULES, DEFAULT_STEPS
from core.messages.text import number


def difference(change: float) -> str:
    """With its sign, and without the noise of a floating-point subtraction: +12, -0.2."""
    if isinstance(change, float):
        change = float(f"{change:.9g}")
    return "+" * (change > 0) + number(change)


def with_default_steps(rule: str) -> str:
    """A rule for changing order, with its default N spelled out: stall:1,000,000."""
    return f"{rule}:{DEFAULT_STEPS:,}" if f"{rule}:N" in CHANGE_RULES else rule
