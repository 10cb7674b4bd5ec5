"""What a model may state beside linear rows: semi-continuous variables, SOS and indicator rows."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class Sos(NamedTuple):
    """At most `kind` members, 1 or 2, are not 0, and they are neighbours in `members`."""

    name: str
    kind: int
    members: Sequence[int]


class Indicator(NamedTuple):
    """`row` need only hold when the 0-1 `variable` has this `value`."""

    row: int
    variable: int
    value: int


@dataclass
class Conditions:
    """`semi` lists the variables that may be 0 as well as within their bounds."""

    semi: list[int] = field(default_factory=list)
    sets: list[Sos] = field(default_factory=list)
    indicators: list[Indicator] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.semi or self.sets or self.indicators)
