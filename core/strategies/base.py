"""What a strategy is, and what it is given to work with."""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from importlib import import_module

import numpy as np

from core.base.slices import Slice
from core.encoding import BinaryForm
from core.encoding.plan import Need, plan_for
from core.kernels import compiling
from core.search.digits import IntervalDigits
from core.search.state import Search

# The paper's ALexMove. It yields after each slice and is closed when the strategy changes.
Move = Generator[Slice, None, None]


class MoveContext:
    """One worker's side of the search. The worker sets `order` and the limits before each slice."""

    def __init__(self, search: Search, rng: np.random.Generator, number: int = 1) -> None:
        self.search, self.rng = search, rng
        self.number, self.threads = number, 1  # this worker's, from 1, and how many there are
        self.order = "adaptive"
        self.max_work = self.max_steps = 1
        self.steps = 0
        self.part: str | None = None  # whose time the present slice is; None while idle
        self.shown: tuple[str, str, Callable[[], IntervalDigits] | None] | None = None

    def report(
        self,
        strategy: str,
        order: str,
        done: Slice,
        point: np.ndarray | None = None,
        digits: Callable[[], IntervalDigits] | None = None,
        kind: str | None = None,
    ) -> Slice:
        """Count a slice and offer the feasible 0-1 `point` that it found, if any.

        A viewer's thread may call `digits` later, so it must not read what the move changes.
        The work is entered under `kind`, or else under the strategy.
        """
        search = self.search
        with search.lock:
            search.steps += done.steps
            search.work[kind or strategy] += done.work
            if point is not None:
                search.offer(point, strategy, order)
        self.steps += done.steps
        self.part, self.shown = strategy, (strategy, order, digits)
        return done


def needs(*wanted: Need) -> Callable[[BinaryForm], str | None]:
    """An `unsuitable` that gives the reason for the first of these that the problem lacks."""
    return lambda form: next(filter(None, map(plan_for(form).lacks.get, wanted)), None)


@dataclass(frozen=True)
class Strategy:
    """`unsuitable` gives the reason why it cannot search a problem, or None.

    `drivers` names the modules of `core.kernels` whose kernels are compiled before it starts.
    `opens_greedily` is false where the first point of the order has to be the first record.
    One that `proves` has a forecast.
    """

    name: str
    summary: str
    move: Callable[[MoveContext], Move]
    unsuitable: Callable[[BinaryForm], str | None] = field(default=needs())
    drivers: Callable[[BinaryForm], tuple[str, ...]] = lambda form: ()
    opens_greedily: bool = True
    proves: bool = False
    needs_root: bool = True  # the LP relaxation, from which orders are made

    def compile(self, form: BinaryForm) -> None:
        drivers = self._all_drivers(form)
        if "functions.driver" in drivers:  # Meanwhile, so that a fault is reported at once.
            compiling.begin(drivers)
            import_module("core.kernels.functions.compiled").compiled_functions(form)
        compiling.load(drivers)

    def begin_compile(self, form: BinaryForm) -> bool:
        """Never waits for long. True once `compile` has no other process to wait for."""
        return compiling.begin(self._all_drivers(form)) or self.compiled_share(form) == 1

    def compiled_share(self, form: BinaryForm) -> float | None:
        """None unless `compile` has found a kernel missing from the cache."""
        return compiling.share_done(self._all_drivers(form))

    def is_loaded(self, form: BinaryForm) -> bool:
        return compiling.are_loaded(self._all_drivers(form))

    def _all_drivers(self, form: BinaryForm) -> tuple[str, ...]:
        has_kernels = self.needs_root and plan_for(form).root_lp != "highs"
        return ("exact.driver", *self.drivers(form)) if has_kernels else ()
