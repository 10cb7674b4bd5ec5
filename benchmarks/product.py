"""lextui as its users run it: through the command line, in a process of its own."""

from collections.abc import Sequence

from benchmarks.instances import Instance, judged
from benchmarks.processes import Ended, run_module
from benchmarks.suite import Bench, CaseError, Measurement


def lextui(bench: Bench, *arguments: object, limit: float = 0) -> Ended:
    return run_module(bench, "lextui", *arguments, limit=limit)


def solve(bench: Bench, instance: Instance, limit: float, *options: object) -> Measurement:
    """A judged result of `lextui solve`. Its `records` are pairs of seconds and objective."""
    limit = bench.limit(limit)
    arguments = (instance.path, *instance.arguments, "--json", "--time-limit", limit, *options)
    ended = lextui(bench, "solve", *arguments, limit=limit)
    answer = ended.json()
    if "error" in answer:
        raise CaseError(f"the engine failed: {answer['error']}")
    records = [[round(record["seconds"], 5), record["objective"]] for record in answer["records"]]
    figures = {"limit": limit, "wall": ended.wall, "megabytes": ended.megabytes}
    return judged(bench, instance, answer | figures | {"records": records})


def median_run(runs: Sequence[Measurement]) -> Measurement:
    """The run of median search time, with the times of all."""
    middle = sorted(runs, key=lambda run: run["seconds"])[len(runs) // 2]
    return middle | {"all_seconds": [run["seconds"] for run in runs]}


def record_at(run: Measurement, seconds: float) -> float | None:
    earlier = [objective for moment, objective in run["records"] if moment <= seconds]
    return earlier[-1] if earlier else None


def generated(
    bench: Bench, kind: str, items: int, rows: int, tightness: float = 0.5, seed: int = 0
) -> Instance:
    path = bench.scratch / f"{kind}-{items}x{rows}-{tightness}-{seed}.txt"
    if not path.exists():
        shape = ("-n", items, "-m", rows, "--tightness", tightness, "--seed", seed)
        ended = lextui(bench, "generate", "--kind", kind, *shape, "--output", path)
        if ended.status:
            raise CaseError(ended.last_words)
    return Instance(path)


def warm_kernels(bench: Bench) -> None:
    """Fill the kernel cache, so that no case pays for a compile."""
    solve(bench, generated(bench, "chu-beasley", 100, 30), 0.5)
