"""From a sweep's estimate of work to the time that a proof still needs."""

import math
from dataclasses import dataclass

from core.messages.snapshot import Forecast
from core.search.estimate import ENDLESS
from core.search.sweep import EARLY_PASSES, MOST_PASSES, REPEAT, STEADY_PASSES, Sweep

# Passes, probes and the hunt add about this to what the review has left.
OVERHEAD = 1.1
# The machine's speed and a better record leave this much doubt, as a factor, whatever probes say.
LEAST_DOUBT = 1.25
GUESS_ERROR = 3.0  # of an estimate without probes
WORTH_SAYING = 3000  # a lower limit of so many times the work done
PATH_AT = (0.02, 0.1, 0.25, 0.5, 0.75, 0.9, 0.97)  # shares of the time that is left
REMEMBERED_SECONDS = 10.0


@dataclass
class Pace:
    """What one thread has lately taken for its work, crowding by others included."""

    seconds: float = 0.0
    work: float = 0.0

    def add(self, seconds: float, work: float) -> None:
        kept = math.exp(-seconds / REMEMBERED_SECONDS)
        self.seconds, self.work = kept * self.seconds + seconds, kept * self.work + work

    def time_for(self, work: float) -> float:
        return work * (self.seconds / self.work if self.work else 1e-9)


def forecast_of(sweep: Sweep, cutoff: int, pace: Pace, threads: int) -> Forecast | None:
    if sweep.estimate.is_known:
        return forecast_from(sweep.estimate.work_left, sweep.estimate.error, pace, threads)
    if sweep.at_least > WORTH_SAYING * sweep.work:
        return forecast_from(sweep.at_least, math.inf, pace, threads)
    if sweep.is_guessed and sweep.reviewed:
        return forecast_from(sweep.work_left(cutoff), GUESS_ERROR, pace, threads)
    return None


def forecast_from(left: float, error: float, pace: Pace, threads: int) -> Forecast:
    """With an infinite `error`, `left` is only a lower limit."""
    doubt = LEAST_DOUBT * math.exp(1.5 * min(error, GUESS_ERROR))
    seconds = pace.time_for(OVERHEAD * min(left, ENDLESS)) / threads
    # Probes mostly err low: their mean rests on rare large finds.
    most = math.inf if left >= ENDLESS / 2 or error == math.inf else seconds * doubt
    return Forecast(seconds, seconds / max(LEAST_DOUBT, doubt**0.7), most)


def bound_path(sweep: Sweep, seconds: float, bound: float, cutoff: int) -> list[tuple[float, int]]:
    """The work of a pass is taken to grow exponentially, from the last one's to the proof's."""
    left, last = sweep.estimate.work_left, sweep.aims.last_work
    if not (last and sweep.estimate.is_known and math.isfinite(bound)):
        return []
    unspent = EARLY_PASSES * (sweep.work + left) + STEADY_PASSES * sweep.work
    unspent = max(unspent - sweep.side_work[REPEAT], 0)
    path = []
    for share in PATH_AT:
        budget = min(unspent + STEADY_PASSES * share * left, MOST_PASSES * share * left)
        # Half of it goes to the passes before the last, and each has less left to repeat.
        growth = (last + budget / 2) / (last * (1 - share))
        closed = min(math.log(growth) / math.log(max(left / last, 2)), 1.0)
        path.append((share * seconds, math.floor(bound - closed * (bound - cutoff))))
    return [*path, (seconds, cutoff - 1)]
