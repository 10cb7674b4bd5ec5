"""Follow a search through its events, and steer it: the paper's search first, then the proof."""

import numpy as np

import lextui

rng = np.random.default_rng(2)
weights = rng.integers(1, 1000, size=(5, 80))
profits = weights.sum(axis=0) // 5 + rng.integers(1, 500, size=80)
problem = lextui.Problem(profits, weights, weights.sum(axis=1) // 2)

records = 0
with lextui.Solver(problem, strategy="deterministic", order="efficiency", time_limit=60) as solver:
    for event in solver.events():
        match event:
            case lextui.RecordFound():
                print(f"step {event.step}: {event.objective} by {event.strategy}")
                records += 1
                if records == 3:
                    solver.send(lextui.SetOrder("adaptive"))
                    solver.send(lextui.SetStrategy("exact"))
            case lextui.StrategyChanged():
                print("switched to", event.strategy)

result = solver.result()
print(result.status, result.objective)
