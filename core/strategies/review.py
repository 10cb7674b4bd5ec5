"""The loop that every complete strategy shares: borrow an interval, review it, give it back."""

from collections.abc import Generator
from functools import partial
from typing import TYPE_CHECKING, Protocol

import numpy as np

from core.intervals import Counts, Interval
from core.orders import Order
from core.pictures import picture_of_interval
from core.slices import PATIENCE, Slice
from core.strategies.base import Move, Seat
from core.sweep import Sweep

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

    def advance(self, target: np.ndarray, max_work: int, max_steps: int) -> np.ndarray | None: ...

    def remainder(self) -> Interval | None: ...


def review(seat: Seat, strategy: str, reviewer: Reviewer, *, can_sort: bool) -> Move:
    search = seat.search
    while True:
        asked = seat.order
        with search.lock:
            name = asked if can_sort else search.names.fixed(asked)
        sweep = yield from search.sweep(name)
        yield from _take_up(seat, reviewer, sweep, counts_help=can_sort)
        own, turn = None, 0
        while seat.order == asked:
            interval = sweep.borrow(own, PATIENCE)
            if interval is None:
                yield seat.report(strategy, name, Slice(0, 0))
                continue
            reviewer.load(interval)
            point = reviewer.advance(search.shared_target, seat.max_work, seat.max_steps)
            left, done = reviewer.remainder(), Slice(reviewer.steps, reviewer.work)
            picture = partial(picture_of_interval, sweep.order, left or interval)
            # The record is in place before the interval that held it leaves the ledger.
            seat.report(strategy, name, done, point, picture)
            own = sweep.give_back(interval, left, search.target)
            sweep.work += done.work
            turn += done.work
            # The optimum may lie on any hyperplane, and without it each can take far longer.
            if own and turn > LEAST_TURN + sweep.work // TURNS:
                own, turn = sweep.next_plane(own), 0
            yield done


def _take_up(
    seat: Seat, reviewer: Reviewer, sweep: Sweep, *, counts_help: bool
) -> Generator[Slice, None, None]:
    from core.drivers.program import pack_constraints

    search = seat.search
    counts = (yield from search.useful_counts()) if counts_help else (0, search.form.size)
    reviewer.follow(sweep.order, pack_constraints(search.constraints_on(sweep)), counts)
