"""What happens in a run, in the sequence it happened. Events are never dropped."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np

Number = int | float
Kind = TypeVar("Kind", bound="Event")


@dataclass(frozen=True)
class Event:
    """`seconds` is search time and `step` the steps of all workers, at that moment."""

    seconds: float
    step: int


@dataclass(frozen=True)
class RecordFound(Event):
    """A better point. `solution` holds the variables' values in the problem's own sequence."""

    objective: Number
    strategy: str
    order: str
    solution: np.ndarray = field(compare=False, repr=False)


@dataclass(frozen=True)
class Listed(Event):
    """A solution for the list of the best. It replaces any of its `rank`, from 1, or lower down.

    `objectives` has each objective's value, in turn. Unless its rank is `proved`, a better
    solution may be missing above it. The rank holds for that `differ`, and may rest on HiGHS.
    """

    rank: int
    objectives: tuple[Number, ...]
    proved: bool
    solution: np.ndarray = field(compare=False, repr=False)
    differ: int = 0
    by_highs: bool = False

    @property
    def objective(self) -> Number:
        return self.objectives[0]


@dataclass(frozen=True)
class OrderChanged(Event):
    """`automatic` is true when a rule changed the order, and false when a person did."""

    order: str
    automatic: bool = False


@dataclass(frozen=True)
class StrategyChanged(Event):
    strategy: str


@dataclass(frozen=True)
class ThreadsChanged(Event):
    threads: int


@dataclass(frozen=True)
class OrderRulesChanged(Event):
    change_order: str | None
    next_order: str


@dataclass(frozen=True)
class LimitChanged(Event):
    name: str
    value: Number | None


@dataclass(frozen=True)
class Appraised(Event):
    """Each variable's value in the LP relaxation, and what raising it by 1 adds to the LP's."""

    lp_values: np.ndarray = field(compare=False, repr=False)
    reduced_costs: np.ndarray = field(compare=False, repr=False)


@dataclass(frozen=True)
class Paused(Event):
    pass


@dataclass(frozen=True)
class Resumed(Event):
    pass


@dataclass(frozen=True)
class Notice(Event):
    """Something to tell the user that does not end the search, such as a full disk."""

    message: str


@dataclass(frozen=True)
class Finished(Event):
    """The last event of a search that did not fail.

    `status` is as in `Result`. `reason` is one of "proved", "stopped", "time limit",
    "step limit", "target", "gap", "confidence", "rule" and "numerics". `proof` is as in `Result`.
    """

    status: str
    reason: str
    objective: Number | None
    bound: Number | None
    proof: str | None = None

    def __post_init__(self) -> None:
        if self.reason == "proved" and self.proof is None:  # stored when every proof was our own
            object.__setattr__(self, "proof", "exact")

    @property
    def state(self) -> str:
        """The word for the run: a proof or a limit finishes it, and only a person stops it."""
        return "stopped" if self.reason == "stopped" else "finished"


@dataclass(frozen=True)
class Failed(Event):
    """The last event of a search that the engine could not go on with. The record is kept."""

    message: str


def listed_in(events: Iterable[Event]) -> list[Listed]:
    """The list of solutions as these events leave it."""
    solutions: list[Listed] = []
    for event in events:
        enter(solutions, event)
    return solutions


def enter(solutions: list[Listed], event: Event) -> None:
    """Bring the list up to date with one more event."""
    if isinstance(event, Listed):
        while solutions and solutions[-1].rank >= event.rank:
            solutions.pop()
        solutions.append(event)
    elif isinstance(event, RecordFound) and solutions and not solutions[0].proved:
        solutions.clear()  # It is what an earlier stop left, and has been overtaken.


def last_of(kind: type[Kind], events: Sequence[Event]) -> Kind | None:
    return next((event for event in reversed(events) if isinstance(event, kind)), None)
