"""Proofs beyond the peers' reach, each with its target time as its limit."""

from collections.abc import Iterator
from functools import partial

from benchmarks.instances import chu_beasley, named
from benchmarks.product import solve
from benchmarks.suite import (
    Bench,
    Case,
    Measurement,
    Report,
    Results,
    Suite,
    Target,
    seconds_text,
    value_text,
)

GROUPS = (
    ("gk02 and the three 30x100 files", ["gk02", *chu_beasley("30x100")], 10),
    ("the three 5x500 files", chu_beasley("5x500"), 30),
    ("the three 10x250 files", chu_beasley("10x250"), 900),
)


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for _, names, limit in bench.some(GROUPS):
        for name in bench.some(names):
            yield Case(name, partial(solve, bench, named(bench, name), limit))


def _proof_time(run: Measurement) -> str:
    return seconds_text(run["seconds"]) if run["status"] == "optimal" else "not proved"


def report(results: Results) -> Report:
    targets, rows = [], [["file", "limit", "proof", "record", "bound", "known", "steps"]]
    for what, names, limit in GROUPS:
        runs = {name: results[name] for name in names if name in results}
        target = Target(f"Proofs of {what}", f"{limit} s each")
        if runs:
            good = all(r["status"] == "optimal" and r["seconds"] <= limit for r in runs.values())
            times = ", ".join(map(_proof_time, runs.values()))
            target = target.judged(times, good, len(runs), len(names))
        targets.append(target)
        for name, run in runs.items():
            values = [value_text(run[key]) for key in ("objective", "bound", "known")]
            times_taken = [seconds_text(run["limit"]), _proof_time(run)]
            rows.append([name, *times_taken, *values, f"{run['steps']:,}"])
    return Report(targets, rows)


SUITE = Suite("hard-proofs", "Proofs that the peers do not come near.", cases, report)
