"""Seeded knapsacks in shapes that `lextui generate` lacks, most of them awkward for counting."""

import numpy as np

from core.generate import KINDS, generate
from core.model.problem import Problem


def shaped(kind: str, n: int, m: int, tightness: float, seed: int) -> Problem:
    """Any kind of `generate`, or one of the variations on Chu and Beasley's recipe below."""
    if kind in KINDS:
        return generate(kind, n, m, tightness, seed)
    rng = np.random.default_rng(seed)
    weights, extra = rng.integers(1, 1001, (m, n)), rng.integers(1, 500, n)
    match kind:
        case "heavy-tails":
            weights = np.ceil(100 * rng.lognormal(0, 1.2, (m, n))).astype(int)
            extra = weights.mean(axis=0) * extra // 800
        case "parallel-rows":
            weights = weights[0] + weights // 20
        case "small-weights":
            weights, extra = 1 + weights % 10, extra % 5
        case "triplets":
            weights, extra = weights[:, np.arange(n) // 3], extra[np.arange(n) // 3]
        case "uncorrelated":
            extra = 2 * extra - weights.sum(axis=0) // m
        case "equation":
            pass
        case _:
            raise ValueError(f"there is no shape {kind!r}")
    upper, lower = (tightness * weights.sum(axis=1)).astype(int), np.full(m, -np.inf)
    if kind == "equation":
        lower[0] = upper[0]
    return Problem(weights.sum(axis=0) // m + extra, weights, row_upper=upper, row_lower=lower)
