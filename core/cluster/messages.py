"""What travels between the coordinator and its workers. Both ends have the very same sources."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from core.messages.settings import OrderSpec
from core.messages.snapshot import WorkerView
from core.model.problem import Problem
from core.ordering.intervals import Interval
from core.ordering.orders import Order
from core.ordering.relaxation import Relaxation
from core.search.estimate import Finding, Probe
from core.search.forecast import Pace
from core.search.passes import NO_AIM
from core.search.pool import Ranking
from core.search.sweep import Hyperplanes
from core.strategies.base import Strategy


class Setup(NamedTuple):
    """Sent to each worker once a search. `own_move` is a user's strategy, in no registry."""

    problem: Problem
    seed: int
    own_move: Strategy | None
    ranking: Ranking | None = None  # without room, in a sweep for a list of solutions


class SweepState(NamedTuple):
    """An order, and intervals that cover at least what it has left."""

    order: Order
    intervals: list[Interval]
    hyperplanes: Hyperplanes
    work: int = 0


class KnownOrders(NamedTuple):
    """Every order of the run. It is sent again only when the order in use changes."""

    edition: int
    specs: dict[str, OrderSpec]
    sweeps: dict[str, SweepState]


class Loan(NamedTuple):
    """A task's part of one pass, the interval with its cursor first, and the sweep in outline.

    The figures are the whole sweep's, as `auto` divides its time by them.
    """

    name: str
    intervals: list[Interval]
    outline: list[Interval]
    work: int
    work_left: float
    aim: float = NO_AIM
    probe: Probe | None = None
    may_probe: bool = False
    parts: int = 0  # that what is left is split into


class Wish(NamedTuple):
    """The sweep that a strategy borrows from, and what else its reviewer can do there."""

    name: str
    can_lower: bool
    can_probe: bool


class News(NamedTuple):
    """News for running tasks: the record, and that those up to number `recalled` must return."""

    number: int
    record: np.ndarray | None
    recalled: int
    cutoff: int | None = None  # of a ranking, which has no record


class Find(NamedTuple):
    bits: np.ndarray
    strategy: str
    order: str


@dataclass(frozen=True)
class Task:
    """Work for one thread. `strategy` is None for the setup's own move.

    `steps`, `work` and `work_at_record` are the whole run's, as `auto` divides its time by them.
    """

    number: int
    slot: int
    strategy: str | None
    order: str
    seconds: float
    max_steps: int
    loan: Loan | None
    known_orders: bytes | None
    record: np.ndarray | None
    cutoff: int | None  # of a ranking, which has no record
    steps: int
    work: Counter[str]
    work_at_record: Counter[str]
    wants_digits: bool
    wants_root: bool
    clock: float  # the run's seconds, by which windows grow


@dataclass(frozen=True)
class Report:
    """What a task did. `left` replaces its loan; `begun` holds the sweeps that it had to make."""

    seconds: float
    steps: int
    work: Counter[str]
    spent: dict[str, float]
    finds: list[Find]
    left: list[Interval]
    loan_work: int
    pace: Pace
    findings: list[Finding | None]
    wish: Wish | None
    begun: list[SweepState]
    skipped: dict[str, float]
    bound: float  # from the relaxations
    root: Relaxation | None
    edition: int
    has_ended: bool  # a user's move
    view: WorkerView
