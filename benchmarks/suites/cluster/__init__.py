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
    goal,
    seconds_text,
)

# The first whose proof is long enough is taken.
PROBLEMS = "chu-beasley-140x30-0.5-4", "chu-beasley-150x30-0.5-3"
HUNT_STEPS = 300_000
LIMIT = 150
SHORTEST_PROOF, MOST_RATIO = 30, 1.25
# More processes than cores can all search at once if they sleep for most of the time.
CROWD, CROWD_PROBLEM, CROWD_SLOWER, CROWD_RUNS = 32, "chu-beasley-110x30-0.5-4", 40, 3
JUDGED, LEAST_EFFICIENCY, JUDGED_RUNS = 128, 0.5, 3
# Workers, and how many times as long the proof is.
SIMULATED = (16, 1), (JUDGED, 1), (1024, 1000)
THREADS, CLUSTER = "two threads", "two workers"
REAL_CROWD, SIMULATED_CROWD = f"{CROWD} slowed workers", f"{CROWD} slowed workers, simulated"


def _names(workers: int, times: int) -> list[str]:
    runs = JUDGED_RUNS if workers == JUDGED else 1
    return [f"{workers} workers x {times}, simulated/{run}" for run in range(runs)]


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    yield Case(THREADS, partial(_on_threads, bench))
    yield Case(CLUSTER, lambda: _real(bench, _instance(bench, results), 2, 1, 1))
    if bench.quick:
        return
    crowd = find(bench, CROWD_PROBLEM), CROWD, CROWD_SLOWER, CROWD_RUNS
    yield Case(REAL_CROWD, partial(_real, bench, *crowd))
    yield Case(SIMULATED_CROWD, partial(_simulated, bench, results, *crowd))
    for workers, times in SIMULATED:
        for name in _names(workers, times):
            measure = partial(_simulated, bench, results, None, workers, times, 1)
            yield Case(name, measure, one_core=True)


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
    for problem in bench.some(PROBLEMS):
        instance = find(bench, problem)
        options = "--strategy", "exact", "--threads", 2, "--start", _start(bench, instance)
        run = solve(bench, instance, LIMIT, *options)
        if run["seconds"] >= SHORTEST_PROOF:
            break
    return run | {"generated": problem}


def _probe(bench: Bench, kind: str, instance: Instance, **options: object) -> Measurement:
    arguments = kind, instance.path, _start(bench, instance), json.dumps(options)
    return run_module(bench, f"{__name__}.probe", *arguments, limit=2 * LIMIT).json()


def _real(bench: Bench, instance: Instance, workers: int, times: int, runs: int) -> Measurement:
    options = {"workers": workers, "limit": bench.limit(LIMIT), "times": times, "runs": runs}
    return judged(bench, instance, _probe(bench, "real", instance, **options))


def _simulated(
    bench: Bench, results: Results, instance: Instance | None, workers: int, times: int, runs: int
) -> Measurement:
    if not {CLUSTER, REAL_CROWD} <= results.keys():
        raise CaseError(f"it needs the costs from the cases {CLUSTER!r} and {REAL_CROWD!r}")
    options = {"workers": workers, "costs": _costs(results), "times": times, "runs": runs}
    run = _probe(bench, "simulated", instance or _instance(bench, results), **options)
    if run["objective"] != results[REAL_CROWD if instance else CLUSTER]["objective"]:
        raise CaseError("the simulated workers proved another optimum than the real ones")
    return run


def _costs(results: Results) -> dict:
    """Two workers send their tasks one by one and many in batches, which tells the two apart."""
    few, many = results[CLUSTER]["costs"], results[REAL_CROWD]["costs"]
    costs: dict = {}
    for server in ("coordinator", "scheduler"):
        per_batch = max(0, (few[server] - many[server]) / (few["batches"] - many["batches"]))
        costs[server] = per_batch, many[server] - per_batch * many["batches"]
    served = few["coordinator"] + few["scheduler"]
    return costs | {"transport": max(0, results[CLUSTER]["trip"] - served)}


def report(results: Results) -> Report:
    rows, findings = [["workers", "kind", "proof", "tasks", "round trip", "efficiency"]], []

    def add(workers: str, kind: str, names: list[str], least: float = 0) -> None:
        if runs := sorted(filter(None, map(results.get, names)), key=lambda run: run["efficiency"]):
            run, spread = runs[len(runs) // 2], [f"{100 * each['efficiency']:.0f}" for each in runs]
            share = f"{100 * run['efficiency']:.0f} %" + f" ({spread[0]} to {spread[-1]})" * (
                len(runs) > 1
            )
            share += goal(f"{100 * least:.0f} %", run["efficiency"] >= least)
            times = seconds_text(run["seconds"]), f"{run['tasks']:,}", seconds_text(run["trip"])
            rows.append([workers, kind, *times, share])

    add("2", "measured", [CLUSTER])
    add(f"{CROWD}, slowed", "measured", [REAL_CROWD])
    add(f"{CROWD}, slowed", "**simulation**", [SIMULATED_CROWD])
    for workers, times in SIMULATED:
        title = f"{workers:,}" + f", on a proof {times:,} times as long" * (times > 1)
        add(title, "**simulation**", _names(workers, times), LEAST_EFFICIENCY * (workers == JUDGED))
    if run := results.get(THREADS):
        findings.append(f"Two threads prove {run['generated']} in {seconds_text(run['seconds'])}.")
    if {CLUSTER, REAL_CROWD} <= results.keys():
        costs = _costs(results)
        findings += [
            f"The {server} spends {seconds_text(costs[server][0])} on a batch of tasks, and "
            f"{seconds_text(costs[server][1])} on each task."
            for server in ("coordinator", "scheduler")
        ]
    return Report(_headline(results), findings, [rows])


def _headline(results: Results) -> str:
    if not {THREADS, CLUSTER} <= results.keys():
        return ""
    threads, cluster = results[THREADS], results[CLUSTER]
    is_proved = threads["status"] == cluster["status"] == "optimal"
    if not is_proved or threads["objective"] != cluster["objective"]:
        return f"Threads and Dask workers did not prove the same optimum{goal('a proof', False)}."
    ratio = cluster["seconds"] / threads["seconds"]
    wanted = f"{MOST_RATIO}, on a proof of {SHORTEST_PROOF} s or more"
    verdict = goal(wanted, ratio <= MOST_RATIO and threads["seconds"] >= SHORTEST_PROOF)
    return f"Two Dask workers take {ratio:.2f} times as long over a proof as two threads{verdict}."


SUITE = Suite("cluster", "Two Dask workers against two threads, and a simulation.", cases, report)
