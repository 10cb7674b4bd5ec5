"""Proofs beyond the peers' reach, and their speed against an earlier release."""

from collections.abc import Iterator
from statistics import geometric_mean

from benchmarks.instances import chu_beasley, problems, runs_of
from benchmarks.product import solve, with_baseline
from benchmarks.suite import Bench, Case, Report, Results, Suite, goal, proof_text, value_text

FILES = [
    "gk02",
    "gk03",
    *chu_beasley("30x100", "5x500", "10x250"),
    "chu-beasley-600x6-0.5-1",
    "chu-beasley-120x30-0.5-1",
    "glover-kochenberger-115x25-0.5-1",
]
LIMIT = 150
SHORTEST, LONGEST = 2, 60  # of the baseline's proofs that are compared
GOAL_SECONDS = {"gk03": 30}


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for name in problems(bench, FILES):
        yield from with_baseline(bench, name, solve, name, LIMIT)


def report(results: Results) -> Report:
    runs, earlier = runs_of(results, FILES), runs_of(results, FILES, "baseline")
    rows = [["problem", "record", "proof", "steps", *(["the baseline's proof"] if earlier else [])]]
    for name, run in runs.items():
        proof = proof_text(run)
        if most := GOAL_SECONDS.get(name):
            proof += goal(f"{most} s", run["status"] == "optimal" and run["seconds"] <= most)
        before = [proof_text(earlier.get(name))] if earlier else []
        rows.append([name, value_text(run["objective"]), proof, f"{run['steps']:,}", *before])
    compared = [
        name
        for name, run in earlier.items()
        if name in runs and run["status"] == "optimal" and SHORTEST <= run["seconds"] <= LONGEST
    ]
    if not compared:
        return Report(tables=[rows])
    gain = geometric_mean(earlier[name]["seconds"] / runs[name]["seconds"] for name in compared)
    unproved = [name for name in compared if runs[name]["status"] != "optimal"]
    finding = (
        f"On the {len(compared)} proofs that take the baseline {SHORTEST} to {LONGEST} s, lextui "
        f"is {gain:.2f} times as fast, as a geometric mean"
        f"{goal('twice', gain >= 2 and not unproved)}."
    )
    return Report("", [finding + "".join(f" It does not prove {n}." for n in unproved)], [rows])


SUITE = Suite("hard-proofs", "Larger proofs, also against --baseline.", cases, report)
