"""0-1 vectors of any length as strips of blocks."""

import math
from itertools import groupby

from core.messages.snapshot import IntervalView
from lextui.monitor.lines import Line

NONE, UNDECIDED, ALL = "·", "░", "▆"
SOME = "▁▂▃▄▅"


def block(items: str) -> str:
    """One cell for some items, as high as their share of ones. Only all or none look so."""
    ones, undecided = items.count("1"), items.count("?")
    decided = len(items) - undecided
    if undecided > decided:
        return UNDECIDED
    if ones in (0, decided):
        return ALL if ones else NONE
    return SOME[math.ceil(len(SOME) * ones / decided) - 1]


def strip(vector: str, per_cell: int, role: str, cell_width: int = 1) -> Line:
    cells = (block(vector[start : start + per_cell]) for start in range(0, len(vector), per_cell))
    # Zeros keep the colour of ones: a change of colour at every cell would flood a slow link.
    return [
        ("".join(cell.ljust(cell_width) for cell in run), "faint" if undecided else role)
        for undecided, run in groupby(cells, key=lambda cell: cell == UNDECIDED)
    ]


def parting(interval: IntervalView) -> int:
    """The first item at which the cursor has left the upper end: the front of the search."""
    pairs = enumerate(zip(interval.upper, interval.cursor, strict=False))
    return next((item for item, (upper, cursor) in pairs if upper != cursor), 0)
