"""Two Dask workers against two threads, and a simulation of many more."""

import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.instances import Instance, find
from benchmarks.judging import judged
from benchmarks.processes import run_module
from benchmarks.product import solve
from benchmarks.suite import (
    Bench,
    Case,
    CaseError,
    Measurement,
    Report,
    Results,
    Suite,
    seconds_text,
)

# The first whose proof is long enough is taken.
PROBLEMS = "chu-beasley-140x30-0.5-4", "chu-beasley-150x30-0.5-3"
HUNT_STEPS = 300_000
LIMIT = 150
SHORTEST_PROOF = 30
# More processes than cores can all search at once if they sleep for most of the time.
CROWD, CROWD_PROBLEM, CROWD_SLOWER, CROWD_RUNS = 32, "chu-beasley-100x30-0.5-2", 200, 3
SIMULATED_RUNS = {16: 1, 128: 3}  # By workers. Many more take too long to simulate.
THREADS, CLUSTER = "two threads", "two workers"
REAL_CROWD, SIMULATED_CROWD = f"{CROWD} slowed workers", f"{CROWD} slowed workers, simulated"


def _names(workers: int) -> list[str]:
    return [f"{workers} workers, simulated/{run}" for run in range(SIMULATED_RUNS[workers])]


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    yield Case(THREADS, partial(_on_threads, bench))
    yield Case(CLUSTER, lambda: _real(bench, _instance(bench, results), 2, 1, 1))
    if bench.quick:
        return
    crowd = find(bench, CROWD_PROBLEM), CROWD, CROWD_SLOWER, CROWD_RUNS
    yield Case(REAL_CROWD, partial(_real, bench, *crowd))
    yield Case(SIMULATED_CROWD, partial(_simulated, bench, results, *crowd))
    for workers in SIMULATED_RUNS:
        for name in _names(workers):
            yield Case(name, partial(_on_many, bench, results, workers), one_core=True)


def _instance(bench: Bench, results: Results) -> Instance:
    if THREADS not in results:
        raise CaseError(f"it needs the problem that the case {THREADS!r} picks")
    return find(bench, results[THREADS]["generated"])


def _start(bench: Bench, instance: Instance) -> Path:
    """From a good record, a proof's size does not depend on who happens to find one when."""
    path = instance.path.with_suffix(".sol")
    if not path.exists():
        hunt = "--strategy", "swap", "--threads", 1, "--step-limit", HUNT_STEPS
        solve(bench, instance, LIMIT, *hunt, "--output", path)
    return path


def _on_threads(bench: Bench) -> Measurement:
    runs: list[Measurement] = []
    for problem in bench.some(PROBLEMS):
        instance = find(bench, problem)
        options = "--strategy", "exact", "--threads", 2, "--start", _start(bench, instance)
        runs.append(solve(bench, instance, LIMIT, *options) | {"generated": problem})
        if runs[-1]["seconds"] >= SHORTEST_PROOF:
            break
    return runs[-1] | {"first": {name: runs[0][name] for name in ("seconds", "objective")}}


def _probe(bench: Bench, kind: str, instance: Instance, **options: object) -> Measurement:
    arguments = kind, instance.path, _start(bench, instance), json.dumps(options)
    return run_module(bench, f"{__name__}.probe", *arguments, limit=2 * LIMIT).json()


def _real(bench: Bench, instance: Instance, workers: int, times: int, runs: int) -> Measurement:
    options = {"workers": workers, "limit": bench.limit(LIMIT), "times": times, "runs": runs}
    return judged(bench, instance, _probe(bench, "real", instance, **options))


def _simulated(
    bench: Bench, results: Results, instance: Instance, workers: int, times: float, runs: int
) -> Measurement:
    if not {CLUSTER, REAL_CROWD} <= results.keys():
        raise CaseError(f"it needs the costs from the cases {CLUSTER!r} and {REAL_CROWD!r}")
    options = {"workers": workers, "costs": _costs(results), "times": times, "runs": runs}
    return _probe(bench, "simulated", instance, **options)


def _on_many(bench: Bench, results: Results, workers: int) -> Measurement:
    """The work is scaled to a proof that takes two threads SHORTEST_PROOF."""
    if THREADS not in results:
        raise CaseError(f"it needs the time of the case {THREADS!r}")
    first, instance = results[THREADS]["first"], find(bench, PROBLEMS[0])
    run = _simulated(bench, results, instance, workers, SHORTEST_PROOF / first["seconds"], 1)
    if run["objective"] != first["objective"]:
        raise CaseError("the simulated workers proved another optimum than the threads")
    return run


def _costs(results: Results) -> list[tuple[float, float, float]]:
    """Of a call and of a task. Many workers keep the servers busy, and two show a trip alone."""
    return [
        (
            many["coordinator"],
            many["scheduler"],
            max(0, few["trip"] - many["coordinator"] - many["scheduler"]),
        )
        for few, many in zip(results[CLUSTER]["costs"], results[REAL_CROWD]["costs"], strict=True)
    ]


def report(results: Results) -> Report:
    groups = [
        ("2", "measured", [CLUSTER]),
        (f"{CROWD}, slowed", "measured", [REAL_CROWD]),
        (f"{CROWD}, slowed", "**simulation**", [SIMULATED_CROWD]),
    ]
    for workers in SIMULATED_RUNS:
        title = f"{workers:,}, on a proof of {seconds_text(SHORTEST_PROOF)}"
        groups.append((title, "**simulation**", _names(workers)))
    rows = [["workers", "kind", "time", "tasks", "round trip", "efficiency"]]
    for title, kind, names in groups:
        if runs := [results[name] for name in names if name in results]:
            rows.append([title, kind, *_figures(runs)])
    return Report(_headline(results), _findings(results), [rows])


def _figures(runs: list[Measurement]) -> list[str]:
    """Of the run with the median efficiency."""
    runs = sorted(runs, key=lambda run: run["efficiency"])
    run, shares = runs[len(runs) // 2], [f"{100 * run['efficiency']:.0f}" for run in runs]
    share = f"{shares[len(runs) // 2]} %" + (f" ({shares[0]} to {shares[-1]})" if runs[1:] else "")
    return [seconds_text(run["seconds"]), f"{run['tasks']:,}", seconds_text(run["trip"]), share]


def _findings(results: Results) -> list[str]:
    findings = []
    if run := results.get(THREADS):
        findings.append(f"Two threads prove {run['generated']} in {seconds_text(run['seconds'])}.")
    if {CLUSTER, REAL_CROWD} <= results.keys():
        for way, costs in zip(("call", "Dask task"), _costs(results), strict=True):
            coordinator, scheduler, transport = map(seconds_text, costs)
            findings.append(
                f"A {way} costs the coordinator {coordinator} and the scheduler {scheduler}, and "
                f"spends {transport} more on the way."
            )
    return findings


def _headline(results: Results) -> str:
    if not {THREADS, CLUSTER} <= results.keys():
        return ""
    threads, cluster = results[THREADS], results[CLUSTER]
    is_proved = threads["status"] == cluster["status"] == "optimal"
    if not is_proved or threads["objective"] != cluster["objective"]:
        return "Threads and Dask workers did not prove the same optimum."
    ratio = cluster["seconds"] / threads["seconds"]
    return (
        f"Two Dask workers take {ratio:.2f} times as long over a proof as two threads. A cluster "
        "has run on one machine only."
    )


SUITE = Suite("cluster", "Two Dask workers against two threads, and a simulation.", cases, report)
