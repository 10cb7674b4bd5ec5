"""A complete search in NumPy's whole numbers, which spares a small problem the kernels."""

from collections.abc import Generator

import numpy as np

from core.base.slices import Slice
from core.ordering.relaxation import Relaxation
from core.search.state import Search
from core.strategies.opening.prices import PricedRow

BLOCK = 512  # partial points that are extended together
BLOCK_WORK, CELL_WORK, OFFER_WORK = 30_000, 6, 50_000


def review_all(search: Search, root: Relaxation) -> Generator[Slice, None, None]:
    """Depth first through blocks of partial points. Only for a problem without functions.

    A partial point is dropped only if some row misses a side even with the best values of the
    items left. Two rows are added, which every feasible point that reaches the cutoff meets: the
    score and the priced row. Each whole point that reaches the cutoff is offered. So at the end no
    such point is left. A row's magnitudes add up to under 2**62, so no sum here overflows.
    """
    form, priced = search.form, PricedRow.of(search.form, root.prices)
    items = _by_weight(form.weights, form.profits, root)
    columns = np.vstack([form.weights, form.profits, priced.gains]).T[items]
    least, most = (_sums_after(part) for part in (columns.clip(None, 0), columns.clip(0)))
    lower, upper = np.append(form.row_lower, [0, 0]), np.append(form.row_upper, most[0, -2:])
    stack = [(0, np.zeros((1, len(lower)), np.int64), np.zeros((1, form.size // 8 + 1), np.uint8))]
    while stack:
        (depth, sums, points), cutoff = stack.pop(), search.cutoff
        needed = priced.scale * cutoff - priced.constant
        lower[-2:] = cutoff, min(max(needed, -(2**62)), 2**62)  # Both are past any sum of gains.
        kept = ((sums >= lower - most[depth]) & (sums <= upper - least[depth])).all(axis=1)
        yield Slice(len(points), BLOCK_WORK + CELL_WORK * sums.size)
        sums, points = sums[kept], points[kept]
        if depth == form.size:
            for place in np.argsort(-sums[:, -2], kind="stable"):
                if sums[place, -2] >= search.cutoff:
                    bits = np.unpackbits(points[place], count=depth, bitorder="little")
                    search.offer(bits.astype(np.int8), "opening", "lp")
                    yield Slice(0, OFFER_WORK)
        elif len(points):
            sums = np.concatenate([sums, sums + columns[depth]])
            points, (byte, bit) = np.concatenate([points, points]), divmod(int(items[depth]), 8)
            points[len(points) // 2 :, byte] |= 1 << bit
            if len(points) > BLOCK:
                worse, better = np.split(np.argsort(sums[:, -1], kind="stable"), 2)
                stack.append((depth + 1, sums[worse], points[worse]))
                sums, points = sums[better], points[better]
            stack.append((depth + 1, sums, points))
    search.lower_ceiling(search.cutoff - 1)


def _by_weight(weights: np.ndarray, profits: np.ndarray, root: Relaxation) -> np.ndarray:
    """First the items whose value matters most: to the bound, and else to the rows."""
    sizes = np.abs(np.vstack([weights, profits]))
    shares = (sizes / (sizes.sum(axis=1, keepdims=True) + 1)).mean(axis=0)
    return np.argsort(-np.abs(root.gains) - 0.1 * (sizes[-1].sum() + 1) * shares, kind="stable")


def _sums_after(columns: np.ndarray) -> np.ndarray:
    """For each depth up to the last, of the items that are still free there."""
    return columns.sum(axis=0) - np.insert(columns.cumsum(axis=0), 0, 0, axis=0)
