"""The order picker, and the questions that follow from it."""

from collections.abc import Awaitable, Callable
from functools import partial

from core.base.errors import InputError
from core.engine.rules import CHANGE_RULES, NEXT_RULES
from core.messages.commands import SetOrder, SetOrderRules
from core.messages.settings import OrderSpec
from core.ordering.orders import ORDERS
from lextui.monitor.dialogs.base import Asker
from lextui.monitor.dialogs.choice import Choice, Option, digit
from lextui.monitor.dialogs.head import Head, HeadPicker
from lextui.monitor.dialogs.prompt import Prompt
from lextui.text import share


async def ask_order(app: Asker) -> None:
    view, snapshot = app.view, app.view.snapshot
    reviewed = {order.name: f"{share(order.reviewed)} reviewed" for order in snapshot.orders}
    entries: list[tuple[Option, Callable[[], Awaitable[None]]]] = []

    async def switch(name: str) -> None:
        view.send(SetOrder(name), f"Order: {name}. The record and the work done are kept.")

    for index, (name, rule) in enumerate(ORDERS.items()):
        summary = rule.summary + (f" ({reviewed[name]})" if name in reviewed else "")
        refusal = "there is no record yet" if name == "record" and not view.timeline.record else ""
        option = Option(name, summary, digit(index), name == snapshot.order, refusal)
        entries.append((option, partial(switch, name)))

    rules = "off" if snapshot.change_order is None else f"on {snapshot.change_order}"
    head = Option("head…", "Move chosen variables to the head.", "h", section="steer")
    automatic = Option("automatic…", f"Let a rule change the order (now {rules}).", "a")
    entries += [(head, partial(_ask_head, app)), (automatic, partial(_ask_change_rule, app))]

    for index, name in enumerate(name for name in reviewed if name not in ORDERS):
        summary, section = f"Go on from its cursor ({reviewed[name]}).", "earlier orders"
        option = Option(
            name, summary, current=name == snapshot.order, section=section * (not index)
        )
        entries.append((option, partial(switch, name)))

    await app.ask(Choice("Order", [one for one, _ in entries]), lambda index: entries[index][1]())


async def _ask_head(app: Asker) -> None:
    def apply(head: Head) -> None:
        base = app.view.snapshot.order
        moved = "1 variable" if len(head) == 1 else f"{len(head)} variables"
        app.view.send(SetOrder(OrderSpec(base, head)), f"Moved {moved} to the head of {base}.")

    await app.ask(HeadPicker(app.view), apply)


async def _ask_change_rule(app: Asker) -> None:
    now = (app.view.snapshot.change_order or "off").partition(":")[0]
    rules = {"off": "Stay in one order until you pick another"} | dict(CHANGE_RULES)
    words = [word.partition(":")[0] for word in rules]

    def with_steps(word: str, typed: str) -> str:
        steps = typed.replace(",", "")
        if typed and not (steps.isdecimal() and len(steps) < 19 and int(steps) > 0):
            raise InputError("Type a whole number of steps, 1 or more.")
        return f"{word}:{int(steps)}" if typed else word

    async def picked(index: int) -> None:
        word = words[index]
        if word == "off":
            app.view.send(SetOrderRules(None), "The order no longer changes by itself.")
        elif ":" in list(rules)[index]:
            note = "Leave it empty for the rule's own choice."
            accept = partial(with_steps, word)
            prompt = Prompt(f"Change order on {word}", "N, in steps:", "", accept, note)
            await app.ask(prompt, partial(_ask_next_rule, app))
        else:
            await _ask_next_rule(app, word)

    options = [
        Option(word, _sentence(summary), digit(index), word == now)
        for index, (word, summary) in enumerate(zip(words, rules.values(), strict=True))
    ]
    await app.ask(Choice("When to change order", options), picked)


async def _ask_next_rule(app: Asker, change: str) -> None:
    def picked(index: int) -> None:
        word = options[index].name
        app.view.send(SetOrderRules(change, word), f"The order changes on {change}; next: {word}.")

    options = [
        Option(word, _sentence(summary), digit(index), word == app.view.snapshot.next_order)
        for index, (word, summary) in enumerate(NEXT_RULES.items())
    ]
    await app.ask(Choice("Which order comes next", options), picked)


def _sentence(words: str) -> str:
    return f"{words[0].upper()}{words[1:].rstrip('.')}."
