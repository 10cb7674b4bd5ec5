"""The paper's own searches on its own problem, gk01, on one thread."""

import math
from collections.abc import Iterator
from functools import partial
from statistics import median

from benchmarks.instances import named
from benchmarks.product import solve
from benchmarks.suite import (
    Bench,
    Case,
    Measurement,
    Report,
    Results,
    Suite,
    Target,
    seconds_text,
    value_text,
)

LIMIT = 12
DETERMINISTIC_LIMIT = 5
SEEDS = range(1, 11)
# The value to reach, and in how many of the seeds. 3762 is the first value past 3761.
GOALS = {"trials": (3766, 9), "skip": (3762, 6), "bisect": (3762, 6)}


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    gk01 = partial(solve, bench, named(bench, "gk01"))
    options = ("--threads", 1, "--strategy")
    plain = partial(gk01, DETERMINISTIC_LIMIT, *options, "deterministic", "--order", "lp")
    yield Case("deterministic", plain)
    for strategy, (goal, _) in GOALS.items():
        for seed in bench.some(SEEDS):
            seeded = partial(gk01, LIMIT, *options, strategy, "--seed", seed, "--target", goal)
            yield Case(f"{strategy}/seed {seed}", seeded)


def _time_to(goal: int, run: Measurement) -> float:
    times = [seconds for seconds, value in run["records"] if value >= goal and seconds <= LIMIT]
    return min(times, default=math.inf)


def _time_text(seconds: float) -> str:
    return seconds_text(seconds) if seconds < math.inf else f"> {LIMIT} s"


def _deterministic(run: Measurement | None) -> list[Target]:
    speed = Target("Steps a second of `deterministic` in the `lp` order", "5 million")
    path = Target("Its records", "from 3735 to 3761")
    if run:
        rate, values = run["steps"] / run["seconds"], [value for _, value in run["records"]]
        speed = speed.judged(f"{rate / 1e6:.1f} million", rate >= 5e6)
        good = values[:1] == [3735] and values[-1] >= 3761
        path = path.judged(", ".join(map(value_text, values)), good)
    return [speed, path]


def report(results: Results) -> Report:
    targets = _deterministic(results.get("deterministic"))
    rows = [["strategy", "value to reach", "seeds that do", "fastest", "median", "slowest"]]
    for strategy, (goal, least) in GOALS.items():
        runs = [run for case, run in results.items() if case.startswith(f"{strategy}/")]
        target = Target(
            f"`{strategy}` reaches {goal} or more within {LIMIT} s",
            f"{least} of {len(SEEDS)} seeds",
        )
        if times := [_time_to(goal, run) for run in runs]:
            reached = sum(seconds < math.inf for seconds in times)
            spread = [_time_text(pick(times)) for pick in (min, median, max)]
            rows.append([f"`{strategy}`", str(goal), f"{reached} of {len(runs)}", *spread])
            text = f"{reached}; median {spread[1]}"
            target = target.judged(text, reached >= least, len(runs), len(SEEDS))
        targets.append(target)
    return Report(targets, rows)


SUITE = Suite("paper", "The paper's four searches on gk01.", cases, report)
