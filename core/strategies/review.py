"""The loop that every complete strategy shares: borrow an interval, review it, give it back."""

from collections.abc import Generator
from functools import partial
from typing import TYPE_CHECKING, Protocol

import numpy as np

from core.base.slices import PATIENCE, Slice
from core.ordering.intervals import Counts, Interval
from core.ordering.orders import Order
from core.search.digits import digits_of_interval
from core.search.sweep import Sweep
from core.strategies.base import Move, MoveContext

if TYPE_CHECKING:
    from core.kernels.path import Constraints

# A worker stays on a hyperplane for this much work, and for more as the sweep grows.
LEAST_TURN, TURNS = 2_000_000, 50


class Reviewer(Protocol):
    """A driver that misses no point which beats the record."""

    steps: int
    work: int

    def follow(self, order: Order, constraints: "Constraints", useful_counts: Counts) -> None: ...

    def load(self, interval: Interval) -> None: ...

    def advance(self, cutoff: np.ndarray, max_work: int, max_steps: int) -> np.ndarray | None: ...

    def remainder(self) -> Interval | None: ...


def review(context: MoveContext, strategy: str, reviewer: Reviewer, *, can_sort: bool) -> Move:
    search = context.search
    while True:
        asked = context.order
        with search.lock:
            name = asked if can_sort else search.names.fixed(asked)
        sweep = yield from search.sweep(name)
        yield from _take_up(context, reviewer, sweep, counts_help=can_sort)
        own, turn = None, 0
        while context.order == asked:
            interval = sweep.borrow(own, PATIENCE)
            if interval is None:
                yield context.report(strategy, name, Slice(0, 0))
                continue
            reviewer.load(interval)
            point = reviewer.advance(search.shared_cutoff, context.max_work, context.max_steps)
            left, done = reviewer.remainder(), Slice(reviewer.steps, reviewer.work)
            digits = partial(digits_of_interval, sweep.order, left or interval)
            # The record is in place before the interval that held it leaves the sweep.
            context.report(strategy, name, done, point, digits)
            own = sweep.give_back(interval, left, search.cutoff)
            sweep.work += done.work
            turn += done.work
            # The optimum may lie on any hyperplane, and without it each can take far longer.
            if own and turn > LEAST_TURN + sweep.work // TURNS:
                own, turn = sweep.next_hyperplane(own), 0
            yield done


def _take_up(
    context: MoveContext, reviewer: Reviewer, sweep: Sweep, *, counts_help: bool
) -> Generator[Slice, None, None]:
    from core.kernels.data import pack_constraints

    search = context.search
    counts = (yield from search.useful_counts()) if counts_help else (0, search.form.size)
    reviewer.follow(sweep.order, pack_constraints(search.constraints_on(sweep)), counts)
