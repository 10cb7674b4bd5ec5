"""How near a minute comes to the best known values."""

from collections.abc import Iterator
from functools import partial
from statistics import mean

from benchmarks.catalogue import GLOVER
from benchmarks.instances import chu_beasley, find, problems, runs_of
from benchmarks.judging import gap_percent
from benchmarks.product import solve
from benchmarks.suite import (
    Bench,
    Case,
    Measurement,
    Report,
    Results,
    Suite,
    seconds_text,
    so_far,
    value_text,
)

FILES = [*GLOVER, *chu_beasley()]
HARDEST = chu_beasley("10x500", "30x250", "30x500")
SEEDS = range(3)  # the first is the default
LIMIT = 60


def _variant(seed: int) -> str:
    return f"seed {seed}" if seed else ""


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for seed in SEEDS:
        for name in problems(bench, HARDEST if seed else FILES):
            yield Case(f"{name}/{_variant(seed)}".rstrip("/"), partial(_measure, bench, name, seed))


def _measure(bench: Bench, name: str, seed: int) -> Measurement:
    """`--target` only ends a run. The rest of its minute could not make its gap worse."""
    instance = find(bench, name)
    target = ("--target", value_text(instance.known)) if instance.known else ()
    return solve(bench, instance, LIMIT, "--seed", seed, *target)


def _gaps(runs: Results) -> list[float]:
    return [gap_percent(run["objective"], run["known"]) for run in runs.values() if run["known"]]


def report(results: Results) -> Report:
    runs = runs_of(results, FILES)
    seeded = [runs_of(results, HARDEST, _variant(seed)) for seed in SEEDS]
    others = {_variant(seed): seeded[seed] for seed in SEEDS[1:] if seeded[seed]}
    rows = [["problem", "known", "record", "found after", *others]]
    for name, run in runs.items():
        found = seconds_text(run["records"][-1][0]) if run["records"] else "-"
        more = [value_text(each.get(name, {}).get("objective")) for each in others.values()]
        rows.append([name, value_text(run["known"]), value_text(run["objective"]), found, *more])

    headline, findings = "", []
    if gaps := _gaps(runs):
        short = sum(gap > 0 for gap in gaps)
        headline = (
            f"Within {LIMIT} s it reaches the best known value on {len(gaps) - short} of "
            f"{len(gaps)} public knapsacks. The mean gap is {mean(gaps):.4f} %."
        ) + so_far(gaps, FILES)
    if others and (gaps := [gap for each in seeded for gap in _gaps(each)]):
        findings.append(
            f"Over {len(SEEDS)} seeds on the 10x500, 30x250 and 30x500 files, the mean gap is "
            f"{mean(gaps):.4f} %." + so_far(gaps, HARDEST * len(SEEDS))
        )
    return Report(headline, findings, [rows])


SUITE = Suite("minute", "Records after 60 s on 38 public knapsacks.", cases, report)
