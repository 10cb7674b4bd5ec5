"""A worker's interval, spelled out for a viewer."""

from dataclasses import dataclass, replace

import numpy as np

from core.encoding import BinaryForm
from core.messages.events import Number
from core.messages.snapshot import IntervalView
from core.ordering.intervals import Interval
from core.ordering.orders import Order

UNDECIDED = 2
HEAD_LENGTH = 48
_DIGITS = np.frombuffer(b"01?", np.uint8)


@dataclass(frozen=True, eq=False)
class IntervalDigits:
    """Every array is by position in the order."""

    items: np.ndarray
    preferred: np.ndarray
    upper: np.ndarray
    cursor: np.ndarray
    lower: np.ndarray
    count: int | None = None
    estimate: float | None = None
    estimate_of: str = ""
    aim: Number | None = None

    def view(self, form: BinaryForm, record: np.ndarray | None) -> IntervalView:
        head = zip(self.items[:HEAD_LENGTH].tolist(), self.preferred.tolist(), strict=False)
        return IntervalView(
            head=tuple(("" if value else "~") + form.labels[item] for item, value in head),
            upper=_spell(self.upper),
            cursor=_spell(self.cursor),
            lower=_spell(self.lower),
            record="" if record is None else _spell((record[self.items] != 0).view(np.int8)),
            count=self.count,
            estimate=self.estimate,
            estimate_of=self.estimate_of,
            aim=self.aim,
        )


def _spell(values: np.ndarray) -> str:
    return _DIGITS[values].tobytes().decode()


def digits_of_box(
    items: np.ndarray, preferred: np.ndarray, cursor: np.ndarray, frozen: int, count: int | None
) -> IntervalDigits:
    """The interval of all points that agree with `cursor` in its first `frozen` positions."""
    upper, lower = preferred.copy(), 1 - preferred
    upper[:frozen] = lower[:frozen] = cursor[:frozen]
    return IntervalDigits(items, preferred, upper, cursor, lower, count)


def digits_of_interval(order: Order, interval: Interval, aim: Number | None) -> IntervalDigits:
    depth, size = interval.depth, len(order.items)
    is_below = np.ones(size, bool)
    is_below[interval.items] = False
    items = np.concatenate([interval.items, order.items[is_below[order.items]]])
    frozen = int(interval.pending.argmax()) if interval.pending.any() else depth
    preferred = order.preferred[items]
    # Where the search chose the item, the value that it tried first is the larger one.
    chosen = slice(max(order.prescribed, frozen), depth)
    preferred[chosen] = interval.values[chosen] == interval.pending[chosen]
    cursor = np.full(size, UNDECIDED, np.int8)
    cursor[:depth] = interval.values
    fewest, most = interval.counts
    box = digits_of_box(items, preferred, cursor, frozen, most if fewest == most else None)
    return replace(box, aim=aim)
