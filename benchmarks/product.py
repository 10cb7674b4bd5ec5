"""lextui as its users run it: through the command line, in a process of its own."""

import time
from collections.abc import Sequence

from benchmarks.instances import Instance, find
from benchmarks.judging import judged
from benchmarks.processes import SLACK_SECONDS, Ended, run_module, run_python
from benchmarks.suite import ROOT, Bench, CaseError, Measurement


def lextui(bench: Bench, *arguments: object, limit: float = 0) -> Ended:
    return run_module(bench, "lextui", *arguments, limit=limit)


def solve(bench: Bench, problem: str | Instance, limit: float, *options: object) -> Measurement:
    """A judged result of `lextui solve`."""
    instance = find(bench, problem) if isinstance(problem, str) else problem
    limit = bench.limit(limit)
    arguments = (instance.path, *instance.arguments, "--json", "--time-limit", limit, *options)
    ended = lextui(bench, "solve", *arguments, limit=limit)
    figures = {"limit": limit, "wall": ended.wall, "megabytes": ended.megabytes}
    return judged_result(bench, instance, ended.json()) | figures


def judged_result(bench: Bench, instance: Instance, result: Measurement) -> Measurement:
    """From lextui's JSON. The `records` become pairs of seconds and objective."""
    if "error" in result:
        raise CaseError(f"the engine failed: {result['error']}")
    records = [[round(record["seconds"], 5), record["objective"]] for record in result["records"]]
    keys = "status", "objective", "bound", "solution", "seconds", "steps"
    return judged(bench, instance, {key: result[key] for key in keys} | {"records": records})


def median_run(runs: Sequence[Measurement]) -> Measurement:
    """The run of median search time, with the times of all."""
    middle = sorted(runs, key=lambda run: run["seconds"])[len(runs) // 2]
    return middle | {"all_seconds": [run["seconds"] for run in runs]}


def record_at(run: Measurement, seconds: float) -> float | None:
    earlier = [objective for moment, objective in run["records"] if moment <= seconds]
    return earlier[-1] if earlier else None


def first_steps(bench: Bench, name: str, **variables: str) -> float:
    """The seconds that a new process needs for them. It leaves the problem's kernels cached."""
    arguments = "-P", ROOT / "benchmarks/probes/first_steps.py", find(bench, name).path
    began = time.time()
    return run_python(bench, *arguments, variables=variables).json() - began


def warm_up(bench: Bench) -> None:
    """Compiles every kernel, as a compile would use up a case's time limit."""
    script = "from core.kernels.compiling import all_drivers, load; load(all_drivers())"
    run_python(bench, "-c", script, limit=SLACK_SECONDS)
