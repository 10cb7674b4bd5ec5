"""Cuts intervals into parts of about equal work, before threads run out of them."""

import bisect
from collections.abc import Sequence

from core.ordering.intervals import Interval
from core.search.passes import Pass

PARTS_PER_SLOT = 4
LEAST_PARTS, MOST_PARTS = 6, 16  # from one task
# A loan is filled to this much of a thread's share, as the whole counts work that is under way.
LOAN_SHARE, MOST_IN_LOAN = 0.7, 8


def lend(source: Pass, own: Interval | None, share: float, cutoff: float) -> list[Interval]:
    """`own` or the largest idle interval, and more while they come to less than `share`."""
    idle = sorted(source.idle_intervals(), key=lambda each: each.size(cutoff))
    if not idle:
        return []
    lent = [idle.pop(idle.index(own) if own in idle else -1)]
    room = LOAN_SHARE * share - lent[0].size(cutoff)
    while idle and room > 0 and len(lent) < MOST_IN_LOAN:
        fitting = bisect.bisect(idle, room, key=lambda each: each.size(cutoff))
        lent.append(idle.pop(max(fitting - 1, 0)))
        room -= lent[-1].size(cutoff)
    for interval in lent:
        source.borrow(interval)
    return lent


def parts_wanted(lent: list[Interval], share: float, cutoff: float) -> int:
    """How many parts a loan should be split into, so that every thread can have several."""
    shares = sum(each.size(cutoff) for each in lent) / (share or 1)
    return min(max(int(shares * PARTS_PER_SLOT), LEAST_PARTS), MOST_PARTS)


def divided(intervals: Sequence[Interval], wanted: int, cutoff: float) -> list[Interval]:
    """Split the largest until `is_divided`, or until it is a single box.

    Only steps in that box can split it further, and cuts elsewhere would give only crumbs. Each
    cursor keeps its place in the list.
    """
    parts = list(intervals)
    while not is_divided(parts, wanted, cutoff):
        place = parts.index(max(parts, key=lambda part: part.size(cutoff)))
        if not (halves := parts[place].split(cutoff)):
            break
        parts[place] = halves[0]
        parts.append(halves[1])
    return parts


def is_divided(parts: list[Interval], wanted: int, cutoff: float) -> bool:
    """Whether the largest is at most twice an even part, or there are too many small ones."""
    sizes = [part.size(cutoff) for part in parts]
    return len(parts) >= 2 * wanted or wanted * max(sizes, default=0) <= 2 * sum(sizes)
