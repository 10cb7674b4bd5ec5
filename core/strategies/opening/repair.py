"""A local search in NumPy: it mends one broken row after another, and rows that stay broken gain
weight. Once there is a record, the score is one more row, which asks for a better one.
"""

import numpy as np

from core.base.sparse import SparseRows
from core.encoding import BinaryForm
from core.ordering.relaxation import Relaxation

SAMPLED, WEIGHED = 2000, 32  # items of a broken row, and the likeliest of those
TENURE = 3, 12  # steps for which a flipped item stays
GROWTH, MOST_WEIGHT = 0.02, 1e6
STEP_WORK, ENTRY_WORK = 100_000, 20


class Repair:
    def __init__(
        self, form: BinaryForm, root: Relaxation, start: np.ndarray, rng: np.random.Generator
    ) -> None:
        self._rng, self.point = rng, start.astype(np.int8)
        self._rows = rows = SparseRows.stack([form.rows, SparseRows.from_dense(form.profits[None])])
        self._columns, self._sums = rows.transposed, rows @ self.point.astype(np.int64)
        self._lower = np.append(form.row_lower, 0)
        self._upper = np.append(form.row_upper, form.profits.clip(0).sum())
        self._units = np.maximum(rows.lengths, 1) / np.maximum(rows.sums(np.abs(rows.values)), 1)
        self._weights, self._free_at = np.ones(len(rows)), np.zeros(form.size, np.int64)
        # Among equals, the flip that takes least of the rows' room.
        self._loads = 1e-3 * form.rows.column_sums(
            form.rows.values * form.rows.spread(self._units[:-1])
        )
        spread = np.sort(np.abs(root.gains))[min(WEIGHED, form.size - 1)]
        self._merits = root.gains / (spread or np.abs(root.gains).mean() or 1)
        self._steps = 0

    def step(self, cutoff: int) -> tuple[int, bool]:
        """Returns its work, and whether the point now fits and reaches the cutoff."""
        rng, self._lower[-1], self._steps = self._rng, cutoff, self._steps + 1
        broken = np.flatnonzero((self._sums < self._lower) | (self._sums > self._upper))
        work = STEP_WORK + 2 * len(self._sums)
        if not len(broken):
            return work, True
        items = self._helpers(broken[rng.integers(len(broken))])
        if len(items):
            signs, use = 1 - 2 * self.point[items], self._columns.take_rows(items)
            rows, sums = use.columns, self._sums[use.columns]
            worse = self._excess(rows, sums + use.values * use.spread(signs))
            worse -= self._excess(rows, sums)
            costs = use.sums(worse * self._weights[rows] * self._units[rows])
            best = int(np.argmin(costs + signs * self._loads[items]))
            self._flip(int(items[best]), int(signs[best]))
            work += ENTRY_WORK * len(rows)
            if costs[best] < 0:
                return work, False
        self._weights[broken] += GROWTH * self._weights.mean()
        if self._weights[broken[0]] > MOST_WEIGHT:
            self._weights /= MOST_WEIGHT
        return work, False

    def shake(self, centre: np.ndarray) -> None:
        """Begin anew at a point near `centre`."""
        self._weights[:] = 1
        wanted = centre.astype(np.int8)
        wanted[self._rng.integers(len(wanted), size=self._rng.integers(1, 4))] ^= 1
        for item in np.flatnonzero(wanted != self.point).tolist():
            self._flip(item, 1 - 2 * int(self.point[item]))

    def _helpers(self, row: int) -> np.ndarray:
        """Items whose flip moves the row the right way, and loses least by the prices."""
        items, values = self._rows.row(row)
        if len(items) > SAMPLED:
            picked = self._rng.integers(len(items), size=SAMPLED)
            items, values = items[picked], values[picked]
        raises = (values > 0) == (self.point[items] == 0)
        items = items[(raises == (self._sums[row] < self._lower[row]))]
        items = items[self._free_at[items] <= self._steps]
        if len(items) <= WEIGHED:
            return items
        losses = self._merits[items] * (2 * self.point[items] - 1)
        losses += self._rng.logistic(0, 0.2, len(items))
        return items[np.argpartition(losses, WEIGHED)[:WEIGHED]]

    def _excess(self, rows: np.ndarray, sums: np.ndarray) -> np.ndarray:
        return np.maximum(np.maximum(sums - self._upper[rows], self._lower[rows] - sums), 0)

    def _flip(self, item: int, sign: int) -> None:
        rows, values = self._columns.row(item)
        self._sums[rows] += sign * values
        self.point[item] += sign
        self._free_at[item] = self._steps + self._rng.integers(*TENURE)
