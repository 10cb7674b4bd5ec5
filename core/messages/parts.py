"""What each part of a search has cost and brought."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from core.messages.events import RecordFound
from core.messages.snapshot import Snapshot
from core.messages.text import duration

HEADINGS = ("part", "time", "share", "records")


@dataclass(frozen=True)
class Part:
    """A strategy, also within "auto". `seconds` are summed over the workers.

    A source of records that is no strategy, such as "greedy" or "start", has 0 seconds.
    """

    name: str
    seconds: float
    records: int


def parts_of(snapshot: Snapshot, records: Iterable[RecordFound]) -> tuple[Part, ...]:
    """The one with the most time first."""
    spent, found = dict(snapshot.spent), Counter(record.strategy for record in records)
    parts = (Part(name, spent.get(name, 0.0), found[name]) for name in {*spent, *found})
    return tuple(sorted(parts, key=lambda part: (-part.seconds, part.name)))


def part_rows(parts: Sequence[Part]) -> list[tuple[str, str, str, str]]:
    """The cells under `HEADINGS`."""
    whole = sum(part.seconds for part in parts)
    return [
        (
            part.name,
            duration(part.seconds) if part.seconds else "-",
            f"{part.seconds / whole:.0%}" if part.seconds else "-",
            f"{part.records:,}",
        )
        for part in parts
    ]
