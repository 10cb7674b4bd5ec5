"""The lextui engine. docs/python.md is the guide to the names below."""

import sys
from importlib import import_module
from types import ModuleType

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
    Notice,
    OrderChanged,
    OrderRulesChanged,
    Paused,
    RecordFound,
    Resumed,
    StrategyChanged,
    ThreadsChanged,
)
from core.messages.result import Result
from core.messages.settings import OrderSpec
from core.messages.snapshot import Snapshot
from core.model.problem import Function, Problem
from core.ordering.primitives import DirectConstraint, lex_compare, lex_distance, lex_max, lex_min
from core.solver import Solver
from core.solving import solve
from core.solving.conflict import Conflict, find_conflict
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
    "Failed",
    "Finished",
    "Function",
    "InTurn",
    "InputError",
    "LimitChanged",
    "Nearest",
    "Notice",
    "OnStall",
    "OrderChanged",
    "OrderRulesChanged",
    "OrderSpec",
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
    "find_conflict",
    "lex_compare",
    "lex_distance",
    "lex_max",
    "lex_min",
    "on_record",
    "solve",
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
for _old, _new in _MOVED.items():
    globals()[_old] = sys.modules[f"core.{_old}"] = import_module(f"core.{_new}")


def __getattr__(name: str) -> ModuleType:
    """A search needs neither of these, so they load on first use."""
    if name in ("formats", "generate"):
        return import_module(f"core.{name}")
    raise AttributeError(f"module 'core' has no attribute {name!r}")
