"""The lextui engine. docs/python.md is the guide to the names below.

They load on first use, so that a command which does not search starts without the engine.
"""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from core.base.errors import InputError
    from core.base.slices import Slice
    from core.engine.rules import (
        AfterSteps,
        AtRandom,
        InTurn,
        Nearest,
        OnStall,
        Progress,
        Rules,
        on_record,
    )
    from core.messages.commands import (
        Appraise,
        Command,
        Pause,
        Resume,
        SetLimit,
        SetOrder,
        SetOrderRules,
        SetStrategy,
        SetThreads,
        Stop,
    )
    from core.messages.events import (
        Appraised,
        Event,
        Failed,
        Finished,
        LimitChanged,
        Listed,
        Notice,
        OrderChanged,
        OrderRulesChanged,
        Paused,
        RecordFound,
        Resumed,
        StrategyChanged,
        ThreadsChanged,
    )
    from core.messages.parts import Part
    from core.messages.result import Result
    from core.messages.settings import OrderSpec
    from core.messages.snapshot import Expected, Snapshot
    from core.messages.what_if import WhatIf
    from core.model.problem import Function, Problem
    from core.ordering.primitives import (
        DirectConstraint,
        lex_compare,
        lex_distance,
        lex_max,
        lex_min,
    )
    from core.solver import Solver
    from core.solving import solve
    from core.solving.conflict import Conflict, find_conflict
    from core.solving.sensitivity import what_if
    from core.strategies.base import Strategy

__all__ = [
    "AfterSteps",
    "Appraise",
    "Appraised",
    "AtRandom",
    "Command",
    "Conflict",
    "DirectConstraint",
    "Event",
    "Expected",
    "Failed",
    "Finished",
    "Function",
    "InTurn",
    "InputError",
    "LimitChanged",
    "Listed",
    "Nearest",
    "Notice",
    "OnStall",
    "OrderChanged",
    "OrderRulesChanged",
    "OrderSpec",
    "Part",
    "Pause",
    "Paused",
    "Problem",
    "Progress",
    "RecordFound",
    "Result",
    "Resume",
    "Resumed",
    "Rules",
    "SetLimit",
    "SetOrder",
    "SetOrderRules",
    "SetStrategy",
    "SetThreads",
    "Slice",
    "Snapshot",
    "Solver",
    "Stop",
    "Strategy",
    "StrategyChanged",
    "ThreadsChanged",
    "WhatIf",
    "find_conflict",
    "lex_compare",
    "lex_distance",
    "lex_max",
    "lex_min",
    "on_record",
    "solve",
    "what_if",
]

# Modules that were released under these names, which programs and pickles may hold.
_MOVED = {
    "cores": "base.cpus",
    "errors": "base.errors",
    "primitives": "ordering.primitives",
    "problem": "model.problem",
    "problem_store": "model.store",
    "wire": "messages.wire",
}
_HOMES = (
    "base.errors",
    "base.slices",
    "messages.commands",
    "messages.events",
    "messages.settings",
    "messages.snapshot",
    "messages.result",
    "model.problem",
    "ordering.primitives",
    "strategies.base",
    "engine.rules",
    "solver",
    "solving",
    "solving.conflict",
    "solving.sensitivity",
)


class _MovedModules:
    """A finder and loader that gives each old name the module as it is now."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        is_moved = name.startswith("core.") and name[5:] in _MOVED
        return ModuleSpec(name, self) if is_moved else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(f"core.{_MOVED[module.__name__[5:]]}")


sys.meta_path.append(_MovedModules())


def __getattr__(name: str) -> Any:
    if name in __all__:
        homes = (vars(import_module(f"core.{home}")) for home in _HOMES)
        return next(home[name] for home in homes if name in home)
    if name.isidentifier() and not name.startswith("_") and find_spec(f"core.{name}"):
        return import_module(f"core.{name}")
    raise AttributeError(f"module 'core' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
