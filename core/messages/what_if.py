"""What a change would cost: the answers of `what_if`."""

import math
from dataclasses import asdict, dataclass
from typing import Any

from core.messages.events import Number
from core.messages.result import Result

Range = tuple[Number, Number]  # An open end is infinite.


@dataclass(frozen=True)
class ItemCost:
    """`cost` is what the best solution in which the variable has another value loses.

    Unless it is `proved`, it is that of the best one found, and the true cost lies in `range`.
    It is None if there is no such solution, or none was found. `changes` has the name and the new
    value of each discrete variable that this solution changes, with the variable itself first.
    """

    name: str
    value: Number
    cost: Number | None
    proved: bool
    range: Range | None
    changes: tuple[tuple[str, Number], ...]


@dataclass(frozen=True)
class MovedLimit:
    """The optimum with the limit at `limit`. The other fields are like those of `ItemCost`."""

    limit: Number
    objective: Number | None
    proved: bool
    range: Range | None


@dataclass(frozen=True)
class LimitEffect:
    """`side` is "upper", "lower" or "equal", and `total` is the solution's use of the row."""

    name: str
    side: str
    limit: Number
    total: Number
    less: MovedLimit
    more: MovedLimit


@dataclass(frozen=True)
class WhatIf:
    """`result` has the solution that the figures refer to. Without one there are no figures.

    `proof` is None until all is proved, and "highs" if any figure rests on HiGHS's word.
    """

    result: Result
    items: tuple[ItemCost, ...]
    limits: tuple[LimitEffect, ...]
    proof: str | None
    seconds: float

    def to_json(self) -> dict[str, Any]:
        """The object that `lextui what-if --json` prints."""
        whole = self.result.to_json()
        kept = "status", "objective", "objectives", "bound", "solution", "error"
        return {key: whole[key] for key in kept if key in whole} | {
            "proof": self.proof,
            "seconds": self.seconds,
            "items": [asdict(item, dict_factory=_entries) for item in self.items],
            "limits": [asdict(limit, dict_factory=_entries) for limit in self.limits],
        }


def _entries(fields: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(fields)
    if ends := entries.get("range"):
        entries["range"] = [None if abs(end) == math.inf else end for end in ends]
    if "changes" in entries:
        entries["changes"] = [{"name": name, "value": value} for name, value in entries["changes"]]
    return entries
