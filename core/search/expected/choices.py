"""A problem as independent choices, which only its long rows tie together.

An item alone is a choice between two options. Items that local rows tie together (a group, a
pair, the bits of a whole number) are one choice, with an option for each way to satisfy them.
"""

from collections.abc import Generator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.base.sparse import SparseRows, starts_of
from core.encoding import BinaryForm

# Within these limits a step of the count fits in a slice.
MOST_ROWS, MOST_CELLS = 110, 600_000
MOST_OPTIONS = 256  # of one choice
LONGEST_CHAIN = 8  # of local rows in one choice
CALL_WORK = 30_000  # of a dozen calls to NumPy


@dataclass(frozen=True, eq=False)
class Choices:
    """The first row is the score, negated; the last is the count of items, with no limit."""

    uses: np.ndarray  # float64[rows, options], with each choice's options side by side
    sizes: np.ndarray  # int64[choices], their numbers of options
    limits: np.ndarray  # float64[rows], upper ones
    has_slack: np.ndarray  # bool[rows], false for an equation

    @cached_property
    def starts(self) -> np.ndarray:
        return starts_of(self.sizes)[:-1]

    def sums(self, per_option: np.ndarray) -> np.ndarray:
        return np.add.reduceat(per_option, self.starts, axis=-1)

    def spread(self, per_choice: np.ndarray) -> np.ndarray:
        return per_choice.repeat(self.sizes, axis=-1)

    def keeping(self, is_kept: np.ndarray) -> "Choices":
        """Without the other options. A choice with one left goes into the limits."""
        sizes = self.sums(is_kept)
        is_open = self.spread(sizes > 1)
        limits = self.limits - self.uses @ (is_kept & ~is_open)
        return Choices(self.uses[:, is_kept & is_open], sizes[sizes > 1], limits, self.has_slack)


def choices_of(form: BinaryForm) -> Generator[int, None, Choices | None]:
    """None for a problem that is too large, or too tightly knit. It yields its work."""
    rows = form.rows
    if 2 * (len(rows.values) + 2 * form.size) > MOST_CELLS:
        return None
    yield 5 * CALL_WORK + 20 * len(rows.values)
    owners = form.owner[rows.columns]
    is_own = rows.reduce(np.minimum, owners) == rows.reduce(np.maximum, owners)
    is_group = (form.row_upper == 1) & (rows.sums(rows.values == 1) == rows.lengths)
    is_local = is_own | is_group | (rows.lengths <= 2)
    count = np.count_nonzero(~is_local)
    if not 0 < count <= MOST_ROWS or 2 * (count + 2) * form.size > MOST_CELLS:
        return None
    weights = rows.take_rows(~is_local).dense()
    lower, upper = form.row_lower[~is_local], form.row_upper[~is_local]
    is_range = (lower > weights.clip(None, 0).sum(axis=1)) & (lower < upper)
    amounts = np.where(form.is_bit, form.amounts, 1)
    by_item = np.vstack([-form.profits, weights, -weights[is_range], amounts])
    limits = np.concatenate([[0.0], upper, -lower[is_range], [0.0]])
    has_slack = np.concatenate([[True], lower < upper, is_range[is_range], [False]])

    is_alone = np.ones(form.size, bool)
    uses = yield from _tied_options(form, is_local, by_item, is_alone)
    if uses is None:
        return None
    alone = np.zeros((len(by_item), 2 * is_alone.sum()))
    alone[:, 1::2] = by_item[:, is_alone]
    sizes = np.append(np.full(is_alone.sum(), 2), np.array([each.shape[1] for each in uses], int))
    return Choices(np.hstack([alone, *uses]), sizes, limits, has_slack)


def _tied_options(
    form: BinaryForm, is_local: np.ndarray, by_item: np.ndarray, is_alone: np.ndarray
) -> Generator[int, None, list[np.ndarray] | None]:
    """What the options of each choice of several items use. Clears those items in `is_alone`."""
    numbers = np.flatnonzero(is_local)
    if not len(numbers):
        return []
    local = form.rows.take_rows(numbers)
    yield 5 * CALL_WORK + 100 * len(local.values)
    if (labels := _linked(local)) is None:
        return None
    ranks = np.argsort(labels, kind="stable")
    known: dict[bytes, np.ndarray | None] = {}  # Most problems repeat one kind of choice.
    uses, cells = [], 0
    for own in np.split(numbers[ranks], np.flatnonzero(np.diff(labels[ranks])) + 1):
        entries = [form.rows.row(number) for number in own[:MOST_OPTIONS]]
        items = np.unique(np.concatenate([columns for columns, _ in entries]))
        if max(len(items), len(own)) >= MOST_OPTIONS or cells > MOST_CELLS:
            return None
        table = np.zeros((len(own), len(items) + 2), np.int64)
        table[:, -2], table[:, -1] = form.row_lower[own], form.row_upper[own]
        for line, (columns, values) in zip(table, entries, strict=True):
            line[items.searchsorted(columns)] = values
        if (key := b"%d " % len(own) + table.tobytes()) not in known:
            known[key] = yield from _satisfying(table[:, :-2], table[:, -2], table[:, -1])
        if (options := known[key]) is None:
            return None
        uses.append(by_item[:, items] @ options)
        is_alone[items], cells = False, cells + uses[-1].size
        yield CALL_WORK
    return uses


def _linked(rows: SparseRows) -> np.ndarray | None:
    """A label for each row, the same for rows that a chain of shared items links."""
    labels = np.arange(len(rows))
    for _ in range(LONGEST_CHAIN):
        by_item = np.full(rows.width, len(rows))
        np.minimum.at(by_item, rows.columns, rows.spread(labels))
        before, labels = labels, rows.reduce(np.minimum, by_item[rows.columns])
        if (labels == before).all():
            return labels
    return None


def _satisfying(
    weights: np.ndarray, lower: np.ndarray, upper: np.ndarray
) -> Generator[int, None, np.ndarray | None]:
    """All 0-1 points within the rows, as columns. None if there are none, or too many."""
    points = np.zeros((weights.shape[1], 1))
    for item in range(len(points)):
        yield CALL_WORK + points.size * len(weights)
        points, rest = points.repeat(2, axis=1), weights[:, item + 1 :]
        points[item, 1::2] = 1
        used = points.T @ weights.T
        least, most = used + rest.clip(None, 0).sum(axis=1), used + rest.clip(0).sum(axis=1)
        points = points[:, ((least <= upper) & (most >= lower)).all(axis=1)]
        if not 0 < points.shape[1] <= MOST_OPTIONS:
            return None
    return points
