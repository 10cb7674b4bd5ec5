"""An interval of an order between two points. Points are digits, as `Order.digits` writes them."""

from dataclasses import dataclass

import numpy as np


def agreement(one: np.ndarray, other: np.ndarray) -> int:
    """The number of leading digits that two points share."""
    differs = one != other
    return int(differs.argmax()) if differs.any() else len(one)


def is_below(one: np.ndarray, other: np.ndarray) -> bool:
    return one.tobytes() < other.tobytes()


def share_below(point: np.ndarray) -> float:
    """Of all points, feasible or not."""
    head = point[:64]
    return float(head @ np.exp2(-1.0 - np.arange(len(head))))


@dataclass(frozen=True, eq=False)
class SampledInterval:
    """Both ends belong to it. Unlike an `Interval` it is in no sweep, so it proves nothing."""

    lower: np.ndarray  # int8[size]
    upper: np.ndarray  # int8[size]

    @property
    def frozen(self) -> int:
        return agreement(self.lower, self.upper)

    @property
    def share(self) -> float:
        """Of all points, feasible or not."""
        return share_below(self.upper) - share_below(self.lower) + 0.5 ** min(len(self.upper), 64)

    def __contains__(self, point: np.ndarray) -> bool:
        return not (is_below(point, self.lower) or is_below(self.upper, point))

    def admit(self, point: np.ndarray, member: np.ndarray) -> np.ndarray:
        """`point` if it is inside, else with as many of `member`'s first digits as bring it in."""
        if point in self:
            return point
        depth = max(agreement(member, self.lower), agreement(member, self.upper)) + 1
        return np.concatenate([member[:depth], point[depth:]])
