"""The paper's stochastic searches on its own problem, gk01, on one thread."""

import math
from collections.abc import Iterator
from functools import partial
from statistics import median

from benchmarks.product import solve
from benchmarks.suite import Bench, Case, Measurement, Report, Results, Suite, seconds_text

LIMIT = 12
SEEDS = range(1, 11)
# The value to reach. The deterministic search stalls at 3761.
TARGETS = {"trials": 3766, "skip": 3762, "bisect": 3762}


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for strategy, value in TARGETS.items():
        for seed in bench.some(SEEDS if bench.instances else ()):
            options = "--threads", 1, "--strategy", strategy, "--seed", seed, "--target", value
            measure = partial(solve, bench, "gk01", LIMIT, *options)
            yield Case(f"{strategy}/seed {seed}", measure, one_core=True)


def _time_to(wanted: int, run: Measurement) -> float:
    times = [seconds for seconds, value in run["records"] if value >= wanted and seconds <= LIMIT]
    return min(times, default=math.inf)


def _time_text(seconds: float) -> str:
    return seconds_text(seconds) if seconds < math.inf else f"> {LIMIT} s"


def report(results: Results) -> Report:
    rows = [["strategy", "value to reach", "seeds that do", "fastest", "median", "slowest"]]
    for strategy, value in TARGETS.items():
        runs = [run for case, run in results.items() if case.startswith(f"{strategy}/")]
        if times := [_time_to(value, run) for run in runs]:
            short = times.count(math.inf)
            reached = f"{len(runs) - short} of {len(runs)}"
            spread = [_time_text(pick(times)) for pick in (min, median, max)]
            rows.append([f"`{strategy}`", str(value), reached, *spread])
    return Report(tables=[rows])


SUITE = Suite("paper", "The paper's stochastic searches on gk01.", cases, report)
