"""Lexicographic search for knapsacks and bounded integer programs.

This package is what a person touches: the command line, the monitor and stored runs. It also
offers every public name of the engine, `core`. Each is loaded on first use, so that a command
loads only what it needs.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

from lextui.shadowing import require_our_core

require_our_core()

if TYPE_CHECKING:
    from core import *  # noqa: F403
    from core import Problem, Result

_SUBMODULES = {
    "formats": "core.formats",
    "generate": "core.generate",
    "pulp": "lextui.pulp",
    "pyomo": "lextui.pyomo",
    "strategies": "core.strategies",
}


def watch(problem: "Problem", **options: Any) -> "Result":
    """Solve `problem` in this process under the monitor, and return the result on quitting.

    The options are those of `Solver`.
    """
    from core import InputError, Solver
    from lextui.monitor.launch import watch_here

    if not (sys.stdin and sys.stdin.isatty()):
        raise InputError("the monitor needs a terminal; core.solve works without one")
    watch_here(solver := Solver(problem, **options))
    return solver.result()


def __getattr__(name: str) -> Any:
    if name in _SUBMODULES:
        return import_module(_SUBMODULES[name])
    if name == "milp":
        return import_module("lextui.adapters.scipy_milp").milp
    core = import_module("core")
    if name == "__all__":  # without `milp`, which needs SciPy
        return [*core.__all__, "watch"]
    if name in core.__all__:
        return getattr(core, name)
    raise AttributeError(f"module 'lextui' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*globals(), *__getattr__("__all__"), "milp"]
