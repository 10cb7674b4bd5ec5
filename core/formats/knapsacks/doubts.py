"""What is legal in a knapsack, but more often a fault in the data or a misread layout."""

from collections.abc import Callable, Sequence

import numpy as np

from core.base.decimals import plain
from core.formats.text.source import SourceFile
from core.model.problem import Problem


def note_doubts(source: SourceFile, problems: Sequence[Problem]) -> None:
    """One note of each kind for the whole file."""
    doubts: list[Callable[[Problem], str | None]] = [_free_items, _idle_capacities]
    for doubt in doubts:
        found = [(k, text) for k, each in enumerate(problems, 1) if (text := doubt(each))]
        if found:
            number, text = found[0]
            where = f"problem {number}{_and_more(len(found))}: " if problems[1:] else ""
            source.note(where + text)


def _free_items(problem: Problem) -> str | None:
    """A weight of 0 in only some of the rows is common."""
    weights = problem.matrix[np.isfinite(problem.row_upper)]
    items = np.flatnonzero((weights.min(axis=0) < 0) | (weights.max(axis=0) == 0))
    if not len(items):
        return None
    return f"a weight of 0 or less, taken as it stands: item {items[0] + 1}{_and_more(len(items))}"


def _idle_capacities(problem: Problem) -> str | None:
    totals, capacities = np.maximum(problem.matrix, 0).sum(axis=1), problem.row_upper
    rows = np.flatnonzero(np.isfinite(capacities) & (totals <= capacities))
    if not len(rows):
        return None
    return (
        f"a capacity cannot bind, since all the items fit in {plain(capacities[rows[0]])}: "
        f"row {rows[0] + 1}{_and_more(len(rows))}"
    )


def _and_more(count: int) -> str:
    return f" and {count - 1:,} more" if count > 1 else ""
