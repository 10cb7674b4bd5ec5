"""Takes a driver through one probe, a slice at a time."""

from typing import Protocol, runtime_checkable

import numpy as np

from core.base.slices import Slice
from core.ordering.intervals import Interval
from core.search.estimate import ENDLESS, Finding, Probe


@runtime_checkable
class Prober(Protocol):
    """A Reviewer that, after `probe`, reviews only a sample and reads shares as weights."""

    steps: int
    work: int

    @property
    def estimate(self) -> float:
        """The work that the whole of the intervals loaded since `probe` would have taken."""

    def probe(self, samples: float, cutoff: int, gap: float) -> None: ...

    def load(self, interval: Interval) -> None: ...

    def advance(self, cutoff: np.ndarray, max_work: int, max_steps: int) -> np.ndarray | None: ...

    def remainder(self) -> Interval | None: ...


class ProbeRun:
    def __init__(self, probe: Probe, prober: Prober) -> None:
        self.probe, self._prober = probe, prober
        self.finding: Finding | None = None  # set at the end
        # The largest is taken first: the strata that it fills keep the others' samples small.
        self._left = sorted(probe.intervals, key=lambda interval: interval.bound)
        self._cost = 0
        prober.probe(probe.samples, probe.cutoff, probe.gap)

    @property
    def seen(self) -> float:
        """The work that the boxes so far stand for."""
        return self._prober.estimate

    def advance(
        self, cutoff: np.ndarray, max_work: int, max_steps: int
    ) -> tuple[Slice, np.ndarray | None]:
        """Also a point that reaches the cutoff, if one ended the slice."""
        prober, done, point = self._prober, Slice(0, 0), None
        if self._left:
            prober.load(self._left.pop())
            point = prober.advance(cutoff, max_work, max_steps)
            self._left += filter(None, [prober.remainder()])
            done = Slice(prober.steps, prober.work)
        self._cost += done.work
        if not self._left or self.seen >= ENDLESS:
            self.finding = Finding(self.probe._replace(intervals=[]), self.seen, self._cost)
        return done, point
