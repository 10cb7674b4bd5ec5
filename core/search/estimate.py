"""The work that a sweep has left, estimated from probes.

A probe reviews a random sample of the boxes that are left, and weighs each step by the inverse of
its chance (Knuth 1975, stratified as by Chen 1992). `kernels.exact.roulette` draws the sample.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from core.ordering.intervals import Interval

# A probe ends once it has seen this much work, some 3,000 years: the rest would take long.
ENDLESS = 1e20
# The first probe knows nothing of the strata's sizes, and so takes many more than it is asked to.
FIRST_SAMPLES = 0.3
LEAST_SAMPLES = 4.0  # Smaller probes have heavier tails, and tell less for their cost.
MOST_INTERVALS = 24
# Probes no longer count once a record has closed this much of their gap.
STALE_SHARE = 0.02
# The variance of one sample, in units of the estimate, before any has been seen.
FIRST_VARIANCE, FIRST_WEIGHT = 1.0, 2


class Probe(NamedTuple):
    """`shares` of the intervals hold their weights. `samples` is the number for each stratum."""

    intervals: list[Interval]
    cutoff: int
    gap: float
    samples: float
    work_done: int  # by the sweep, when the intervals were taken

    def is_stale(self, cutoff: int) -> bool:
        return cutoff - self.cutoff > STALE_SHARE * self.gap


class Finding(NamedTuple):
    probe: Probe
    work_left: float
    cost: int


@dataclass
class Estimate:
    """The mean of the probes so far, less the work done since."""

    work_left: float = math.inf
    samples: float = 0.0  # that the mean is worth
    cutoff: int = 0  # of the oldest probe in the mean
    probes: int = 0
    squares: float = 0.0  # of their relative errors, for one sample each
    last_samples: float = 1.0
    last_cost: int = 0

    @property
    def is_known(self) -> bool:
        return self.work_left < math.inf

    @property
    def is_rough(self) -> bool:
        return self.samples < 1

    @property
    def error(self) -> float:
        """The standard error, as a share of the estimate."""
        variance = (FIRST_WEIGHT * FIRST_VARIANCE + self.squares) / (FIRST_WEIGHT + self.probes)
        return math.sqrt(variance / max(self.samples, 0.5))

    @property
    def cautious_work_left(self) -> float:
        """For a share that can never be taken back: rough estimates are mostly too low."""
        return self.work_left * math.exp(min(self.error, 1.2) ** 2)

    @property
    def worth(self) -> float:
        """The work of the probes that would give as good an estimate now."""
        return self.samples * self.last_cost / self.last_samples

    def new_probe(
        self,
        intervals: list[Interval],
        cutoff: int,
        cost: float,
        work_done: int,
        rng: np.random.Generator,
    ) -> Probe:
        """One that should take about `cost`."""
        gap = max(interval.bound for interval in intervals) - cutoff + 1
        samples = max(LEAST_SAMPLES, self.last_samples * min(cost / max(self.last_cost, 1), 3.0))
        drawn = _draw(intervals, cutoff, rng)
        return Probe(drawn, cutoff, gap, samples if self.is_known else FIRST_SAMPLES, work_done)

    def expire(self, cutoff: int, gap: float) -> None:
        """The figure stands until the next probe, which then replaces it."""
        if cutoff - self.cutoff > STALE_SHARE * gap:
            self.samples = 0.0

    def add(self, finding: Finding, work_done: int) -> None:
        probe, found, self.last_cost = finding
        found = max(found - (work_done - probe.work_done), found / 10, 1.0)
        self.expire(probe.cutoff, probe.gap)
        if not self.samples:
            self.work_left, self.cutoff, self.probes, self.squares = found, probe.cutoff, 0, 0.0
        earlier, self.last_samples = self.samples, probe.samples
        self.samples += probe.samples
        self.work_left += (found - self.work_left) * probe.samples / self.samples
        if earlier > probe.samples / 10:
            self.probes += 1
            deviation = found / self.work_left - 1
            self.squares += deviation**2 * probe.samples * self.samples / earlier

    def subtract(self, work: int) -> None:
        """The error stays as large, so the old probes are worth less against what is left.

        Once it is as large as the estimate, the longer the work goes on, the longer it will.
        """
        if self.is_rough:
            self.work_left += work / 2
        else:
            kept = max(1 - work / self.work_left, 0.5)
            self.work_left, self.samples = max(self.work_left * kept, 1.0), self.samples * kept**2


def _draw(intervals: list[Interval], cutoff: int, rng: np.random.Generator) -> list[Interval]:
    """A cluster's sweep has thousands of intervals, so the larger ones stand for the rest."""
    chances = np.ones(len(intervals))
    if len(intervals) > MOST_INTERVALS:
        sizes = np.array([interval.share(cutoff) for interval in intervals]) + 1e-300
        chances = np.minimum(MOST_INTERVALS / 2 * (sizes / sizes.sum() + 1 / len(sizes)), 1)
    return [
        replace(each, shares=np.full(each.depth + 1, 1 / chance))
        for each, chance in zip(intervals, chances.tolist(), strict=True)
        if rng.random() < chance
    ]
