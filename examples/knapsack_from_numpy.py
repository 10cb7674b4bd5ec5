"""Solve a knapsack given as numpy arrays, in one call."""

import numpy as np

import lextui

rng = np.random.default_rng(1)
weights = rng.integers(1, 100, size=(3, 40))
capacities = weights.sum(axis=1) // 2
profits = weights.sum(axis=0) + rng.integers(1, 50, size=40)

result = lextui.solve(profits, weights, capacities, time_limit=60)

assert result.solution is not None
print(result.status, result.objective)
print("chosen items:", np.flatnonzero(result.solution).tolist())
print("row use:", weights @ result.solution, "of", capacities)
