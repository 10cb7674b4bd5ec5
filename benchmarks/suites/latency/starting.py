"""From pressing Enter to a result or to the first steps, also against an earlier release."""

import tempfile
from collections.abc import Iterator
from statistics import median

from benchmarks.product import first_steps, solve, with_baseline
from benchmarks.suite import ENDLESS, Bench, Case, Measurement, Results, goal, seconds_text
from benchmarks.suites.latency.limits import Rows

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


def rows(results: Results) -> Rows:
    for case, what, words, most in (
        ("start-up", "A small problem by `solve`", "two thirds", 2 / 3),
        ("first steps", "The first steps of a first run", "half", 1 / 2),
    ):
        if (run := results.get(case)) and (earlier := results.get(f"{case}/baseline")):
            share = run["wall"] / earlier["wall"]
            text = f"{share:.2f} of the baseline's {seconds_text(earlier['wall'])}"
            yield what, text + goal(words, share <= most)
