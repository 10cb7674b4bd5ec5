"""From the reading of a file's numbers to the problem that they pose."""

import numpy as np

from core.base.sparse import SparseRows
from core.formats.knapsacks.layouts import Knapsack
from core.model.problem import Problem


def as_problem(name: str, knapsack: Knapsack) -> Problem:
    if knapsack.profits.ndim == 2:
        return _assignment(name, knapsack)
    if knapsack.pairs is not None:
        return _with_conflicts(name, knapsack, knapsack.pairs.astype(np.int64) - 1)
    if knapsack.demands is not None:
        return _with_demands(name, knapsack, knapsack.demands)
    return Problem(knapsack.profits, knapsack.weights, knapsack.capacities, name=name)


def _with_demands(name: str, knapsack: Knapsack, demands: np.ndarray) -> Problem:
    m, q = len(knapsack.capacities), len(demands)
    return Problem(
        knapsack.profits,
        np.vstack([knapsack.weights, demands[:, :-1]]),
        np.append(knapsack.capacities, np.full(q, np.inf)),
        row_lower=np.append(np.full(m, -np.inf), demands[:, -1]),
        row_names=_numbered("capacity", m) + _numbered("demand", q),
        name=name,
    )


def _with_conflicts(name: str, knapsack: Knapsack, pairs: np.ndarray) -> Problem:
    n, count = len(knapsack.profits), len(pairs)
    rows = np.repeat(np.arange(count + 1), [n] + [2] * count)
    columns, values = np.append(np.arange(n), pairs), np.append(knapsack.weights, [1] * 2 * count)
    return Problem(
        knapsack.profits,
        SparseRows.from_entries(rows, columns, values, (count + 1, n)),
        np.append(knapsack.capacities, np.ones(count)),
        row_names=["capacity", *_numbered("conflict", count)],
        name=name,
    )


def _assignment(name: str, knapsack: Knapsack) -> Problem:
    m, n = knapsack.profits.shape
    columns = np.arange(m * n)
    agents, jobs = np.divmod(columns, n)
    rows, values = np.append(agents, m + jobs), np.append(knapsack.weights, np.ones(m * n))
    agent_names, job_names = _numbered("agent", m), _numbered("job", n)
    return Problem(
        knapsack.profits.ravel(),
        SparseRows.from_entries(rows, np.tile(columns, 2), values, (m + n, m * n)),
        np.append(knapsack.capacities, np.ones(n)),
        row_lower=np.append(np.full(m, -np.inf), np.ones(n)),
        maximise=False,
        names=[f"{agent}_{job}" for agent in agent_names for job in job_names],
        row_names=agent_names + job_names,
        name=name,
    )


def _numbered(word: str, count: int) -> list[str]:
    return [f"{word}{number}" for number in range(1, count + 1)]
