"""What a suite is made of."""

from collections.abc import Callable, Iterable, Sequence, Sized
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

Item = TypeVar("Item")
Measurement = dict[str, Any]
Results = dict[str, Measurement]  # by the name of the case; one that failed is left out
Table = list[list[str]]  # the first row is the header

ROOT = Path(__file__).resolve().parents[1]
QUICK_SECONDS = 0.3
ENDLESS = "chu-beasley-250x30-0.5-1"  # far from a proof within any case's limit


class CaseError(Exception):
    """A case that gave no measurement, or whose solver gave a wrong answer."""


class MissingFileError(Exception):
    """A case that cannot be run here. Its stored result stands."""


@dataclass(frozen=True)
class Bench:
    """Where a suite finds problems and leaves files. `quick` shrinks it to a smoke test.

    Without `instances`, generated problems stand in for the public ones. `checkout` is the lextui
    that is measured, and `baseline` an earlier one to compare it with.
    """

    instances: Path | None
    results: Path
    scratch: Path
    quick: bool = False
    checkout: Path = ROOT
    baseline: "Bench | None" = None

    def limit(self, seconds: float) -> float:
        return min(seconds, QUICK_SECONDS) if self.quick else seconds

    def some(self, items: Iterable[Item]) -> list[Item]:
        return list(items)[: 1 if self.quick else None]


@dataclass(frozen=True)
class Case:
    """Cases that need `one_core` may run side by side."""

    name: str
    measure: Callable[[], Measurement]
    one_core: bool = False


@dataclass(frozen=True)
class Report:
    """`headline` goes to the top of the page, and the rest into the suite's own section."""

    headline: str = ""
    findings: Sequence[str] = ()
    tables: Sequence[Table] = ()


@dataclass(frozen=True)
class Suite:
    """`cases` is given the results so far, and they grow as its cases are measured in turn.

    `report` must work on any part of the results, and without the problem files.
    """

    name: str
    summary: str
    cases: Callable[[Bench, Results], Iterable[Case]]
    report: Callable[[Results], Report]


def so_far(found: Sized, wanted: Sized) -> str:
    """What follows a sentence that rests on only some of its cases."""
    counts = f"{len(found)} of the {len(wanted)}"
    return "" if len(found) >= len(wanted) else f" Only {counts} cases have been measured."


def seconds_text(seconds: float) -> str:
    if seconds < 0.0995:
        return f"{1000 * seconds:.2g} ms"
    return f"{seconds:.3g} s" if seconds < 999 else f"{seconds:,.0f} s"


def value_text(value: float | None) -> str:
    return "-" if value is None else f"{value:.12g}"


def proof_text(run: Measurement | None) -> str:
    """The time of a proof, or after `>` that of a run that was cut off."""
    if run is None:
        return "-"
    if run["status"] == "optimal":
        return seconds_text(run["seconds"])
    return f"> {seconds_text(min(run['seconds'], run.get('limit') or run['seconds']))}"
