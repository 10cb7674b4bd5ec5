"""What was understood of a file, in one line."""

import math

import numpy as np

from core.base.decimals import plain
from core.formats.text.names import printable
from core.model.problem import Problem

_MOST_SHOWN = 12


def describe(problem: Problem) -> str:
    """Such as "6 items; maximise Points; Salary <= 16000, count = 3"."""
    table = problem.table or {}
    is_knapsack = (
        problem.is_binary and problem.maximise and not np.isfinite(problem.row_lower).any()
    )
    goal = table.get("objective", "profit" if is_knapsack else "the objective")
    rows, required = table.get("limits", problem.own_size[1]), table.get("requirements", [])
    shown = rows if table or rows <= _MOST_SHOWN else 3
    limits = [_limit(problem, row) for row in range(min(shown, 5 * _MOST_SHOWN))]
    more = f" and {rows - len(limits):,} more rows" if rows > len(limits) else ""
    goals = [(problem.maximise, goal), *((each.maximise, each.name) for each in problem.then)]
    aims = ", then ".join(f"{'maximise' if is_up else 'minimise'} {name}" for is_up, name in goals)
    conditions = ", ".join(limits + required) + more or "no limits"
    return printable(f"{_variables(problem, bool(table) or is_knapsack)}; {aims}; {conditions}")


def _variables(problem: Problem, are_items: bool) -> str:
    own = problem.n - problem.helpers
    text = f"{own:,} {'item' if are_items else 'variable'}{'s' * (own != 1)}"
    is_real = problem.continuous[:own]
    is_narrow = (problem.lower[:own] >= 0) & (problem.upper[:own] <= 1) & ~is_real
    if is_real.any():
        kinds = {"continuous": is_real, "integer": ~is_real & ~is_narrow, "0-1": is_narrow}
        counts = (f"{mask.sum():,} {kind}" for kind, mask in kinds.items() if mask.any())
        return f"{text}: {', '.join(counts)}"
    if problem.is_binary:
        return text if are_items else f"{text}, each 0 or 1"
    if not are_items:
        binaries = np.count_nonzero(is_narrow)
        return f"{text}, {binaries:,} of them 0 or 1" if binaries else text
    most = float(problem.upper.max())
    copies = "any number of" if math.isinf(most) else f"up to {plain(most):,}"
    return f"{text}, {copies} copies"


def _limit(problem: Problem, row: int) -> str:
    name = problem.row_names[row]
    lower, upper = float(problem.row_lower[row]), float(problem.row_upper[row])
    if lower == upper:
        return f"{name} = {plain(upper)}"
    if math.isinf(lower):
        return f"{name} <= {plain(upper)}"
    if math.isinf(upper):
        return f"{name} >= {plain(lower)}"
    return f"{plain(lower)} <= {name} <= {plain(upper)}"
