"""Orders, and the named rules that make one."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.encoding import BinaryForm
from core.messages.settings import OrderSpec
from core.ordering.relaxation import Relaxation


@dataclass(frozen=True, eq=False)
class Order:
    """A priority of the 0-1 items, and for each item the value that counts as the larger.

    A search must follow the first `prescribed` items; below them it may sort as it goes.
    """

    name: str
    items: np.ndarray  # int64[size], most significant first
    preferred: np.ndarray  # int8[size], by item
    prescribed: int

    def digits(self, point: np.ndarray) -> np.ndarray:
        """A point as a binary number in this order: 1 where it has the preferred value."""
        return (point == self.preferred)[self.items].astype(np.int8)

    def point(self, digits: np.ndarray) -> np.ndarray:
        point = np.empty(len(digits), np.int8)
        point[self.items] = digits == self.preferred[self.items]
        return point


@dataclass(frozen=True)
class Material:
    """What an order can be made from. `record` is None before the first one."""

    form: BinaryForm
    relaxation: Relaxation
    record: np.ndarray | None
    seed: int


Ranking = tuple[np.ndarray, np.ndarray | int]  # each item's priority, and its preferred value


@dataclass(frozen=True)
class OrderRule:
    name: str
    summary: str
    rank: Callable[[Material], Ranking]
    adaptive: bool = False


def _by_reduced_cost(material: Material) -> Ranking:
    return np.abs(material.relaxation.gains), material.relaxation.values >= 0.5


def _by_record(material: Material) -> Ranking:
    certainty, rounded = _by_reduced_cost(material)
    if material.record is None:
        return certainty, rounded
    return np.where(material.record == rounded, certainty, -certainty), material.record


ORDERS = {
    rule.name: rule
    for rule in (
        OrderRule(
            "adaptive",
            "Picks each next variable by its LP penalties. Fastest for proofs.",
            _by_reduced_cost,
            adaptive=True,
        ),
        OrderRule(
            "lp",
            "Largest value in the LP relaxation first; the paper's order.",
            lambda material: (material.relaxation.values.round(9), 1),
        ),
        OrderRule(
            "reduced-cost",
            "The variables that the LP is surest of first, each at its LP value.",
            _by_reduced_cost,
        ),
        OrderRule(
            "efficiency",
            "Most profit per use of the rows first.",
            lambda material: (material.form.efficiency(), 1),
        ),
        OrderRule("profit", "Most profitable first.", lambda material: (material.form.profits, 1)),
        OrderRule("natural", "As in the file.", lambda material: (np.zeros(material.form.size), 1)),
        OrderRule(
            "random",
            "Shuffled by the seed.",
            lambda material: (np.random.default_rng(material.seed).random(material.form.size), 1),
        ),
        OrderRule("record", "Starts at the record, its least certain values last.", _by_record),
    )
}


def head_of(spec: OrderSpec, form: BinaryForm) -> dict[int, int]:
    """The items that `spec` moves to the head, with their preferred values."""
    head: dict[int, int] = {}
    for variable, value in spec.head:
        for item, bit in form.items_for(variable, value):
            head.setdefault(item, bit)
    return head


def make_order(name: str, spec: OrderSpec, material: Material) -> Order:
    rule, size = ORDERS[spec.base], material.form.size
    priority, preferred_values = rule.rank(material)
    preferred = np.full(size, preferred_values, np.int8)
    head = head_of(spec, material.form)
    first = np.fromiter(head, np.int64, len(head))
    preferred[first] = list(head.values())
    ranked = np.argsort(-priority, kind="stable")
    items = np.concatenate([first, ranked[~np.isin(ranked, first)]]) if head else ranked
    return Order(name, items, preferred, len(head) if rule.adaptive else size)
