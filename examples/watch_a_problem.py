"""Open the monitor on a problem built in Python. Press ? for the keys and q to quit."""

import numpy as np

import lextui

rng = np.random.default_rng(3)
weights = rng.integers(1, 1000, size=(10, 90))
profits = weights.sum(axis=0) // 10 + rng.integers(1, 500, size=90)
problem = lextui.Problem(profits, weights, weights.sum(axis=1) // 2, name="cargo")

result = lextui.watch(problem, time_limit=60)

print("result:", result.status, result.objective)
