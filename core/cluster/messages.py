"""What travels between the driver and its workers. Both ends have the very same sources."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.intervals import Interval
from core.orders import Order
from core.problem import Problem
from core.relaxation import Relaxation
from core.settings import OrderSpec
from core.snapshot import WorkerView
from core.strategies.base import Strategy
from core.sweep import Planes


class Charter(NamedTuple):
    """Sent to each worker once. `own_move` is a user's strategy, which no registry holds."""

    problem: Problem
    seed: int
    own_move: Strategy | None


class Ledger(NamedTuple):
    """An order, and intervals that cover at least what it has left."""

    order: Order
    intervals: list[Interval]
    planes: Planes
    work: int = 0


class Atlas(NamedTuple):
    """Every order of the run. It is sent again only when the order in use changes."""

    edition: int
    specs: dict[str, OrderSpec]
    ledgers: dict[str, Ledger]


class Loan(NamedTuple):
    """A task's part of a sweep, the interval with its cursor first, and the whole in outline.

    `work` is what the sweep had taken when it was outlined, as `auto` sets one against the other.
    """

    name: str
    intervals: list[Interval]
    outline: list[Interval]
    work: int


class Bulletin(NamedTuple):
    """News for running tasks: the record, and that those up to number `recalled` must return."""

    number: int
    record: np.ndarray | None
    recalled: int


class Find(NamedTuple):
    bits: np.ndarray
    strategy: str
    order: str


@dataclass(frozen=True)
class Task:
    """Work for one thread. `strategy` is None for the charter's own move.

    `steps`, `work` and `work_at_record` are the whole run's, as `auto` divides its time by them.
    """

    number: int
    lane: int
    strategy: str | None
    order: str
    seconds: float
    max_steps: int
    loan: Loan | None
    atlas: bytes | None
    record: np.ndarray | None
    steps: int
    work: Counter[str]
    work_at_record: Counter[str]
    wants_picture: bool
    wants_root: bool


@dataclass(frozen=True)
class Report:
    """What a task did. `left` replaces its loan; `begun` holds the sweeps that it had to make."""

    seconds: float
    steps: int
    work: Counter[str]
    finds: list[Find]
    left: list[Interval]
    loan_work: int
    wanted: str | None  # the sweep that the strategy borrows from
    begun: list[Ledger]
    skipped: dict[str, float]
    bound: float  # from the relaxations
    root: Relaxation | None
    edition: int
    has_ended: bool  # a user's move
    view: WorkerView
