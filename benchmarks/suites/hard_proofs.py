"""Proofs beyond the peers' reach."""

from collections.abc import Iterator

from benchmarks.baseline import with_baseline
from benchmarks.instances import chu_beasley, problems, runs_of
from benchmarks.product import solve
from benchmarks.suite import Bench, Case, Report, Results, Suite, proof_text, value_text

FILES = [
    "gk02",
    "gk03",
    *chu_beasley("30x100", "5x500", "10x250"),
    "chu-beasley-600x6-0.5-1",
    "chu-beasley-120x30-0.5-1",
    "glover-kochenberger-115x25-0.5-1",
]
LIMIT = 150


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for name in problems(bench, FILES):
        yield from with_baseline(bench, name, solve, name, LIMIT)


def report(results: Results) -> Report:
    rows = [["problem", "record", "proof", "steps"]]
    for name, run in runs_of(results, FILES).items():
        rows.append([name, value_text(run["objective"]), proof_text(run), f"{run['steps']:,}"])
    return Report(tables=[rows])


SUITE = Suite("hard-proofs", "Larger proofs, without the peers.", cases, report)
