"""The wording of figures that several parts of the screen show."""

from core.engine.rules import CHANGE_RULES, DEFAULT_STEPS
from core.messages.text import number, rounded
from lextui.monitor.run_view import RunView

KEPT = "The record and the bound are kept; a switch can cost time."


def difference(old: float, new: float, mixed: bool) -> str:
    """With its sign, and without the noise of a floating-point subtraction: +12, -0.2."""
    change = rounded(new - old, mixed, abs(new)) or 0
    if isinstance(change, float):
        change = float(f"{change:.9g}")
    return "+" * (change > 0) + number(change)


def why_no_order(view: RunView) -> str | None:
    """Why no worker follows an order, where HiGHS is the only one at work."""
    snapshot = view.snapshot
    if snapshot.mixed and view.problem.continuous.all():
        return "An LP has no integers to put in order. HiGHS solves it alone."
    if snapshot.strategy == "highs":
        return "HiGHS follows no order. Under auto, other workers do."
    if snapshot.mixed and snapshot.strategy == "auto" and snapshot.threads == 1:
        return "HiGHS follows no order. A second thread would search windows in it."
    return None


def with_default_steps(rule: str) -> str:
    """A rule for changing order, with its default N spelled out: stall:1,000,000."""
    return f"{rule}:{DEFAULT_STEPS:,}" if f"{rule}:N" in CHANGE_RULES else rule
