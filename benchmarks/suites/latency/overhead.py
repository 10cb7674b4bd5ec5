"""The share of the step rate that hosting and the monitor take."""

from collections.abc import Iterator
from functools import partial
from statistics import median

from benchmarks.instances import knapsack_path
from benchmarks.suite import Bench, Case, Measurement, Results
from benchmarks.suites.latency.rows import Rows
from benchmarks.suites.latency.turns import step_rates

FILE = "gk05"
REPEATS = 5
# The steps of `auto` are a changing mix of cheap and dear ones, so its rate is no yardstick.
_OPTIONS = ("--strategy", "exact")


def cases(bench: Bench) -> Iterator[Case]:
    yield Case("step rate", partial(_measure, bench))


def _measure(bench: Bench) -> Measurement:
    arguments = (knapsack_path(bench, FILE), *_OPTIONS)
    repeats = [step_rates(bench, arguments) for _ in bench.some(range(REPEATS))]
    return {way: [rates[way] for rates in repeats] for way in repeats[0]}


def rows(results: Results) -> Rows:
    for what, way, base in (
        ("hosting and checkpoints", "hosted", "solve"),
        ("the monitor", "monitor", "hosted"),
    ):
        if rates := results.get("step rate"):
            pairs = zip(rates[way], rates[base], strict=True)
            losses = [100 * (1 - rate / without) for rate, without in pairs]
            text = f"{median(losses):.1f} %, from {min(losses):.1f} to {max(losses):.1f}"
            yield f"Step rate lost to {what}", text
