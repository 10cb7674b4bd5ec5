"""The lextui engine. docs/python.md is the guide to the names below."""

from core.commands import (
    Command,
    Pause,
    Resume,
    SetOrder,
    SetOrderRules,
    SetStrategy,
    SetThreads,
    Stop,
)
from core.errors import InputError
from core.events import (
    Event,
    Failed,
    Finished,
    Notice,
    OrderChanged,
    Paused,
    RecordFound,
    Resumed,
    StrategyChanged,
    ThreadsChanged,
)
from core.primitives import DirectConstraint, lex_compare, lex_distance, lex_max, lex_min
from core.problem import Function, Problem
from core.result import Result
from core.rules import AfterSteps, AtRandom, InTurn, Nearest, OnStall, Progress, Rules, on_record
from core.settings import OrderSpec
from core.slices import Slice
from core.snapshot import Snapshot
from core.solver import Solver, solve
from core.strategies.base import Strategy

__all__ = [
    "AfterSteps",
    "AtRandom",
    "Command",
    "DirectConstraint",
    "Event",
    "Failed",
    "Finished",
    "Function",
    "InTurn",
    "InputError",
    "Nearest",
    "Notice",
    "OnStall",
    "OrderChanged",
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
    "lex_compare",
    "lex_distance",
    "lex_max",
    "lex_min",
    "on_record",
    "solve",
]
