"""The order picker, and the questions that follow from it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from core.base.errors import InputError
from core.engine.rules import CHANGE_RULES, DEFAULT_STEPS, NEXT_RULES
from core.messages.commands import Appraise, SetOrder, SetOrderRules
from core.messages.settings import OrderSpec
from core.messages.snapshot import Forecast
from core.messages.text import forecast_words, likely_words, share
from core.ordering.orders import ORDERS
from lextui.monitor.dialogs.base import Questions
from lextui.monitor.dialogs.choice import Choice, Option, digit
from lextui.monitor.dialogs.head import HeadPicker
from lextui.monitor.dialogs.prompt import Prompt
from lextui.monitor.figures import KEPT, why_no_order, with_default_steps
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
        self._has_prices = view.snapshot.suits("exact")

    def above(self, width: int) -> list[Line]:
        if not self._has_prices:
            return [[(why_no_order(self.view) or self._purpose(), "muted")]]
        return [[("    order".ljust(self.indent) + "proof in", "muted")]]

    def _purpose(self) -> str:
        is_mixed = self.view.snapshot.mixed
        return "A window holds the order's first integers, and frees the rest." * is_mixed

    def explain(self, option: Option, width: int) -> list[Line]:
        if option.shortcut.isalpha():
            return super().explain(option, width)
        price = self._price(option)
        words = (forecast_words(price), "strong") if price else ("-", "faint")
        summary = (option.refusal, "warning") if option.refusal else (option.summary, "muted")
        return [[*fit([words], PRICE_WIDTH), (" ", ""), summary] if self._has_prices else [summary]]

    def below(self, width: int) -> list[Line]:
        option, facts = self.options[self.index], []
        if option.shortcut.isalpha():
            return [[], [], []]
        if price := self._price(option):
            facts.append(f"Proof in {forecast_words(price)}{likely_words(price)}")
        elif self._has_prices and self.view.snapshot.state == "paused":
            facts.append("Orders are priced only while the search runs")
        elif self._has_prices:
            facts.append("Not priced yet")
        orders = self.view.snapshot.orders
        facts += [f"{share(one.reviewed)} reviewed" for one in orders if one.name == option.name]
        return [[], [(option.summary, "muted")], [("; ".join(facts) + "." * bool(facts), "")]]

    def _price(self, option: Option) -> Forecast | None:
        snapshot = self.view.snapshot
        # The order in use has the headline's forecast, which rests on far more probes.
        in_use = snapshot.forecast if option.name == snapshot.order else None
        return in_use or dict(snapshot.prices).get(option.name)


def ask_order(view: RunView) -> Questions:
    snapshot = view.snapshot
    view.send(Appraise())
    refusals = {} if view.timeline.record else {"record": "there is no record yet"}
    options = [
        Option(name, rule.summary, digit(index), name == snapshot.order, refusals.get(name, ""))
        for index, (name, rule) in enumerate(ORDERS.items())
    ]
    if snapshot.mixed:  # Here no order branches, or bears on the proof.
        own = "Each window picks its own integers, by what has paid so far."
        options = [
            replace(one, summary=own) if ORDERS[one.name].adaptive else one for one in options
        ]
    rules = f"on {with_default_steps(snapshot.change_order)}" if snapshot.change_order else "off"
    head = Option("head…", "Move chosen variables to the head.", "h", section="steer")
    if snapshot.mixed and view.problem.continuous.all():
        head = replace(head, refusal="there is no integer variable")
    automatic = Option("automatic…", f"Let a rule change the order (now {rules}).", "a")
    options += [head, automatic]
    for index, name in enumerate(one.name for one in snapshot.orders if one.name not in ORDERS):
        current, section = name == snapshot.order, "" if index else "earlier orders"
        options.append(Option(name, "Go on from its cursor.", current=current, section=section))

    picked = yield OrderPicker(view, options)
    if picked is head:
        yield from _ask_head(view)
    elif picked is automatic:
        yield from _ask_rules(view)
    else:
        view.send(SetOrder(picked.name), f"Order: {picked.name}. {KEPT}")


def _ask_head(view: RunView) -> Questions:
    head = yield HeadPicker(view)
    base = view.snapshot.order
    moved = "1 variable" if len(head) == 1 else f"{len(head)} variables"
    view.send(SetOrder(OrderSpec(base, head)), f"Moved {moved} to the head of {base}.")


def _ask_rules(view: RunView) -> Questions:
    rules = {"off": "Stay in one order until you pick another"} | CHANGE_RULES
    now = view.snapshot.change_order or "off"
    change = (yield _rule_choice("When to change order", rules, now)).name
    if change == "off":
        view.send(SetOrderRules(None), "The order no longer changes by itself.")
        return
    if f"{change}:N" in rules:
        note = f"Leave it empty for {DEFAULT_STEPS:,}."
        change += yield Prompt(f"Change order on {change}", "N, in steps:", "", _steps, note)
    word = (yield _rule_choice("Which order comes next", NEXT_RULES, view.snapshot.next_order)).name
    done = f"The order changes on {with_default_steps(change)}; next: {word}."
    view.send(SetOrderRules(change, word), done)


def _rule_choice(heading: str, rules: Mapping[str, str], now: str) -> Choice:
    options = []
    for index, (rule, summary) in enumerate(rules.items()):
        word, sentence = rule.removesuffix(":N"), f"{summary[0].upper()}{summary[1:].rstrip('.')}."
        options.append(Option(word, sentence, digit(index), word == now.partition(":")[0]))
    return Choice(heading, options)


def _steps(typed: str) -> str:
    """What follows a rule's word: ":50", or nothing."""
    steps = typed.replace(",", "")
    if typed and not (steps.isdecimal() and len(steps) < 19 and int(steps) > 0):
        raise InputError("Type a whole number of steps, 1 or more.")
    return f":{int(steps)}" if typed else ""
