"""The strategy picker."""

from core.messages.commands import SetStrategy
from core.strategies import STRATEGIES
from lextui.monitor.dialogs.base import Asker
from lextui.monitor.dialogs.choice import Choice, Option, digit


class StrategyPicker(Choice):
    lines_left_in_sight = 0  # ten strategies fill 80 x 24


async def ask_strategy(app: Asker) -> None:
    snapshot = app.view.snapshot
    reasons = dict(snapshot.unsuitable)
    options = [
        Option(name, one.summary, digit(index), name == snapshot.strategy, reasons.get(name, ""))
        for index, (name, one) in enumerate(STRATEGIES.items())
    ]

    def picked(index: int) -> None:
        name = options[index].name
        done = f"Strategy: {name}. The record and the work done are kept."
        app.view.send(SetStrategy(name), done)

    await app.ask(StrategyPicker("Strategy", options), picked)
