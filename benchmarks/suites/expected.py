"""The expected optimum: how often its range is right, how narrow it is, and what it costs."""

import json
from collections.abc import Iterator
from functools import partial
from statistics import median

from benchmarks.instances import GLOVER, SIZES, chu_beasley, find, problems
from benchmarks.processes import run_module
from benchmarks.suite import Bench, Case, Measurement, Report, Results, Suite

# Kind, items and rows. Most of their proofs take 0.2 to 3 s.
SHAPES = [
    ("chu-beasley", 500, 5),
    ("chu-beasley", 280, 7),
    ("chu-beasley", 175, 10),
    ("chu-beasley", 115, 18),
    ("chu-beasley", 95, 30),
    ("glover-kochenberger", 95, 18),
    ("uncorrelated", 500, 28),
    ("covering", 160, 12),
    ("demands", 105, 6),
    ("equation", 130, 6),
    ("exactly-k", 180, 12),
    ("requires", 160, 12),
    ("one-per-group", 160, 11),
    ("assignment", 36, 5),
    ("quantities", 70, 7),
]
AWKWARD = [
    ("heavy-tails", 80, 15),
    ("parallel-rows", 900, 30),
    ("small-weights", 150, 3),
    ("small-weights", 80, 10),
    ("triplets", 90, 10),
    ("conflicts", 100, 5),
]
SEEDS, AWKWARD_SEEDS = 9, 6  # from 1; the estimate was fitted on seeds from 1,000
# Counted work, roughly in nanoseconds.
PROOF_WORK, PUBLISHED_WORK, QUICK_WORK = 4e9, 5e8, 3e7
COSTED = [(250, 30), (5000, 30), (50_000, 30)]
COSTED_WORKS = [3e6, 3e7, 3e8, 1e9]


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    def case(name: str, task: str, *arguments: object) -> Case:
        return Case(name, partial(_probe, bench, task, *arguments), one_core=True)

    for shapes, seeds in ((SHAPES, SEEDS), (AWKWARD, AWKWARD_SEEDS)):
        for shape in bench.some(shapes):
            is_grouped = shape[0] in ("one-per-group", "assignment")
            specs = [(*shape, 0.5 if is_grouped else (1 + k % 3) / 4, 1 + k) for k in range(seeds)]
            work = QUICK_WORK if bench.quick else PROOF_WORK
            yield case(_name(shape), "proofs", work, bench.some(specs))
    for items, rows in bench.some(COSTED):
        spec = "chu-beasley", items, rows, 0.5, 1
        yield case(f"cost/{items}x{rows}", "costs", bench.some(COSTED_WORKS), spec)
    for name, files in (("Chu-Beasley", chu_beasley(*SIZES)), ("Glover-Kochenberger", GLOVER)):
        if bench.instances:
            yield Case(name, partial(_published, bench, problems(bench, files)), one_core=True)


def _name(shape: tuple[str, int, int]) -> str:
    return "{} {}x{}".format(*shape)


def _probe(bench: Bench, task: str, *arguments: object) -> Measurement:
    ended = run_module(bench, "benchmarks.probes.expected", task, json.dumps(arguments), limit=900)
    return {"runs": ended.json()}


def _published(bench: Bench, names: list[str]) -> Measurement:
    instances = [find(bench, name) for name in names]
    runs = _probe(bench, "published", PUBLISHED_WORK, [str(each.path) for each in instances])
    found = zip(names, instances, runs["runs"], strict=True)
    return {"runs": [{"name": name, "optimum": i.known, "early": run} for name, i, run in found]}


def _estimated(runs: list[Measurement]) -> list[Measurement]:
    return [run for run in runs if run["early"]["range"]]


def _held(runs: list[Measurement]) -> int:
    ranges = ((*run["early"]["range"], run["optimum"]) for run in _estimated(runs))
    return sum(low <= optimum <= high for low, high, optimum in ranges)


def _width(runs: list[Measurement]) -> str:
    moments = [run["early"] for run in _estimated(runs)]
    widths = [(m["range"][1] - m["range"][0]) / abs(m["bound"] - m["record"]) for m in moments]
    return _per_cent(median(widths), 1) if widths else "-"


def _ended(runs: list[Measurement]) -> list[Measurement]:
    return [run for run in runs if run.get("confident", {}).get("reason") == "confidence"]


def _right(runs: list[Measurement]) -> int:
    return sum(run["confident"]["record"] == run["optimum"] for run in _ended(runs))


def _per_cent(part: float, whole: float) -> str:
    return f"{100 * part / whole:.0f} %"


def report(results: Results) -> Report:
    def runs_in(*names: str) -> list[Measurement]:
        return [run for name in names if name in results for run in results[name]["runs"]]

    rows = [["shape", "problems", "with an estimate", "held", "width", "ended", "on the optimum"]]
    for name in (name for name in results if not name.startswith("cost/")):
        runs = runs_in(name)
        counts = len(runs), len(_estimated(runs)), _held(runs), _width(runs)
        endings = (len(_ended(runs)), _right(runs)) if _ended(runs) else "--"
        rows.append([name, *map(str, (*counts, *endings))])
    runs, awkward = runs_in(*map(_name, SHAPES + AWKWARD)), runs_in(*map(_name, AWKWARD))
    if not (estimated := _estimated(runs)):
        return Report(tables=[rows])
    headline = (
        f"A tenth of the way through {len(runs)} proofs, {len(estimated)} have an estimate of the "
        f"optimum. Its 80 % range holds the optimum on {_per_cent(_held(runs), len(estimated))} of "
        f"those, and its median width is {_width(runs)} of the gap."
    )
    findings = [
        f"Of the {len(awkward)} problems in awkward shapes, {len(_estimated(awkward))} have an "
        f"estimate, and it holds on {_held(awkward)}."
    ]
    if ended := _ended(runs):
        share = median(run["confident"]["work"] / run["work"] for run in ended)
        findings.append(
            f"`--confidence 90%` ends {len(ended)} runs, {_per_cent(_right(runs), len(ended))} of "
            f"them on the optimum, after a median of {_per_cent(share, 1)} of the proof's work."
        )
    costed = runs_in(*(name for name in results if name.startswith("cost/")))
    costs = [run["cost"] for run in (*costed, *(run["confident"] for run in runs))]
    findings.append(
        f"The estimate takes a median of {100 * median(costs):.1f} % of a run's processor time, "
        f"and at most {100 * max(costs):.1f} %."
    )
    return Report(headline, findings, [rows])


SUITE = Suite("expected", "The estimate of the optimum, and `--confidence`.", cases, report)
