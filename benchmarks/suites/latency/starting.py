"""From pressing Enter to a result or to the first steps."""

import tempfile
from collections.abc import Iterator
from statistics import median

from benchmarks.baseline import with_baseline
from benchmarks.product import first_steps, solve
from benchmarks.suite import ENDLESS, Bench, Case, Measurement, Results, seconds_text

SMALL = "chu-beasley-40x5-0.5-0"
REPEATS = 9


def cases(bench: Bench) -> Iterator[Case]:
    yield from with_baseline(bench, "start-up", _start_up)
    yield from with_baseline(bench, "first steps", _first_steps)


def _start_up(bench: Bench) -> Measurement:
    walls = [solve(bench, SMALL, 10)["wall"] for _ in bench.some(range(REPEATS))]
    return {"wall": median(walls), "all": walls}


def _first_steps(bench: Bench) -> Measurement:
    with tempfile.TemporaryDirectory() as empty:
        variables = {} if bench.quick else {"LEXTUI_CACHE": empty}
        return {"wall": first_steps(bench, ENDLESS, **variables)}


def headline(results: Results) -> str:
    sentences = {
        "start-up": "A small problem takes {} from pressing Enter to the result of `solve`.",
        "first steps": "A first run, which compiles, takes its first steps after {}.",
    }
    measured = filter(results.__contains__, sentences)
    return " ".join(
        sentences[case].format(seconds_text(results[case]["wall"])) for case in measured
    )
