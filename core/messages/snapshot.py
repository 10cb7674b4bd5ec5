"""The fast-changing figures of a search, frozen at one moment for a viewer to pull."""

from dataclasses import dataclass, replace
from typing import Self

from core.messages.events import Number

PROVED_STATES = ("optimal", "infeasible", "unbounded")
ENDED_STATES = ("stopped", *PROVED_STATES, "failed")
# The events that change these have fields of the same names.
STEERING = ("strategy", "order", "threads", "change_order", "next_order")


@dataclass(frozen=True)
class IntervalView:
    """The interval that one worker is in.

    The four vectors have one character per 0-1 item, written in the worker's order: "0", "1",
    or "?" where the cursor has not decided yet. `record` is empty without a record.
    """

    head: tuple[str, ...]  # the first items of the order; "~" marks those that try 0 first
    upper: str
    cursor: str
    lower: str
    record: str
    count: int | None = None  # the number of chosen items, where that heads the order
    estimate: float | None = None  # a stochastic strategy's current probability
    estimate_of: str = ""  # what it is the probability of, in a few words
    aim: Number | None = None  # the least objective looked for, where that heads the order


@dataclass(frozen=True)
class WorkerView:
    """`strategy` is what the worker ran last, within "auto" too. Only the first have intervals."""

    name: str
    strategy: str
    order: str
    steps: int
    interval: IntervalView | None = None


@dataclass(frozen=True)
class OrderView:
    """Shares from 0 to 1. A proof needs `reviewed` to reach 1; `skipped` never counts."""

    name: str
    reviewed: float
    skipped: float = 0.0


@dataclass(frozen=True)
class Forecast:
    """The search time that a proof still needs at the present thread count, and its likely range.

    `bound_path` is where the bound is expected to be: pairs of seconds from now and bound.
    """

    seconds: float
    least_seconds: float
    most_seconds: float
    bound_path: tuple[tuple[float, Number], ...] = ()


@dataclass(frozen=True)
class Expected:
    """Where the optimum probably lies, in the problem's own units. An estimate, never a proof.

    `value` is the median, and `low <= value <= high` the 80 % range, also when minimising.
    `chance_optimal` is the chance that the record is optimal, from 0 to just under 1.
    """

    value: Number
    low: Number
    high: Number
    chance_optimal: float


@dataclass(frozen=True)
class Snapshot:
    """`state` is "compiling", "running", "paused" or one of `ENDED_STATES`."""

    state: str
    seconds: float = 0.0
    steps: int = 0
    objective: Number | None = None
    bound: Number | None = None
    strategy: str = "auto"
    order: str = "adaptive"
    threads: int = 1
    change_order: str | None = None
    next_order: str = "turn"
    workers: tuple[WorkerView, ...] = ()
    orders: tuple[OrderView, ...] = ()
    # Each strategy that does not suit this problem, with the reason.
    unsuitable: tuple[tuple[str, str], ...] = ()
    reviewed: float = 0.0  # the share of the proof's work that is done; it never falls
    forecast: Forecast | None = None
    # After `Appraise`: the forecast of a proof in each order, as far as it has been priced.
    prices: tuple[tuple[str, Forecast], ...] = ()
    time_limit: float | None = None
    step_limit: int | None = None
    target: float | None = None
    gap_limit: float | None = None
    confidence: float | None = None  # the limit on `expected.chance_optimal`
    expected: Expected | None = None  # None once proved, and where no estimate can be trusted
    # Each part of the search that has run, with its seconds summed over the workers.
    spent: tuple[tuple[str, float], ...] = ()
    # The share of its hunting that "auto" has left before it turns to the proof. It is always 1
    # under a strategy that proves nothing, and 0 under one that only proves.
    hunt_left: float = 0.0
    # A strategy whose kernels are not all ready, and the share of its compile that is done.
    compiling: tuple[str, float] | None = None
    # With `best` or further objectives: the solutions that are proved, those wanted, and in words
    # what the search is after, once that is no longer the first optimum.
    listed: int = 0
    best: int | None = None
    seeking: str = ""
    bound_by: str = "exact"  # or "highs", where the bound or the proof is HiGHS's word
    mixed: bool = False  # Only HiGHS can prove the model, and its figures are floating-point.
    own_variables: int | None = None  # their number, where helpers follow them

    @property
    def is_left_to_highs(self) -> bool:
        """Then the proof has no reviewed share and no forecast."""
        return self.mixed or self.strategy == "highs" or self.proof == "highs"

    def with_record(self, objective: Number | None) -> Self:
        """An estimate was made for its own record, and does not pass to another."""
        is_same = objective == self.objective
        return replace(self, objective=objective, expected=self.expected if is_same else None)

    def suits(self, strategy: str) -> bool:
        return strategy not in dict(self.unsuitable)

    @property
    def proof(self) -> str | None:
        """Whose proof has ended the search: "exact", "highs" or None."""
        return self.bound_by if self.state in PROVED_STATES else None

    @property
    def proof_seconds(self) -> float | None:
        """None while unknown, and 0 once proved."""
        if self.proved:
            return 0.0
        return self.forecast.seconds if self.forecast else None

    @property
    def ended(self) -> bool:
        return self.state in ENDED_STATES

    @property
    def proved(self) -> bool:
        return self.state in PROVED_STATES

    @property
    def status(self) -> str:
        """The `status` of a `Result` taken now."""
        if self.proved:
            return self.state
        return "unknown" if self.objective is None else "feasible"

    @property
    def gap(self) -> float | None:
        return gap_between(self.objective, self.bound)


def gap_between(objective: Number | None, bound: Number | None) -> float | None:
    """The distance from record to bound, as a share of the larger of the two."""
    if objective is None or bound is None:
        return None
    scale = max(abs(objective), abs(bound))
    return abs(bound - objective) / scale if scale else 0.0
