"""Two Dask workers against two threads, and a simulation of many more."""

from collections.abc import Iterator
from dataclasses import asdict
from functools import partial
from pathlib import Path
from statistics import median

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
LIMIT, COSTS_SECONDS = 120, 5
SHORTEST_PROOF, MOST_RATIO = 30, 1.25
WORKERS = 16, 128, 1024
LONGER = 1000
THREADS, CLUSTER, SIMULATION = "two threads", "two workers", "simulation"


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    yield Case(THREADS, partial(_on_threads, bench))
    yield Case(CLUSTER, partial(_on_workers, bench, results))
    yield Case(SIMULATION, partial(_simulate, bench, results))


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


def _probe(bench: Bench, instance: Instance, kind: str, seconds: float, *more: int) -> Measurement:
    arguments = kind, instance.path, _start(bench, instance), bench.limit(seconds), *more
    ended = run_module(bench, f"{__name__}.probe", *arguments, limit=seconds)
    return ended.json() | {"wall": ended.wall}


def _on_workers(bench: Bench, results: Results) -> Measurement:
    instance = _instance(bench, results)
    return judged(bench, instance, _probe(bench, instance, "proof", LIMIT))


def _simulate(bench: Bench, results: Results) -> Measurement:
    from benchmarks.suites.cluster.simulation import Costs, simulate

    tasks = results.get(CLUSTER, {}).get("tasks", [])
    lengths = [task["seconds"] / task["asked"] for task in tasks if task["has_rest"]]
    if not lengths:
        raise CaseError(f"it needs the tasks of the case {CLUSTER!r}")
    measured = _probe(bench, _instance(bench, results), "costs", COSTS_SECONDS, *WORKERS)
    scheduler, coordinators = measured["scheduler"], measured["coordinator"]
    transport = max(0.0, median(task["trip"] for task in tasks) - scheduler - coordinators["2"])
    work = _work(results[CLUSTER])
    estimates = {
        f"{times} {workers}": asdict(
            simulate(times * work, int(workers), Costs(coordinator, scheduler, transport, lengths))
        )
        for times in (1, LONGER)
        for workers, coordinator in coordinators.items()
        if times == 1 or int(workers) in WORKERS
    }
    return measured | {"transport": transport, "work": work, "estimates": estimates}


def _work(run: Measurement) -> float:
    return sum(task["seconds"] for task in run["tasks"] if task["has_steps"])


def report(results: Results) -> Report:
    rows = [["figure", "kind", "value"]]
    if problem := results.get(THREADS, {}).get("generated"):
        rows.append(["Problem", "generated", problem])
    for name in filter(results.__contains__, (THREADS, CLUSTER)):
        run = results[name]
        times = f"{seconds_text(run['seconds'])} (whole process {seconds_text(run['wall'])})"
        rows.append([name.capitalize(), "measured", f"{times}, {run['steps']:,} steps"])
    if CLUSTER in results:
        rows += _task_rows(results[CLUSTER])
    if SIMULATION in results:
        rows += _simulation_rows(results[SIMULATION])
    return Report(_headline(results), tables=[rows])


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


def _task_rows(run: Measurement) -> list[list[str]]:
    if not (tasks := run["tasks"]):
        return []
    lengths = [task["seconds"] for task in tasks]
    spread = f"median {seconds_text(median(lengths))}, longest {seconds_text(max(lengths))}"
    trip = median(task["trip"] for task in tasks)
    return [
        ["Task lengths", "measured", f"{len(tasks):,} tasks; {spread}"],
        ["Round trip between two tasks", "measured", f"median {seconds_text(trip)}"],
        ["Efficiency of 2 workers", "measured", f"{50 * _work(run) / run['seconds']:.0f} %"],
    ]


def _simulation_rows(run: Measurement) -> list[list[str]]:
    coordinators = (
        f"{seconds_text(cost)} for {int(size):,}" for size, cost in run["coordinator"].items()
    )
    rows = [
        ["Scheduler's processor time per task", "measured", seconds_text(run["scheduler"])],
        ["The coordinator's, by the number of workers", "measured", ", ".join(coordinators)],
    ]
    for key, estimate in run["estimates"].items():
        times, workers = map(int, key.split())
        proof = "this proof" if times == 1 else f"a proof {times:,} times as long"
        value = f"{100 * estimate['efficiency']:.3g} %; the limit is {estimate['limit']}"
        rows.append([f"Efficiency of {workers:,} workers on {proof}", "**simulation**", value])
    return rows


SUITE = Suite("cluster", "Two Dask workers against two threads, and a simulation.", cases, report)
