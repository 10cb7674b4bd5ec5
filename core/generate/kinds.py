"""The recipes. Each takes a source of chance, `n` items, `m` weighted rows and a tightness."""

from collections.abc import Callable
from typing import Any

import numpy as np

from core.base.decimals import Exact
from core.base.sparse import SparseRows
from core.model.validation import require_size

Source = np.random.PCG64
Parts = dict[str, Any]  # the arguments of a Problem
Recipe = Callable[[Source, int, int, Exact], Parts]


def _draw(source: Source, below: int | np.ndarray, *shape: int) -> np.ndarray:
    """Whole numbers under `below`. NumPy keeps the raw stream fixed, unlike `Generator`'s."""
    return (source.random_raw(shape) >> np.uint64(1)).astype(np.int64) % below


def _shares(totals: np.ndarray, share: Exact) -> np.ndarray:
    return np.array([int(share * total) for total in totals.tolist()], np.int64)


def _knapsack(profits: np.ndarray, weights: np.ndarray, tightness: Exact) -> Parts:
    capacities = _shares(weights.sum(axis=1), tightness)
    return {"objective": profits, "matrix": weights, "row_upper": capacities}


def _with_rows(parts: Parts, rows: SparseRows, upper: Any, lower: Any = -np.inf) -> Parts:
    first, count = parts["matrix"], len(rows)
    first = first if isinstance(first, SparseRows) else SparseRows.from_dense(first)
    return parts | {
        "matrix": SparseRows.stack([first, rows]),
        "row_upper": np.append(parts["row_upper"], np.full(count, upper)),
        "row_lower": np.append(np.full(len(first), -np.inf), np.full(count, lower)),
    }


def _with_counts(parts: Parts, groups: np.ndarray, count: int, point: np.ndarray) -> Parts:
    """Exactly `count` items of each group, and capacities that leave `point` feasible."""
    size = len(groups)
    rows = SparseRows.from_entries(groups, np.arange(size), 1, (groups.max() + 1, size))
    roomy = np.maximum(parts["row_upper"], parts["matrix"] @ np.bincount(point, minlength=size))
    return _with_rows(parts | {"row_upper": roomy}, rows, count, count)


def _with_pairs(parts: Parts, source: Source, count: int, sign: int) -> Parts:
    """About `count` different rows `a + b <= 1`, or `a - b <= 0` with a `sign` of -1."""
    n = len(parts["objective"])
    require_size(n, len(parts["matrix"]) + count, parts["matrix"].size + 2 * count)
    ends = _draw(source, n, count, 2)
    ends = np.unique(np.sort(ends[ends[:, 0] != ends[:, 1]]), axis=0)
    rows = np.arange(ends.size) // 2
    pairs = SparseRows.from_entries(
        rows, ends.ravel(), np.tile([1, sign], len(ends)), (len(ends), n)
    )
    return _with_rows(parts, pairs, int(sign > 0))


def _chu_beasley(source: Source, n: int, m: int, tightness: Exact) -> Parts:
    """Weights from 1 to 1000; a profit is the item's mean weight plus up to 500."""
    weights = 1 + _draw(source, 1000, m, n)
    return _knapsack((weights.sum(axis=0) + _draw(source, 500 * m, n)) // m, weights, tightness)


def _glover_kochenberger(source: Source, n: int, m: int, tightness: Exact) -> Parts:
    """Profits from 50 to 100; a weight is between a tenth and a fifth of the item's profit.

    The rule is fitted to the figures of the published problems. All items are about equally
    efficient, which is what makes them hard.
    """
    profits = 50 + _draw(source, 51, n)
    return _knapsack(profits, (profits + _draw(source, profits + 10, m, n)) // 10, tightness)


def _one_loss(source: Source, n: int, m: int, tightness: Exact) -> Parts:
    parts = _chu_beasley(source, n, m, tightness)
    parts["objective"][np.argmin(parts["objective"] / parts["matrix"].sum(axis=0))] = -1
    return parts


def _covering(source: Source, n: int, m: int, tightness: Exact) -> Parts:
    """The knapsack of the same seed, asking which items to leave out."""
    parts = _chu_beasley(source, n, m, tightness)
    needs = parts["matrix"].sum(axis=1) - parts.pop("row_upper")
    return parts | {"row_lower": needs, "maximise": False}


def _quantities(source: Source, n: int, m: int, tightness: Exact) -> Parts:
    return _chu_beasley(source, n, m, 9 * tightness) | {"upper": 9}


def _exactly_k(source: Source, n: int, m: int, tightness: Exact) -> Parts:
    parts, count = _chu_beasley(source, n, m, tightness), max(int(tightness * n), 1)
    lightest = np.argsort(parts["matrix"].sum(axis=0), kind="stable")[:count]
    return _with_counts(parts, np.zeros(n, np.int64), count, lightest)


def _one_per_group(source: Source, n: int, m: int, tightness: Exact) -> Parts:
    """Groups of ten, with weights from 0 to 9."""
    weights, groups = _draw(source, 10, m, n), np.arange(n) // 10
    loads = weights.sum(axis=0)
    parts = _knapsack(30 * loads // m + 1 + _draw(source, 30, n), weights, tightness)
    parts["row_upper"][:] = int(tightness * n)
    return _with_counts(parts, groups, 1, np.lexsort((loads, groups))[::10])


def _assignment(source: Source, n: int, m: int, tightness: Exact) -> Parts:
    """`n` jobs for `m` agents; the quicker, the dearer. Tightness 0.5 gives the usual type D."""
    require_size(n * m, n + m, 2 * n * m)
    times, items = 1 + _draw(source, 100, m, n), np.arange(n * m)
    parts = {
        "objective": (101 - times + _draw(source, 21, m, n)).ravel(),
        "matrix": SparseRows.from_entries(items // n, items, times.ravel(), (m, n * m)),
        "row_upper": _shares(8 * times.sum(axis=1), tightness) // (5 * m),
        "maximise": False,
    }
    return _with_counts(parts, items % n, 1, times.argmin(axis=0) * n + np.arange(n))


def _requires(source: Source, n: int, m: int, tightness: Exact) -> Parts:
    return _with_pairs(_chu_beasley(source, n, m, tightness), source, n // 6 + 1, -1)


def _conflicts(source: Source, n: int, m: int, tightness: Exact) -> Parts:
    return _with_pairs(_chu_beasley(source, n, m, tightness), source, 3 * n, 1)


def _dense_conflicts(source: Source, n: int, m: int, tightness: Exact) -> Parts:
    """A tenth of all pairs conflict, and a profit is the item's mean weight plus 10."""
    weights = 1 + _draw(source, 100, m, n)
    parts = _knapsack(weights.sum(axis=0) // m + 10, weights, tightness)
    return _with_pairs(parts, source, n * n // 19, 1)


def _demands(source: Source, n: int, m: int, tightness: Exact) -> Parts:
    """`m` capacities and `m` demands. Few items and many rows can leave no feasible point."""
    uses, yields = 1 + _draw(source, 1000, 2, m, n)
    balance = (uses - yields).sum(axis=0) // m
    parts = _knapsack(balance - balance.min() + 1 + _draw(source, 500, n), uses, tightness)
    needs = _shares(yields.sum(axis=1), tightness)
    return _with_rows(parts, SparseRows.from_dense(yields), np.inf, needs)


def _correlated(source: Source, n: int, m: int, tightness: Exact) -> Parts:
    weights = 1 + _draw(source, 10**6, 1, n)
    return _knapsack(weights[0] + 10**5, weights, tightness)


def _spanner(source: Source, n: int, m: int, tightness: Exact) -> Parts:
    """Every item is one of two, times 1 to 10."""
    weights = (1 + _draw(source, 200, 2))[_draw(source, 2, n)]
    times = 1 + _draw(source, 10, 1, n)
    return _knapsack((weights + 20) * times[0], weights * times, tightness)


def _ceiling(source: Source, n: int, m: int, tightness: Exact) -> Parts:
    weights = 1 + _draw(source, 1000, 1, n)
    return _knapsack((weights[0] + 2) // 3 * 3, weights, tightness)


def _halves(source: Source, n: int, m: int, tightness: Exact) -> Parts:
    """Groups of items just over a half, a quarter and so on of ten million, and small ones."""
    groups = np.minimum(np.arange(n) * 25 // (4 * n), 5)
    sizes = np.append(10**7 // 2 ** np.arange(1, 6) + 10**4, 0)[groups]
    profits, weights = sizes + 1 + _draw(source, 200, 2, n)
    return {"objective": profits, "matrix": weights, "row_upper": int(2 * 10**7 * tightness)}


KINDS: dict[str, Recipe] = {
    "chu-beasley": _chu_beasley,
    "glover-kochenberger": _glover_kochenberger,
    "one-loss": _one_loss,
    "covering": _covering,
    "quantities": _quantities,
    "exactly-k": _exactly_k,
    "one-per-group": _one_per_group,
    "assignment": _assignment,
    "requires": _requires,
    "conflicts": _conflicts,
    "conflicts-dense": _dense_conflicts,
    "demands": _demands,
    "single-correlated": _correlated,
    "single-spanner": _spanner,
    "single-ceiling": _ceiling,
    "single-hard": _halves,
}
