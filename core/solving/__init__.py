"""`solve`: one call from a problem to its result."""

from dataclasses import replace
from io import TextIOBase
from typing import Any

from numpy.typing import ArrayLike

from core.base.errors import FunctionError, InputError
from core.messages.result import Result
from core.messages.text import figure
from core.solver import Solver
from core.solving.inputs import READING_OPTIONS, problem_and_notes
from core.solving.progress import display_for


def solve(
    problem: Any,
    weights: ArrayLike | None = None,
    capacities: ArrayLike | None = None,
    *,
    progress: bool | str | TextIOBase = False,
    **options: Any,
) -> Result:
    """Solve a Problem, a file, a DataFrame of items, or `solve(profits, weights, capacities)`.

    `options` are those of `Solver`, and for a file or a DataFrame those of `formats.read`, with
    `number` to pick one of a file's problems. `progress` is True for one line, "log", or an open
    file for the log.

    Raises RuntimeError, with the result so far as its second argument, if the engine fails, and
    InputError for a function that cannot be compiled or raises. A KeyboardInterrupt carries the
    result so far as `.result`, and so does an InputError for a list that cannot go on.
    """
    display = display_for(progress)
    reading = {name: options.pop(name) for name in READING_OPTIONS if name in options}
    problem, notes = problem_and_notes(problem, weights, capacities, reading)
    solver = Solver(problem, **options)

    def result_so_far() -> Result:
        result = solver.result()
        return replace(result, notes=(*notes, *result.notes))

    try:
        with solver:
            display.follow(solver, notes)
    except KeyboardInterrupt as interrupt:
        result = vars(interrupt)["result"] = result_so_far()
        interrupt.args = (
            f"the record is {figure(result.objective)}. The result so far is this exception's "
            "`.result`; at a prompt or in a notebook: import sys; result = sys.last_value.result",
        )
        raise
    if isinstance(solver.failure, FunctionError):
        raise solver.failure
    result = result_so_far()
    if isinstance(solver.failure, InputError) and result.solutions:
        vars(solver.failure)["result"] = result
        raise solver.failure
    if result.error:
        raise RuntimeError(result.error, result)
    return result
