"""Answers `Appraise` in a thread of its own: the LP by variable, and a price for each order."""

import math
import time
from collections.abc import Generator
from contextlib import suppress
from threading import Lock, Thread

import numpy as np

from core.base.processes import NoThreadError, start_thread
from core.base.slices import SLICE_WORK, Slice
from core.engine.scheme import UNLIMITED, Scheme
from core.messages.events import Appraised
from core.messages.settings import OrderSpec
from core.messages.snapshot import Forecast
from core.ordering.orders import ORDERS
from core.ordering.relaxation import Relaxation
from core.search.estimate import ENDLESS, Estimate
from core.search.forecast import Pace, forecast_from
from core.search.state import Search
from core.search.sweep import Sweep
from core.strategies.exact import EXACT, new_reviewer
from core.strategies.probing import Prober, ProbeRun

# Each order is probed for this much work in turn, so that rough prices show at once.
TURN_WORK, TURNS = 25_000_000, 16
OWN_ORDERS = 6  # the latest of the run's own are priced too

Work = Generator[Slice, None, None]


class Appraiser:
    """It changes nothing in the search, so it can work while the run is paused."""

    def __init__(self, scheme: Scheme) -> None:
        self._scheme, self._search = scheme, scheme.search
        self._estimates: dict[str, tuple[float, float]] = {}  # work left, and its error
        self._pace = Pace()
        self._thread: Thread | None = None
        self._is_dismissed = self._has_told = False
        self._in_kernel = Lock()

    def ask(self) -> None:
        if self._search.plan.highs == "proves" and self._search.relaxations.is_root_solved:
            self._tell_of(self._search.relaxations.solved_root)
        if EXACT.unsuitable(self._search.form) or (self._thread and self._thread.is_alive()):
            return
        with suppress(NoThreadError):
            self._thread = start_thread(self._run, "lextui appraiser")

    def dismiss(self) -> None:
        self._is_dismissed = True
        with self._in_kernel:
            pass

    def prices(self) -> tuple[tuple[str, Forecast], ...]:
        """The order in use goes by the search's own estimate, so that the two figures agree."""
        search, estimates = self._search, dict(self._estimates)
        pace = self._pace
        if estimates and search.sweeps.proving and (own := search.sweeps.proving.estimate).is_known:
            estimates[search.sweeps.proving.order.name] = own.work_left, own.error
            pace = search.sweeps.pace
        return tuple(
            (name, forecast_from(*each, pace, self._scheme.threads))
            for name, each in estimates.items()
        )

    def _run(self) -> None:
        with suppress(MemoryError):  # The search needs it more.
            EXACT.compile(self._search.form)
            work = self._appraise()
            while True:
                with self._in_kernel:
                    if self._is_dismissed or next(work, None) is None:
                        return
                time.sleep(0)

    def _tell_of(self, root: Relaxation) -> None:
        if not self._has_told:
            self._has_told = True
            self._search.emit(Appraised, *_by_variable(self._search, root))

    def _appraise(self) -> Work:
        search = self._search
        self._tell_of((yield from search.relaxations.root()))
        with search.lock:
            own = [name for name in search.sweeps if name not in ORDERS][-OWN_ORDERS:]
        pricings = []
        for name in (*ORDERS, *own):
            sweep = search.sweeps.get(name) or (
                yield from search.sweeps.make_sweep(name, OrderSpec(name))
            )
            pricings.append(self._price(name, sweep))
        for pricing in pricings * TURNS:
            spent = 0
            while spent < TURN_WORK and (done := next(pricing, None)):
                spent += done.work + 1000
                yield done

    def _price(self, name: str, sweep: Sweep) -> Work:
        from core.kernels.data import pack_constraints

        search, estimate = self._search, Estimate()
        counts, prober = (yield from search.sweeps.useful_counts()), new_reviewer(search)
        prober.follow(sweep.order, pack_constraints(search.sweeps.constraints_on(sweep)), counts)
        assert isinstance(prober, Prober)
        cutoff, rng = np.array([search.cutoff], np.int64), np.random.default_rng(search.seed)
        while left := [each for each in sweep.intervals() if each.bound >= cutoff[0]]:
            run = ProbeRun(estimate.new_probe(left, int(cutoff[0]), TURN_WORK, 0, rng), prober)
            while not run.finding:
                began = time.perf_counter()
                done, point = run.advance(cutoff, SLICE_WORK, UNLIMITED)
                self._pace.add(time.perf_counter() - began, done.work)
                if point is not None:  # A proof in this order would find it too.
                    cutoff[0] = search.form.profits @ point + 1
                if not estimate.is_known and run.seen > TURNS * TURN_WORK:
                    self._estimates[name] = run.seen, math.inf
                yield done
            estimate.add(run.finding, 0)
            # The first probe is often ten times too low, which would sell a poor order.
            error = math.inf if estimate.is_rough else estimate.error
            self._estimates[name] = estimate.work_left, error
            if estimate.work_left >= ENDLESS:
                return


def _by_variable(search: Search, root: Relaxation) -> tuple[np.ndarray, np.ndarray]:
    """A variable's reduced cost is that of its least item, for one unit and in the user's sense."""
    form = search.form
    values = form.base + np.bincount(form.owner, form.amounts * root.values, form.problem.n)
    costs = np.zeros(form.problem.n)
    costs[form.owner] = root.gains * form.profit_unit / form.amounts
    return (values * form.units).round(6) + 0.0, np.nan_to_num(costs / form.units) + 0.0
