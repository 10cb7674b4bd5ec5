"""What a proof shows while it runs: the bound, the forecast and the reviewed share."""

import math
from collections.abc import Iterator
from functools import partial
from statistics import median
from typing import NamedTuple

from benchmarks.baseline import SUFFIX
from benchmarks.instances import find, problems, runs_of
from benchmarks.peers import highs_model
from benchmarks.processes import run_module
from benchmarks.product import judged_result, solve
from benchmarks.suite import (
    Bench,
    Case,
    Measurement,
    Report,
    Results,
    Suite,
    proof_text,
    seconds_text,
)

# Each should take SHORTEST to LIMIT seconds on one thread; the report leaves out those that do not.
PROBLEMS = [
    "gk03",
    "OR10x500-0.75_1",
    "OR10x250-0.25_1",
    "OR10x250-0.50_1",
    "chu-beasley-1500x5-0.25-1",
    "chu-beasley-755x6-0.5-1",
    "chu-beasley-630x7-0.5-1",
    "chu-beasley-735x7-0.5-1",
    "chu-beasley-260x10-0.25-2",
    "chu-beasley-540x8-0.25-1",
    "chu-beasley-435x8-0.25-1",
    "chu-beasley-280x10-0.5-1",
    "chu-beasley-350x10-0.75-1",
    "chu-beasley-190x15-0.5-1",
    "chu-beasley-205x15-0.5-1",
    "chu-beasley-170x20-0.5-1",
    "chu-beasley-185x20-0.5-1",
    "chu-beasley-140x30-0.5-4",
    "chu-beasley-160x30-0.75-1",
    "chu-beasley-170x30-0.75-1",
    "chu-beasley-110x50-0.5-1",
    "glover-kochenberger-175x15-0.5-1",
    "glover-kochenberger-140x25-0.25-1",
    "glover-kochenberger-75x50-0.5-1",
]
SHORTEST, LIMIT = 10, 300
LEAST_CLOSED, MOST_FACTOR = 0.6, 2  # The headline counts the proofs within these.
PARTS = 20  # A sample is kept at each such part of the proof.
# The kinds of counted work that a proof without a falling bound and a forecast would not do.
EXTRA_WORK = ("probe", "repeat")


class Figures(NamedTuple):
    """`closed` and `forecast` are those of a tenth of the way; `forecast` is of the time left."""

    closed: float
    forecast: float | None
    truth: float
    unevenness: float
    cost: float

    @property
    def factor(self) -> float:
        if not self.forecast:
            return math.inf
        return max(self.forecast / self.truth, self.truth / self.forecast)


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for name in problems(bench, PROBLEMS):
        yield Case(name, partial(_measure, bench, name), one_core=True)
        if bench.baseline:
            earlier = partial(solve, bench.baseline, name, LIMIT, "--threads", 1)
            yield Case(name + SUFFIX, earlier, one_core=True)


def _measure(bench: Bench, name: str) -> Measurement:
    instance, limit = find(bench, name), bench.limit(LIMIT)
    answer = run_module(bench, "benchmarks.probes.proof", instance.path, limit, limit=limit).json()
    run, samples = judged_result(bench, instance, answer), answer["samples"]
    # The bound that is shown before the first LP is solved would make any search look good.
    relaxation = highs_model(instance.reference())
    relaxation.run()
    loosest = run["sense"] * relaxation.getObjectiveValue() + 1e-6
    bounds = (sample["bound"] for sample in samples if sample["bound"] is not None)
    first = next((bound for bound in bounds if run["sense"] * bound <= loosest), None)
    moments = (run["seconds"] * part / PARTS for part in range(1, PARTS))
    kept = [[s for s in samples if s["seconds"] <= moment][-1] for moment in moments]
    return run | {"first_bound": first, "samples": kept, "work": answer["work"]}


def figures(run: Measurement) -> Figures:
    tenth, first = run["samples"][PARTS // 10 - 1], run["first_bound"]
    gap, bound = first - run["objective"], first if tenth["bound"] is None else tenth["bound"]
    return Figures(
        closed=(first - bound) / gap if gap else 1.0,
        forecast=tenth["proof_seconds"],
        truth=run["seconds"] - tenth["seconds"],
        unevenness=max(abs(s["reviewed"] - s["seconds"] / run["seconds"]) for s in run["samples"]),
        cost=sum(run["work"].get(kind, 0) for kind in EXTRA_WORK) / sum(run["work"].values()),
    )


def report(results: Results) -> Report:
    runs = runs_of(results, PROBLEMS)
    proved = {name: figures(run) for name, run in runs.items() if run["status"] == "optimal"}
    rows = [["problem", "proof", "gap closed", "forecast", "time left", "unevenness", "cost"]]
    for name, run in runs.items():
        rows.append([name, proof_text(run), *(_cells(proved[name]) if name in proved else "-" * 5)])
    counted = {name: each for name, each in proved.items() if runs[name]["seconds"] >= SHORTEST}
    if not counted:
        return Report(tables=[rows])
    every = list(counted.values())
    closed = sum(each.closed >= LEAST_CLOSED for each in every)
    near = sum(each.factor <= MOST_FACTOR for each in every)
    headline = (
        f"A tenth of the way through each of {len(every)} proofs of {SHORTEST} s to "
        f"{LIMIT // 60} min, the bound has closed {_per_cent(LEAST_CLOSED)} of its first gap or "
        f"more on {closed}, and the forecast, an estimate of the time left, is within a factor of "
        f"{MOST_FACTOR} on {near}."
    )
    usual, most = (pick(each.cost for each in every) for pick in (median, max))
    unevenness = median(each.unevenness for each in every)
    findings = [
        f"Bound and forecast take a median of {_per_cent(usual)} of a proof's work, and at most "
        f"{_per_cent(most)}.",
        f"The median unevenness of the reviewed share is {_per_cent(unevenness)}.",
    ]
    return Report(headline, findings, [rows])


def _cells(each: Figures) -> list[str]:
    times = seconds_text(each.forecast) if each.forecast else "none", seconds_text(each.truth)
    return [_per_cent(each.closed), *times, _per_cent(each.unevenness), _per_cent(each.cost)]


def _per_cent(share: float) -> str:
    return f"{100 * share:.0f} %"


SUITE = Suite("forecast", "The bound and the forecast during a proof.", cases, report)
