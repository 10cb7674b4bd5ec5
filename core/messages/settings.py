"""The options of a search, as plain data that can be stored and sent."""

import math
from dataclasses import dataclass, fields
from numbers import Integral, Real
from typing import Any

from core.base.decimals import python_number
from core.base.errors import InputError

MAX_THREADS, MOST_SOLUTIONS = 1024, 10_000
LIMITS = ("time_limit", "step_limit", "target", "gap", "confidence")


@dataclass(frozen=True)
class OrderSpec:
    """A named order, with chosen variables moved to its head.

    `head` holds (index of the variable, value to try first). `label` is the name to show.
    """

    base: str = "adaptive"
    head: tuple[tuple[int, float], ...] = ()
    label: str | None = None


@dataclass(frozen=True)
class Settings:
    """`threads=None` takes every core that the process may use.

    `change_order` is None, "record", "steps:N" or "stall:N"; `next_order` is "turn", "random"
    or "nearest". `gap` is a share: 0.001 is 0.1 %.
    `confidence` ends the search once the record is estimated to be optimal with this chance.
    With `proof="exact"`, HiGHS takes no part.
    `best` solutions are listed, each without `differ` or more of the items of each earlier one.
    Limits count from the start of the run, across checkpoints.
    """

    strategy: str = "auto"
    order: str | OrderSpec = "adaptive"
    threads: int | None = None
    seed: int = 0
    time_limit: float | None = None
    step_limit: int | None = None
    target: float | None = None
    change_order: str | None = None
    next_order: str = "turn"
    gap: float | None = None
    proof: str = "any"
    best: int | None = None
    differ: int = 0
    confidence: float | None = None

    def __post_init__(self) -> None:
        if self.proof not in ("any", "exact"):
            raise InputError(f'the proof must be "any" or "exact", not {self.proof!r}')
        # Settings are stored as JSON and meet exact fractions, where NumPy's numbers fail.
        for name in ("threads", "seed", "best", "differ", *LIMITS):
            object.__setattr__(self, name, python_number(getattr(self, name)))
        if self.best is not None:
            _require_whole("the number of best solutions", self.best, 1, MOST_SOLUTIONS)
        _require_whole("the number of items to differ by", self.differ, 0, 2**31)
        _require_whole("the seed", self.seed, 0, 2**63 - 1)
        if self.threads is not None:
            _require_whole("the thread count", self.threads, 1, MAX_THREADS)
        if self.step_limit is not None:
            _require_whole("the step limit", self.step_limit, 0, 2**63 - 1)
        seconds, target, gap = self.time_limit, self.target, self.gap
        if seconds is not None and not (isinstance(seconds, Real) and seconds >= 0):
            raise InputError(f"the time limit must be 0 seconds or more, not {seconds!r}")
        if target is not None and not (isinstance(target, Real) and math.isfinite(target)):
            raise InputError(f"the target must be a finite number, not {target!r}")
        if gap is not None and not (isinstance(gap, Real) and 0 <= gap <= 1):
            raise InputError(f"the gap must be a share from 0 to 1, not {gap!r}")
        chance = self.confidence
        if chance is not None and not (isinstance(chance, Real) and 0 < float(chance) <= 1):
            raise InputError(f"the confidence must be above 0 and at most 1, not {chance!r}")

    def require_a_list_to_differ(self) -> None:
        """Not asked of each instance, since some hold only the changes to stored settings."""
        if self.differ and (self.best or 1) == 1:
            raise InputError("differ keeps solutions apart, so it needs best to be 2 or more")

    def options(self) -> dict[str, Any]:
        """The keyword arguments that give a `Solver` these settings."""
        return {field.name: getattr(self, field.name) for field in fields(self)}


def _require_whole(what: str, value: object, least: int, most: int) -> None:
    if not isinstance(value, Integral) or not least <= int(value) <= most:
        raise InputError(f"{what} must be a whole number from {least} to {most:,}, not {value!r}")
