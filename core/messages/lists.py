"""How far a list of solutions has got."""

from collections.abc import Sequence
from dataclasses import replace

from core.messages.events import Listed, RecordFound
from core.messages.snapshot import Snapshot


def record_alone(record: RecordFound | None, now: Snapshot) -> list[Listed]:
    """The list, if one was asked for, until the search has entered anything in it."""
    if record is None or now.best is None:
        return []
    return [
        Listed(record.seconds, record.step, 1, (record.objective,), now.proved, record.solution)
    ]


def next_words(listed: int, best: int) -> str:
    return f"solution {listed + 1:,} of {best:,}" if listed < best else ""


def with_list(now: Snapshot, solutions: Sequence[Listed]) -> Snapshot:
    """A stored snapshot may be older than the events that made the list."""
    proved = next((each.rank for each in reversed(solutions) if each.proved), 0)
    if proved == now.listed or now.proved:
        return now
    return replace(now, listed=proved, seeking=next_words(proved, now.best or 1), forecast=None)


def list_words(solutions: Sequence[Listed], best: int | None, is_whole: bool) -> str:
    """Which part is proved. `is_whole` says that the search is."""
    known, proved = solutions[-1].rank, sum(each.proved for each in solutions)
    wanted, differ = max(best or 1, known), solutions[-1].differ
    apart = f" that differ by {differ:,}" if differ else ""
    if is_whole and known < wanted:
        return f"all {known:,}{apart}, of {wanted:,} asked for: there are no more"
    if is_whole:
        return f"the {known:,} best{apart}, all proved"
    parts = [f"{ranks(1, proved)} proved"] if proved else []
    parts += [f"{ranks(proved + 1, known)} not proved"] * (known > proved)
    return f"{known:,} of {wanted:,}{apart}: {', '.join(parts)}"


def ranks(first: int, last: int) -> str:
    return f"{first:,}" if first == last else f"{first:,} to {last:,}"
