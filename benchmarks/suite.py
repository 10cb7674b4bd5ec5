"""What a suite is made of."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self, TypeVar

Item = TypeVar("Item")
Measurement = dict[str, Any]
Results = dict[str, Measurement]  # by the name of the case; one that failed is left out

QUICK_SECONDS = 0.3


class CaseError(Exception):
    """A case that gave no measurement, or whose solver gave a wrong answer."""


@dataclass(frozen=True)
class Bench:
    """Where a suite finds problems and leaves files. `quick` shrinks it to a smoke test."""

    instances: Path
    results: Path
    scratch: Path
    quick: bool = False

    def limit(self, seconds: float) -> float:
        return min(seconds, QUICK_SECONDS) if self.quick else seconds

    def some(self, items: Iterable[Item]) -> list[Item]:
        return list(items)[: 1 if self.quick else None]


@dataclass(frozen=True)
class Case:
    name: str
    measure: Callable[[], Measurement]


@dataclass(frozen=True)
class Target:
    """`met` is None until every case that it depends on has been measured."""

    measure: str
    target: str
    measured: str = "-"
    met: bool | None = None

    def judged(self, measured: str, good: bool, found: int = 1, wanted: int = 1) -> Self:
        """The target with its figure, which rests on `found` of the `wanted` cases."""
        if found < wanted:
            return replace(self, measured=f"{measured} ({found} of {wanted} cases)")
        return replace(self, measured=measured, met=good)


@dataclass(frozen=True)
class Report:
    """The first of `rows` is the header."""

    targets: Sequence[Target]
    rows: Sequence[Sequence[str]] = ()


@dataclass(frozen=True)
class Suite:
    """`cases` is given the results so far, and they grow as its cases are measured in turn.

    `report` must work on any part of the results, and without the problem files.
    """

    name: str
    summary: str
    cases: Callable[[Bench, Results], Iterable[Case]]
    report: Callable[[Results], Report]


def seconds_text(seconds: float) -> str:
    if seconds < 0.0995:
        return f"{1000 * seconds:.2g} ms"
    return f"{seconds:.3g} s" if seconds < 999 else f"{seconds:,.0f} s"


def value_text(value: float | None) -> str:
    return "-" if value is None else f"{value:.12g}"
