"""The strategy picker."""

from core.messages.commands import SetStrategy
from core.strategies import STRATEGIES
from lextui.monitor.dialogs.base import Questions
from lextui.monitor.dialogs.choice import Choice, Option, digit
from lextui.monitor.figures import KEPT
from lextui.monitor.run_view import RunView


class StrategyPicker(Choice):
    lines_left_in_sight = 0  # the strategies fill 80 x 24


def ask_strategy(view: RunView) -> Questions:
    snapshot = view.snapshot
    reasons = dict(snapshot.unsuitable)
    options = [
        Option(
            name,
            one.summary,
            digit(index) or name[0],
            name == snapshot.strategy,
            reasons.get(name, ""),
        )
        for index, (name, one) in enumerate(STRATEGIES.items())
    ]
    name = (yield StrategyPicker("Strategy", options)).name
    view.send(SetStrategy(name), f"Strategy: {name}. {KEPT}")
