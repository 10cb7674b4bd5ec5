"""What a second thread gains, on generated proofs that take seconds."""

from collections.abc import Iterator
from functools import partial
from statistics import geometric_mean

from benchmarks.instances import runs_of
from benchmarks.product import median_run, solve
from benchmarks.suite import (
    Bench,
    Case,
    CaseError,
    Measurement,
    Report,
    Results,
    Suite,
    proof_text,
    so_far,
)

PROBLEMS = (
    "chu-beasley-200x10-0.5-1",
    "chu-beasley-400x6-0.5-1",
    "glover-kochenberger-100x25-0.5-1",
)
LIMIT = 60
REPEATS = 3


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for name in bench.some(PROBLEMS):
        yield Case(name, partial(_measure, bench, name))


def _measure(bench: Bench, name: str) -> Measurement:
    # Interleaved, so that a drift in the machine's speed falls on both alike.
    runs = [
        solve(bench, name, LIMIT, "--threads", threads)
        for _ in bench.some(range(REPEATS))
        for threads in (1, 2)
    ]
    if len({run["objective"] for run in runs if run["status"] == "optimal"}) > 1:
        raise CaseError("the runs proved different optima")
    proved = all(run["status"] == "optimal" for run in runs)
    return {"one": median_run(runs[::2]), "two": median_run(runs[1::2]), "proved": proved}


def report(results: Results) -> Report:
    runs = runs_of(results, PROBLEMS)
    rows = [["problem", "one thread", "two threads"]]
    rows += [[name, proof_text(run["one"]), proof_text(run["two"])] for name, run in runs.items()]
    gains = [
        run["one"]["seconds"] / run["two"]["seconds"] for run in runs.values() if run["proved"]
    ]
    if not gains:
        return Report(tables=[rows])
    gain = geometric_mean(gains)
    headline = f"Two threads prove {gain:.2f} times as fast as one."
    return Report(headline + so_far(gains, PROBLEMS), tables=[rows])


SUITE = Suite("threads", "Two threads against one on generated proofs.", cases, report)
