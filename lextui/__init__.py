"""What a person touches: the command line, the monitor and stored runs. The engine is `core`."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from core.messages.result import Result
    from core.model.problem import Problem

__all__ = ["watch"]


def watch(problem: "Problem", **options: Any) -> "Result":
    """Solve `problem` in this process under the monitor, and return the result on quitting.

    The options are those of `core.Solver`.
    """
    # Imported here, so that commands without a screen load neither the engine nor Textual.
    from lextui.monitor.launch import watch_solver

    return watch_solver(problem, options)
