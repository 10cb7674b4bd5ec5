"""The order picker, and the questions that follow from it."""

from collections.abc import Awaitable, Callable, Sequence
from functools import partial

from core.base.errors import InputError
from core.engine.rules import CHANGE_RULES, DEFAULT_STEPS, NEXT_RULES
from core.messages.commands import Appraise, SetOrder, SetOrderRules
from core.messages.settings import OrderSpec
from core.messages.snapshot import Forecast
from core.messages.text import forecast_words, likely_words, share
from core.ordering.orders import ORDERS
from lextui.monitor.dialogs.base import Asker
from lextui.monitor.dialogs.choice import Choice, Option, digit
from lextui.monitor.dialogs.head import Head, HeadPicker
from lextui.monitor.dialogs.prompt import Prompt
from lextui.monitor.figures import with_default_steps
from lextui.monitor.lines import Line, fit
from lextui.monitor.run_view import RunView

PRICE_WIDTH = 18


class OrderPicker(Choice):
    """Each order on one line with its price, and the highlighted one in full below."""

    follows_run = True
    widest = 110

    def __init__(self, view: RunView, options: Sequence[Option]) -> None:
        super().__init__("Order", options)
        self.view = view

    def above(self, width: int) -> list[Line]:
        return [[("    order".ljust(self.indent) + "proof in", "muted")]]

    def explain(self, option: Option, width: int) -> list[Line]:
        if option.shortcut.isalpha():
            return super().explain(option, width)
        price = self._price(option)
        words = (forecast_words(price), "strong") if price else ("-", "faint")
        summary = (option.refusal, "warning") if option.refusal else (option.summary, "muted")
        return [[*fit([words], PRICE_WIDTH), (" ", ""), summary]]

    def below(self, width: int) -> list[Line]:
        option, facts = self.options[self.index], []
        if option.shortcut.isalpha():
            return [[], [], []]
        if price := self._price(option):
            facts.append(f"Proof in {forecast_words(price)}{likely_words(price)}")
        elif self.view.snapshot.state == "paused":
            facts.append("Orders are priced only while the search runs")
        else:
            facts.append("Not priced yet")
        orders = self.view.snapshot.orders
        facts += [f"{share(one.reviewed)} reviewed" for one in orders if one.name == option.name]
        return [[], [(option.summary, "muted")], [("; ".join(facts) + ".", "")]]

    def _price(self, option: Option) -> Forecast | None:
        snapshot = self.view.snapshot
        # The order in use has the headline's forecast, which rests on far more probes.
        in_use = snapshot.forecast if option.name == snapshot.order else None
        return in_use or dict(snapshot.prices).get(option.name)


async def ask_order(app: Asker) -> None:
    view, snapshot = app.view, app.view.snapshot
    view.send(Appraise())
    entries: list[tuple[Option, Callable[[], Awaitable[None]]]] = []

    async def switch(name: str) -> None:
        view.send(SetOrder(name), f"Order: {name}. The record and the work done are kept.")

    for index, (name, rule) in enumerate(ORDERS.items()):
        refusal = "there is no record yet" if name == "record" and not view.timeline.record else ""
        option = Option(name, rule.summary, digit(index), name == snapshot.order, refusal)
        entries.append((option, partial(switch, name)))

    rules = f"on {with_default_steps(snapshot.change_order)}" if snapshot.change_order else "off"
    head = Option("head…", "Move chosen variables to the head.", "h", section="steer")
    automatic = Option("automatic…", f"Let a rule change the order (now {rules}).", "a")
    entries += [(head, partial(_ask_head, app)), (automatic, partial(_ask_change_rule, app))]

    for index, name in enumerate(one.name for one in snapshot.orders if one.name not in ORDERS):
        current, section = name == snapshot.order, "" if index else "earlier orders"
        option = Option(name, "Go on from its cursor.", current=current, section=section)
        entries.append((option, partial(switch, name)))

    picker = OrderPicker(view, [option for option, _ in entries])
    await app.ask(picker, lambda index: entries[index][1]())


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
            note = f"Leave it empty for {DEFAULT_STEPS:,}."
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
        done = f"The order changes on {with_default_steps(change)}; next: {word}."
        app.view.send(SetOrderRules(change, word), done)

    options = [
        Option(word, _sentence(summary), digit(index), word == app.view.snapshot.next_order)
        for index, (word, summary) in enumerate(NEXT_RULES.items())
    ]
    await app.ask(Choice("Which order comes next", options), picked)


def _sentence(words: str) -> str:
    return f"{words[0].upper()}{words[1:].rstrip('.')}."
