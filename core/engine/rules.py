"""The replaceable rules of the paper's general scheme (Fig. 5), and the ones that we ship."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from core.base.errors import InputError
from core.messages.events import Number
from core.messages.settings import OrderSpec
from core.strategies.base import Strategy

DEFAULT_ORDERS = ("adaptive", "reduced-cost", "lp", "efficiency", "profit")
DEFAULT_STEPS = 1_000_000

CHANGE_RULES = {
    "record": "after each record",
    "steps:N": "after N steps in one order",
    "stall:N": "after N steps without a record",
}
NEXT_RULES = {
    "turn": "each order in turn",
    "random": "any other order",
    "nearest": "the order whose start is nearest to the record",
}


@dataclass(frozen=True)
class Progress:
    """What a rule can see. `distance(order)` is from that order's start or cursor to the record."""

    seconds: float
    steps: int
    objective: Number | None
    order: str
    steps_in_order: int
    records_in_order: int
    steps_since_record: int
    rng: np.random.Generator
    distance: Callable[[str], int | None]
    bound: Number | None = None


Condition = Callable[[Progress], bool]
NextOrder = Callable[[Progress], str | OrderSpec]


@dataclass(frozen=True)
class Rules:
    """Each rule that is given replaces the one from the settings.

    Rules are asked after every slice of work, and at least every `check_every` steps. A proof or
    a limit ends the search whatever `finished` says.
    """

    move: Strategy | None = None
    change_order: Condition | None = None
    next_order: NextOrder | None = None
    finished: Condition | None = None
    check_every: int | None = None


def on_record(progress: Progress) -> bool:
    return progress.records_in_order > 0


@dataclass(frozen=True)
class AfterSteps:
    steps: int = DEFAULT_STEPS

    def __call__(self, progress: Progress) -> bool:
        return progress.steps_in_order >= self.steps


@dataclass(frozen=True)
class OnStall(AfterSteps):
    def __call__(self, progress: Progress) -> bool:
        return min(progress.steps_in_order, progress.steps_since_record) >= self.steps


@dataclass(frozen=True)
class InTurn:
    orders: Sequence[str] = DEFAULT_ORDERS

    def __call__(self, progress: Progress) -> str:
        if progress.order not in self.orders:
            return self.orders[0]
        return self.orders[(self.orders.index(progress.order) + 1) % len(self.orders)]

    def _others(self, progress: Progress) -> Sequence[str]:
        return [name for name in self.orders if name != progress.order] or self.orders


@dataclass(frozen=True)
class AtRandom(InTurn):
    def __call__(self, progress: Progress) -> str:
        others = self._others(progress)
        return others[int(progress.rng.integers(len(others)))]


@dataclass(frozen=True)
class Nearest(InTurn):
    def __call__(self, progress: Progress) -> str:
        def remoteness(name: str) -> float:
            distance = progress.distance(name)
            return math.inf if distance is None else distance

        return min(self._others(progress), key=remoteness)


def change_rule(words: str | None) -> Condition | None:
    if words in (None, "never"):
        return None
    if words == "record":
        return on_record
    kind, colon, number = str(words).partition(":")
    number = number.replace(",", "").replace("_", "") if colon else str(DEFAULT_STEPS)
    is_count = number.isascii() and number.isdigit() and len(number) < 19 and int(number) > 0
    if kind not in ("steps", "stall") or not is_count:
        raise InputError(
            f"unknown rule {words!r} for changing order; use record, steps:N or stall:N, "
            "with N a whole number above 0"
        )
    return AfterSteps(int(number)) if kind == "steps" else OnStall(int(number))


def next_rule(word: str) -> NextOrder:
    if word not in NEXT_RULES:
        raise InputError(f"unknown rule {word!r} for the next order; use {', '.join(NEXT_RULES)}")
    return {"turn": InTurn, "random": AtRandom, "nearest": Nearest}[word]()
