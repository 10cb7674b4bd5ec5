"""Seeded multidimensional knapsacks of the two kinds that the literature measures on."""

from collections.abc import Callable
from numbers import Integral, Real

import numpy as np

from core.base.decimals import exact, plain
from core.base.errors import InputError
from core.model.problem import Problem
from core.model.validation import require_size

__all__ = ["KINDS", "generate", "orlib_text"]


def _draw(source: np.random.PCG64, below: int | np.ndarray, *shape: int) -> np.ndarray:
    """Whole numbers under `below`. NumPy keeps the raw stream fixed, unlike `Generator`'s."""
    return (source.random_raw(shape) >> np.uint64(1)).astype(np.int64) % below


def _chu_beasley(source: np.random.PCG64, n: int, m: int) -> tuple[np.ndarray, np.ndarray]:
    """Weights from 1 to 1000; a profit is the item's mean weight plus up to 500."""
    weights = 1 + _draw(source, 1000, m, n)
    return (weights.sum(axis=0) + _draw(source, 500 * m, n)) // m, weights


def _glover_kochenberger(source: np.random.PCG64, n: int, m: int) -> tuple[np.ndarray, np.ndarray]:
    """Profits from 50 to 100; a weight is between a tenth and a fifth of the item's profit.

    The rule is fitted to the figures of the published problems. All items are about equally
    efficient, which is what makes them hard.
    """
    profits = 50 + _draw(source, 51, n)
    return profits, (profits + _draw(source, profits + 10, m, n)) // 10


KINDS: dict[str, Callable[[np.random.PCG64, int, int], tuple[np.ndarray, np.ndarray]]] = {
    "chu-beasley": _chu_beasley,
    "glover-kochenberger": _glover_kochenberger,
}


def generate(kind: str, n: int, m: int, tightness: float = 0.5, seed: int = 0) -> Problem:
    """A knapsack of `n` items and `m` rows; each capacity is `tightness` times its row's sum."""
    if kind not in KINDS:
        raise InputError(f"there is no kind {kind!r}; choose from {', '.join(KINDS)}")
    for what, number, least in (
        ("number of items", n, 1),
        ("number of rows", m, 1),
        ("seed", seed, 0),
    ):
        if not isinstance(number, Integral) or number < least:
            raise InputError(f"the {what} must be a whole number, {least} or more, not {number!r}")
    if not isinstance(tightness, Real) or not 0 < tightness <= 1:
        raise InputError(f"the tightness must be above 0 and at most 1, not {tightness!r}")
    require_size(int(n), int(m))
    profits, weights = KINDS[kind](np.random.PCG64(seed), int(n), int(m))
    capacities = [int(exact(tightness) * total) for total in weights.sum(axis=1).tolist()]
    return Problem(profits, weights, capacities, name=f"{kind}-{n}x{m}-{tightness}-{seed}")


def orlib_text(problem: Problem) -> str:
    """The OR-Library layout: `n m 0` (no best value is known), profits, rows, capacities."""
    if not (
        problem.maximise
        and (problem.lower == 0).all()
        and (problem.upper == 1).all()
        and np.isinf(problem.row_lower).all()
        and np.isfinite(problem.row_upper).all()
    ) or any(
        (
            problem.constant,
            problem.values,
            problem.objective_tables,
            problem.row_tables,
            problem.has_functions,
        )
    ):
        raise InputError("only a plain 0-1 knapsack can be written in the OR-Library layout")
    lines = (problem.objective, *problem.matrix, problem.row_upper)
    return f"{problem.n} {problem.m} 0\n" + "".join(
        " ".join([str(plain(number)) for number in line.tolist()]) + "\n" for line in lines
    )
