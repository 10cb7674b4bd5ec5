"""Plug a rule of your own into the general scheme. The result is still proved optimal."""

import numpy as np

import lextui

problem = lextui.generate.generate("chu-beasley", n=30, m=5, seed=1)
by_profit = np.argsort(-problem.objective)


def is_stuck(progress: lextui.Progress) -> bool:
    """Give each order half as many steps as the whole search had before it."""
    return progress.steps_in_order >= 1000 + (progress.steps - progress.steps_in_order) / 2


def rich_items_first(progress: lextui.Progress) -> lextui.OrderSpec:
    """The LP's order, headed by two of the ten most profitable items, each tried at 1 first."""
    chosen = progress.rng.choice(by_profit[:10], size=2, replace=False)
    return lextui.OrderSpec("lp", head=tuple((item, 1) for item in chosen))


rules = lextui.Rules(change_order=is_stuck, next_order=rich_items_first, check_every=1000)

if __name__ == "__main__":
    solver = lextui.Solver(problem, strategy="deterministic", rules=rules, threads=1, time_limit=60)
    for event in solver.events():
        if isinstance(event, lextui.RecordFound):
            print(f"step {event.step}: record {event.objective}")
        elif isinstance(event, lextui.OrderChanged):
            print(f"step {event.step}: order changed to {event.order}")
    result = solver.result()
    print(result.status, result.objective)
