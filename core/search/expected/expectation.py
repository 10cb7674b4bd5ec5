"""A search's expected optimum: when the count is made, and what the run adds to it."""

import math
import time
from collections import Counter
from functools import lru_cache
from threading import Lock

import numpy as np

from core.messages.snapshot import Expected
from core.search.expected.belief import Effort, believe
from core.search.expected.counting import UNSETTLED, Count, count_points
from core.search.ledger import Ledger
from core.search.sweep import REPEAT
from core.search.sweeps import Sweeps

SHARE = 0.02  # of the time so far, that the count may have taken
BURST = 2_000_000  # of its work at once: single steps would each find the processor's cache cold
LAST_WORK = 50_000_000
SKIPS = 10  # slices between two looks at the clocks
CHECK_WORK = 40_000_000  # of the search, between two checks of a confidence limit
LEAST_RECORD_WORK = 10_000_000  # The first records come too fast to measure a drought by.

# The seconds that Python took to load the engine. They are part of the first run in a process.
_start_up = [min(time.process_time(), 0.5)]


class Expectation:
    def __init__(self, ledger: Ledger, sweeps: Sweeps) -> None:
        self._ledger, self._sweeps = ledger, sweeps
        self._began, self._turn = (time.monotonic(), time.process_time()), Lock()
        self._steps, self._believe = count_points(ledger.form), lru_cache(1)(believe)
        self._start_up = _start_up.pop() if _start_up else 0.0
        self._skips = self._next_check = 0
        self.work = 0  # of the count, with its next step
        # The count, or why there is none. None while it is being made.
        self.count: Count | str | None = ledger.plan.lacks.get("linear")

    def advance(self, threads: int) -> None:
        """Count for a slice, if the time so far has paid for one. It never waits.

        The count holds Python's lock, so each of the `threads` may lose the time that it takes.
        """
        self._skips -= 1
        if self.count is not None or self._skips >= 0:
            return
        with self._ledger.lock:
            searched = self._ledger.work.total() / threads
        # Loading the kernels pays too, but no pause and no wait for a busy processor.
        passed = min(time.monotonic() - self._began[0], time.process_time() - self._began[1])
        if self.work + BURST <= SHARE * max(searched, 1e9 * (self._start_up + passed)):
            self.count_until(self.work + BURST)
        else:
            self._skips = SKIPS

    def finish(self) -> None:
        """A run that ends unproved is worth a moment for its estimate, however short it was."""
        self.count_until(self.work + LAST_WORK)

    def is_confident(self, confidence: float, must_repeat: bool) -> bool:
        """Only now and then, and under the ledger's lock.

        A run that `must_repeat` waits until its counted work alone has surely paid for the count.
        """
        work = self._ledger.work.total()
        if work < self._next_check:
            return False
        self._next_check = work + CHECK_WORK
        if must_repeat and self.work + 2 * BURST > SHARE * work:
            return False
        expected = self.expected()
        return expected is not None and expected.chance_optimal >= confidence

    def count_until(self, work: float) -> None:
        if not self._turn.acquire(blocking=False):
            return
        try:
            with np.errstate(all="ignore"):
                while self.count is None and self.work <= work:
                    self.work += next(self._steps)
        except StopIteration as last:
            self.count = last.value
        except (np.linalg.LinAlgError, MemoryError):
            self.count = UNSETTLED
        finally:
            self._turn.release()

    def effort(self) -> Effort:
        """A share that is only guessed does not count, nor the work of the paper's moves."""
        ledger = self._ledger
        shares = (sweep.reviewed for sweep in self._sweeps.values() if not sweep.is_guessed)

        def searched(work: Counter[str]) -> int:
            return sum(work[kind] for kind in (*ledger.plan.team.names, REPEAT))

        # A record that was given has no known work.
        took = searched(ledger.work_at_record) or math.inf
        drought = max(searched(ledger.work) / max(took, LEAST_RECORD_WORK), 1)
        return Effort(max(shares, default=0.0), ledger.pool.repeats, drought)

    def expected(self) -> Expected | None:
        ledger, count = self._ledger, self.count
        if not isinstance(count, Count):
            return None
        with ledger.lock:
            record, bound = ledger.record, ledger.bound()
            if not record or bound is None or ledger.is_proved():
                return None
            score, log_odds = int(record.score), round(self.effort().log_odds, 1)
            highest = math.floor(min(ledger.open_bound(), ledger.highs_bound))
        belief = self._believe(count, score, highest, log_odds) if highest > score else None
        if belief is None:
            return None
        # Where decimals were rounded, a score is only close to its objective.
        least, most = sorted([record.objective, bound])
        low, value, high = sorted(
            min(max(ledger.form.objective(each), least), most) if each > score else record.objective
            for each in (belief.low, belief.median, belief.high)
        )
        return Expected(value, low, high, belief.chance_optimal)
