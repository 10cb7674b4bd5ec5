"""The layouts of knapsacks with side conditions, and of the generalised assignment problem.

Below the least sizes asked for here, a file has as many numbers as some plain knapsack's.
"""

from dataclasses import replace

import numpy as np

from core.base.decimals import plain
from core.formats.knapsacks.layouts import Knapsack, Misfit, alone, count_at, counted, split
from core.formats.text.numbers import Numbers


def six_with_demands(numbers: Numbers) -> list[Knapsack]:
    """A count; per matrix `n m`, rows, capacities, demand rows, demands and six sets of profits."""

    def block(at: int) -> list[Knapsack]:
        n, m = count_at(numbers, at, "items"), count_at(numbers, at + 1, "rows")
        parts, ends = split(numbers, at + 2, n, 2 * m, (m, n), (1, m), (m, n), (1, m), (6, n))
        weights, (capacities,), demand_rows, (demands,), profits = parts
        note = "each matrix gives six problems: 1, m/2 and m demand rows, twice over"
        common = Knapsack(profits[0], weights, capacities, at + 2, ends, ends[-1], note=note)
        rows = np.column_stack([demand_rows, demands])
        return [
            replace(common, profits=own, demands=rows[:count])
            for own, count in zip(profits, (1, m // 2, m) * 2, strict=True)
        ]

    return counted(numbers, block)


def with_demands(numbers: Numbers) -> list[Knapsack]:
    """`n m q`, profits, m rows, capacities, q demand rows and demands."""
    n, m = count_at(numbers, 0, "items", least=3), count_at(numbers, 1, "rows")
    q = count_at(numbers, 2, "demands")
    try:
        parts, ends = split(numbers, 3, n, m + q, (1, n), (m, n), (1, m), (q, n), (1, q))
    except Misfit as misfit:
        misfit.is_cut_off &= q <= n  # A greater number is more likely a knapsack's best value.
        raise
    (profits,), weights, (capacities,), demand_rows, (demands,) = parts
    starts, rows = ends[[0, m, m + 1, -2]], np.column_stack([demand_rows, demands])
    return alone(numbers, Knapsack(profits, weights, capacities, 3, starts, ends[-1], rows))


def with_conflicts(numbers: Numbers) -> list[Knapsack]:
    """`n pairs capacity`, profits, weights, and the pairs of items that exclude each other."""
    n, count = count_at(numbers, 0, "items", least=3), count_at(numbers, 1, "pairs", least=0)
    shapes, size = ((1, n), (1, n), (count, 2)), f"{n:,} items and {count:,} pairs"
    first = 3 + 2 * n
    try:
        parts, ends = split(numbers, 3, n, count + 1, *shapes, nonzeros=n + 2 * count, size=size)
        (profits,), weights, pairs = parts
        _require_pairs(pairs, n, first)
        capacity = numbers.values[[2]]
        return alone(numbers, Knapsack(profits, weights, capacity, 3, ends, ends[-1], pairs=pairs))
    except Misfit as misfit:
        lengths = np.diff(numbers.starts[numbers.starts >= first])[:-1]
        has_pairs = len(lengths) > 0 and bool((lengths == 2).all())
        misfit.is_evident = has_pairs and numbers.line_length(0) == 3
        misfit.is_cut_off &= misfit.is_evident
        raise


def _require_pairs(pairs: np.ndarray, n: int, start: int) -> None:
    items = pairs.ravel()
    for at in np.flatnonzero((items < 1) | (items > n) | (items % 1 != 0))[:1]:
        cause = f"a pair names item {plain(items[at])}, but the items count from 1 to {n:,}"
        raise Misfit(cause, start + at)
    for at in 2 * np.flatnonzero(pairs[:, 0] == pairs[:, 1])[:1]:
        raise Misfit(f"a pair names item {plain(items[at])} twice", start + at)


def assignment(numbers: Numbers) -> list[Knapsack]:
    """`agents jobs`, each agent's costs, each agent's weights, and the capacities."""
    m, n = count_at(numbers, 0, "agents", least=2), count_at(numbers, 1, "jobs", least=2)
    shapes, size = ((m, n), (m, n), (1, m)), f"{m:,} agents and {n:,} jobs"
    parts, ends = split(numbers, 2, m * n, m + n, *shapes, nonzeros=2 * m * n, size=size)
    costs, weights, (capacities,) = parts
    note = f"{size}; took the first matrix for costs, to be minimised, and the second for weights"
    return alone(numbers, Knapsack(costs, weights, capacities, 2, ends, ends[-1], note=note))
