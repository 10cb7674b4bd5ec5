"""What is legal in a knapsack, but more often a fault in the data or a misread layout."""

from collections.abc import Sequence

import numpy as np

from core.base.decimals import plain
from core.formats.text.source import SourceFile


def note_doubts(source: SourceFile, problems: Sequence[tuple[np.ndarray, np.ndarray]]) -> None:
    """One note of each kind for the whole file, from each problem's weights and capacities."""
    for doubt in (_free_items, _idle_capacities):
        found = [(k, text) for k, each in enumerate(problems, 1) if (text := doubt(*each))]
        if found:
            number, text = found[0]
            where = f"problem {number}{_and_more(len(found))}: " if problems[1:] else ""
            source.note(where + text)


def _free_items(weights: np.ndarray, capacities: np.ndarray) -> str | None:
    """A weight of 0 in only some of the rows is common."""
    items = np.flatnonzero((weights.min(axis=0) < 0) | (weights.max(axis=0) == 0))
    if not len(items):
        return None
    return f"a weight of 0 or less, taken as it stands: item {items[0] + 1}{_and_more(len(items))}"


def _idle_capacities(weights: np.ndarray, capacities: np.ndarray) -> str | None:
    rows = np.flatnonzero(np.maximum(weights, 0).sum(axis=1) <= capacities)
    if not len(rows):
        return None
    return (
        f"a capacity cannot bind, since all the items fit in {plain(capacities[rows[0]])}: "
        f"row {rows[0] + 1}{_and_more(len(rows))}"
    )


def _and_more(count: int) -> str:
    return f" and {count - 1:,} more" if count > 1 else ""
