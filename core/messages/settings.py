"""The options of a search, as plain data that can be stored and sent."""

import math
from dataclasses import dataclass, fields
from numbers import Integral, Real
from typing import Any

from core.base.errors import InputError

MAX_THREADS = 1024
LIMITS = ("time_limit", "step_limit", "target", "gap")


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

    def __post_init__(self) -> None:
        _require_whole("the seed", self.seed, 0, 2**63 - 1)
        if self.threads is not None:
            _require_whole("the thread count", self.threads, 1, MAX_THREADS)
        if self.step_limit is not None:
            _require_whole("the step limit", self.step_limit, 0, 2**63 - 1)
        if self.time_limit is not None and not (
            isinstance(self.time_limit, Real) and self.time_limit >= 0
        ):
            raise InputError(f"the time limit must be 0 seconds or more, not {self.time_limit!r}")
        if self.target is not None and not (
            isinstance(self.target, Real) and math.isfinite(self.target)
        ):
            raise InputError(f"the target must be a finite number, not {self.target!r}")
        if self.gap is not None and not (isinstance(self.gap, Real) and 0 <= self.gap <= 1):
            raise InputError(f"the gap must be a share from 0 to 1, not {self.gap!r}")

    def options(self) -> dict[str, Any]:
        """The keyword arguments that give a `Solver` these settings."""
        return {field.name: getattr(self, field.name) for field in fields(self)}


def _require_whole(what: str, value: object, least: int, most: int) -> None:
    if not isinstance(value, Integral) or not least <= int(value) <= most:
        raise InputError(f"{what} must be a whole number from {least} to {most:,}, not {value!r}")
