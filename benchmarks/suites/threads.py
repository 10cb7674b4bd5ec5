"""What a second thread gains, on generated proofs that take seconds."""

from collections.abc import Iterator
from functools import partial
from statistics import geometric_mean

from benchmarks.product import generated, median_run, solve
from benchmarks.suite import (
    Bench,
    Case,
    CaseError,
    Measurement,
    Report,
    Results,
    Suite,
    Target,
    seconds_text,
)

# Kind, items, rows, tightness and seed.
PROBLEMS = (
    ("chu-beasley", 200, 10, 0.5, 1),
    ("chu-beasley", 400, 6, 0.5, 1),
    ("glover-kochenberger", 100, 25, 0.5, 1),
)
LIMIT = 60
REPEATS = 3
LEAST_GAIN = 1.8


def _name(kind: str, items: int, rows: int, tightness: float, seed: int) -> str:
    return f"{kind} {items} x {rows}, tightness {tightness}, seed {seed}"


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for problem in bench.some(PROBLEMS):
        yield Case(_name(*problem), partial(_measure, bench, problem))


def _measure(bench: Bench, problem: tuple[str, int, int, float, int]) -> Measurement:
    instance = generated(bench, *problem)
    # Interleaved, so that a drift in the machine's speed falls on both alike.
    runs = [
        solve(bench, instance, LIMIT, "--threads", threads)
        for _ in bench.some(range(REPEATS))
        for threads in (1, 2)
    ]
    if len({run["objective"] for run in runs if run["status"] == "optimal"}) > 1:
        raise CaseError("the runs proved different optima")
    proved = all(run["status"] == "optimal" for run in runs)
    return {"one": median_run(runs[::2]), "two": median_run(runs[1::2]), "proved": proved}


def report(results: Results) -> Report:
    runs = {name: results[name] for problem in PROBLEMS if (name := _name(*problem)) in results}
    gains = {name: run["one"]["seconds"] / run["two"]["seconds"] for name, run in runs.items()}
    rows = [["problem", "one thread", "two threads", "times faster"]]
    for name, run in runs.items():
        times = [seconds_text(run[threads]["seconds"]) for threads in ("one", "two")]
        rows.append([name, *times, f"{gains[name]:.2f}" if run["proved"] else "not proved"])
    target = Target("Two threads against one, geometric mean", f"{LEAST_GAIN} times")
    if runs:
        gain, proved = geometric_mean(gains.values()), all(run["proved"] for run in runs.values())
        text = f"{gain:.2f} times" if proved else "not all proved"
        target = target.judged(text, proved and gain >= LEAST_GAIN, len(runs), len(PROBLEMS))
    return Report([target], rows)


SUITE = Suite("threads", "Two threads against one on generated proofs.", cases, report)
