"""One worker's sampling of intervals in one order."""

from collections.abc import Callable, Generator
from functools import partial

import numpy as np

from core.base.slices import Slice
from core.ordering.orders import Order, head_of
from core.ordering.relaxation import Relaxation
from core.search.digits import IntervalDigits
from core.search.sweep import Sweep
from core.strategies.base import Move, MoveContext
from core.strategies.guides import open_hyperplanes
from core.strategies.stochastic.estimates import Sample
from core.strategies.stochastic.prior import Prior
from core.strategies.stochastic.sampled_interval import SampledInterval

TRIALS_IN_BATCH = 256
# The chain is held at a share of accepted proposals from this range, drawn anew for each interval.
ACCEPTANCE = (0.0005, 0.004)
# What Python spends on a slice, in the units of `Slice.work`.
SLICE_OVERHEAD = 50_000


def survey_orders(
    context: MoveContext, strategy: str, one_pass: "Callable[[Survey], Move]"
) -> Move:
    """Make pass after pass, and leave one as soon as the order changes."""
    search = context.search
    while True:
        asked = context.order
        with search.lock:
            name = search.names.fixed(asked)
        survey = Survey(context, strategy, (yield from search.sweeps.begin(name)))
        for done in survey.passes(one_pass):
            yield done
            if context.order != asked:
                break


class Survey:
    """It reads the order's sweep, and never takes an interval from it.

    `whole` is the interval from the order's own cursor to its bottom, as of the start of the pass.
    """

    whole: SampledInterval
    prior: Prior
    _interval: SampledInterval

    def __init__(self, context: MoveContext, strategy: str, sweep: Sweep) -> None:
        from core.kernels.sampling.driver import Sampler

        search = context.search
        self.context, self.sweep, self.order, self._strategy = context, sweep, sweep.order, strategy
        self._sampler = Sampler(search.data, sweep.order)
        self._hand_picked = len(head_of(search.names.specs[sweep.order.name], search.form))
        self._start: np.ndarray | None = None  # of the next pass
        self.estimate: tuple[float, str] | None = None

    @property
    def record(self) -> np.ndarray:
        record = self.context.search.record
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

    def enter(self, interval: SampledInterval) -> None:
        """Go on from the last z, with its first digits changed if it lies outside `interval`."""
        rng, sampler = self.context.rng, self._sampler
        start = self._start if self._start is not None else sampler.z
        if start not in interval:
            start = interval.admit(start, self.prior.point_at(rng.random(), interval))
        doubts = self.prior.doubts
        doubts[: min(interval.frozen, len(doubts) - 1)] = 0
        sampler.load(interval.lower, interval.upper, start)
        sampler.stir(doubts, float(np.exp(rng.uniform(*np.log(ACCEPTANCE)))), rng)
        self._interval, self._start = interval, None

    def sample(self, samples: list[Sample]) -> Generator[Slice, None, None]:
        """Add a batch's sample. A record makes the earlier misses meaningless and clears them."""
        search, trials_left = self.context.search, TRIALS_IN_BATCH
        cutoff = search.cutoff
        while trials_left > 0:
            done = self._make_trials(self._interval, trials_left)
            trials_left -= done.steps
            yield done
        if search.cutoff != cutoff:
            samples.clear()
        samples.append(Sample(*self._sampler.take_nearest()))

    def report(
        self, done: Slice, point: np.ndarray | None, interval: SampledInterval, cursor: np.ndarray
    ) -> Slice:
        digits = partial(_digits, self.order, interval, cursor, self.estimate)
        done = Slice(done.steps, done.work + SLICE_OVERHEAD)
        return self.context.report(self._strategy, self.order.name, done, point, digits)

    def note_skipped(self, share: float) -> None:
        """Passes overlap, so the order shows the most that any one of them has dropped."""
        with self.context.search.lock:
            self.sweep.skipped = min(max(self.sweep.skipped, share), 1.0)

    def _make_trials(self, interval: SampledInterval, trials: int) -> Slice:
        context, sampler = self.context, self._sampler
        steps = min(context.max_steps, trials)
        point = sampler.advance(context.search.shared_cutoff, context.max_work, steps)
        return self.report(Slice(sampler.steps, sampler.work), point, interval, sampler.z)

    def _choose_prior(self) -> Generator[Slice, None, None]:
        """From the LP of one count of chosen items, the likelier the more room its bound leaves."""
        search, rng = self.context.search, self.context.rng
        hyperplanes = yield from open_hyperplanes(self.context)
        room = np.array([max(each.bound - search.cutoff, 0) + 1 for each in hyperplanes])
        chances = (room / room.max()) ** 4
        hyperplane = hyperplanes[rng.choice(len(hyperplanes), p=chances / chances.sum())]
        self.prior = Prior.of(self.order, hyperplane, search.cutoff, self._hand_picked)
        self._start = self.order.digits(self._choose_start(hyperplane))

    def _choose_start(self, hyperplane: Relaxation) -> np.ndarray:
        """The record, or the LP's point rounded. Swaps keep the count, so the start sets it."""
        record, rng = self.context.search.record, self.context.rng
        count = round(hyperplane.values.sum())
        if record and record.bits.sum() == count and rng.random() < 0.5:
            return record.bits
        merit = hyperplane.values + rng.uniform(0, 0.5, len(hyperplane.values))
        start = np.zeros(len(merit), np.int8)
        start[np.argsort(-merit)[:count]] = 1
        return start

    def _left_to_review(self) -> SampledInterval:
        order, tops = self.order, []
        for interval in self.sweep.intervals():
            top = order.preferred.copy()
            top[interval.items] = interval.values
            tops.append(order.digits(top))
        bottom = np.zeros(len(order.items), np.int8)
        return SampledInterval(bottom, max(tops, key=np.ndarray.tobytes, default=bottom))


def _digits(
    order: Order, interval: SampledInterval, cursor: np.ndarray, estimate: tuple[float, str] | None
) -> IntervalDigits:
    preferred = order.preferred[order.items]
    upper, at, lower = (
        (digits == preferred).astype(np.int8) for digits in (interval.upper, cursor, interval.lower)
    )
    return IntervalDigits(order.items, preferred, upper, at, lower, None, *(estimate or (None, "")))
