"""One worker's sampling of stretches in one order."""

from collections.abc import Callable, Generator
from functools import partial

import numpy as np

from core.orders import Order, head_of
from core.pictures import Picture
from core.relaxation import Relaxation
from core.slices import Slice
from core.stochastic.estimates import Sample
from core.stochastic.prior import Prior
from core.stochastic.stretch import Stretch
from core.strategies.base import Move, Seat
from core.sweep import Sweep

TRIALS_IN_BATCH = 256
# The chain is held at a share of accepted proposals from this range, drawn anew for each stretch.
ACCEPTANCE = (0.0005, 0.004)
# What Python spends on a slice, in the units of `Slice.work`.
SLICE_OVERHEAD = 50_000


def survey_orders(seat: Seat, strategy: str, one_pass: "Callable[[Survey], Move]") -> Move:
    """Make pass after pass, and leave one as soon as the order changes."""
    search = seat.search
    while True:
        asked = seat.order
        with search.lock:
            name = search.names.fixed(asked)
        survey = Survey(seat, strategy, (yield from search.sweep(name)))
        for done in survey.passes(one_pass):
            yield done
            if seat.order != asked:
                break


class Survey:
    """It reads the order's ledger and never writes to it.

    `whole` is the stretch from the order's own cursor to its bottom, as of the start of the pass.
    """

    whole: Stretch
    prior: Prior
    _stretch: Stretch

    def __init__(self, seat: Seat, strategy: str, sweep: Sweep) -> None:
        from core.drivers.sampler import Sampler

        search = seat.search
        self.seat, self.sweep, self.order, self._strategy = seat, sweep, sweep.order, strategy
        self._sampler = Sampler(search.data, sweep.order)
        self._hand_picked = len(head_of(search.names.specs[sweep.order.name], search.form))
        self._start: np.ndarray | None = None  # of the next pass
        self.estimate: tuple[float, str] | None = None

    @property
    def record(self) -> np.ndarray:
        record = self.seat.search.record
        return self.order.digits(record.bits) if record else self.whole.upper

    @property
    def last_feasible(self) -> np.ndarray:
        return self._sampler.sample

    def passes(self, one_pass: "Callable[[Survey], Move]") -> Move:
        self.whole = self._left_to_review()
        # As in Fig. 5, an order begins with its largest feasible point.
        self._sampler.load(self.whole.lower, self.whole.upper, self.whole.upper)
        yield self._make_trials(self.whole, 1)
        while True:
            yield from self._choose_prior()
            self.whole = self._left_to_review()
            yield from one_pass(self)

    def enter(self, stretch: Stretch) -> None:
        """Go on from the last z, with its first digits changed if it lies outside `stretch`."""
        rng, sampler = self.seat.rng, self._sampler
        start = self._start if self._start is not None else sampler.z
        if start not in stretch:
            start = stretch.admit(start, self.prior.point_at(rng.random(), stretch))
        doubts = self.prior.doubts
        doubts[: min(stretch.frozen, len(doubts) - 1)] = 0
        sampler.load(stretch.lower, stretch.upper, start)
        sampler.stir(doubts, float(np.exp(rng.uniform(*np.log(ACCEPTANCE)))), rng)
        self._stretch, self._start = stretch, None

    def sample(self, samples: list[Sample]) -> Generator[Slice, None, None]:
        """Add a batch's sample. A record makes the earlier misses meaningless and clears them."""
        search, trials_left = self.seat.search, TRIALS_IN_BATCH
        target = search.target
        while trials_left > 0:
            done = self._make_trials(self._stretch, trials_left)
            trials_left -= done.steps
            yield done
        if search.target != target:
            samples.clear()
        samples.append(Sample(*self._sampler.take_nearest()))

    def report(
        self, done: Slice, point: np.ndarray | None, stretch: Stretch, cursor: np.ndarray
    ) -> Slice:
        picture = partial(_picture, self.order, stretch, cursor, self.estimate)
        done = Slice(done.steps, done.work + SLICE_OVERHEAD)
        return self.seat.report(self._strategy, self.order.name, done, point, picture)

    def note_skipped(self, share: float) -> None:
        """Passes overlap, so the order shows the most that any one of them has dropped."""
        with self.seat.search.lock:
            self.sweep.skipped = min(max(self.sweep.skipped, share), 1.0)

    def _make_trials(self, stretch: Stretch, trials: int) -> Slice:
        seat, sampler = self.seat, self._sampler
        steps = min(seat.max_steps, trials)
        point = sampler.advance(seat.search.shared_target, seat.max_work, steps)
        return self.report(Slice(sampler.steps, sampler.work), point, stretch, sampler.z)

    def _choose_prior(self) -> Generator[Slice, None, None]:
        """From the LP of one count of chosen items, the likelier the more room its bound leaves."""
        search, rng = self.seat.search, self.seat.rng
        planes = (yield from search.live_planes()) or [(yield from search.relaxations.root())]
        room = np.array([max(plane.bound - search.target, 0) + 1 for plane in planes])
        odds = (room / room.max()) ** 4
        plane = planes[rng.choice(len(planes), p=odds / odds.sum())]
        self.prior = Prior.of(self.order, plane, search.target, self._hand_picked)
        self._start = self.order.digits(self._choose_start(plane))

    def _choose_start(self, plane: Relaxation) -> np.ndarray:
        """The record, or the LP's point rounded. Swaps keep the count, so the start sets it."""
        record, rng = self.seat.search.record, self.seat.rng
        count = round(plane.values.sum())
        if record and record.bits.sum() == count and rng.random() < 0.5:
            return record.bits
        merit = plane.values + rng.uniform(0, 0.5, len(plane.values))
        start = np.zeros(len(merit), np.int8)
        start[np.argsort(-merit)[:count]] = 1
        return start

    def _left_to_review(self) -> Stretch:
        order, tops = self.order, []
        for interval in self.sweep.intervals():
            top = order.preferred.copy()
            top[interval.items] = interval.values
            tops.append(order.digits(top))
        bottom = np.zeros(len(order.items), np.int8)
        return Stretch(bottom, max(tops, key=np.ndarray.tobytes, default=bottom))


def _picture(
    order: Order, stretch: Stretch, cursor: np.ndarray, estimate: tuple[float, str] | None
) -> Picture:
    preferred = order.preferred[order.items]
    upper, at, lower = (
        (digits == preferred).astype(np.int8) for digits in (stretch.upper, cursor, stretch.lower)
    )
    return Picture(order.items, preferred, upper, at, lower, None, *(estimate or (None, "")))
