"""`solve`: one call from a problem to its result."""

from typing import Any

from numpy.typing import ArrayLike

from core.base.errors import FunctionError, InputError
from core.messages.result import Result
from core.model.problem import Problem
from core.solver import Solver


def solve(
    problem: Problem | ArrayLike,
    weights: ArrayLike | None = None,
    capacities: ArrayLike | None = None,
    **options: Any,
) -> Result:
    """Solve a Problem, or the knapsack `solve(profits, weights, capacities)`.

    `options` are those of `Solver`. Raises RuntimeError, with the result so far as its second
    argument, if the engine fails, and InputError for a function that cannot be compiled or raises.
    """
    if not isinstance(problem, Problem):
        problem = Problem(problem, weights, capacities)
    elif weights is not None or capacities is not None:
        raise InputError("give either a Problem, or profits, weights and capacities")
    with Solver(problem, **options) as solver:
        solver.wait()
    if isinstance(solver.failure, FunctionError):
        raise solver.failure
    result = solver.result()
    if result.error:
        raise RuntimeError(result.error, result)
    return result
