"""More than one answer: the 100 best, line-ups that differ, and what-if."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks import line_ups
from benchmarks.instances import chu_beasley, find, problems, runs_of
from benchmarks.processes import run_module
from benchmarks.suite import (
    Bench,
    Case,
    CaseError,
    Measurement,
    Report,
    Results,
    Suite,
    seconds_text,
    so_far,
)

# The last of the 100 best values and their sum, which Gurobi 13's pool search gives too.
HUNDRED_BEST = {
    "OR5x100-0.25_1": (24273, 2429580),
    "OR5x100-0.50_1": (42605, 4263070),
    "OR5x100-0.75_1": (59678, 5971139),
}
TABLES = {"line-ups": 1}  # and their seeds
KNAPSACKS = [*chu_beasley("5x100"), *(f"chu-beasley-100x5-0.5-{seed}" for seed in (2, 3, 4))]
BEST, LINE_UPS, REPEATS, LIMIT = 100, 150, 5, 1200


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for name in problems(bench, HUNDRED_BEST):
        yield Case(f"{name}/best", partial(_best, bench, name))
    for name in bench.some(TABLES):
        yield Case(name, partial(_line_ups, bench, name))
    for name in problems(bench, KNAPSACKS):
        yield Case(f"{name}/what-if", partial(_what_if, bench, name))


def _probe(bench: Bench, *arguments: object) -> Measurement:
    run = run_module(bench, "benchmarks.probes.alternatives", *arguments, limit=LIMIT).json()
    if run["status"] != "optimal":
        raise CaseError(f"it ended as {run['status']}")
    return run


def _best(bench: Bench, name: str) -> Measurement:
    run = _probe(bench, "best", find(bench, name).path, BEST)
    found = run["values"][-1], sum(run["values"])
    if len(set(map(tuple, run["solutions"]))) != BEST or found != HUNDRED_BEST.get(name, found):
        raise CaseError(f"the list is wrong: its last value and its sum are {found}")
    return {"seconds": run["seconds"], "best": run["values"][0], "last": found[0]}


def _line_ups(bench: Bench, name: str) -> Measurement:
    line_ups.write_players(path := bench.scratch / f"{name}.csv", TABLES[name])
    run = _probe(bench, "line-ups", path, count := 5 if bench.quick else LINE_UPS)
    chosen, (points, rows) = np.array(run["solutions"]), line_ups.rows_of(path)
    totals = ((chosen @ weights, lower, upper) for weights, lower, upper in rows)
    if len(chosen) != count or any(t.min() < low or t.max() > high for t, low, high in totals):
        raise CaseError("a line-up is missing or breaks a row")
    if np.triu(chosen @ chosen.T, 1).max() > line_ups.SIZE - line_ups.DIFFER:
        raise CaseError("two line-ups are too near")
    if not np.allclose(chosen @ points, run["highs_values"], rtol=0, atol=1e-3):
        raise CaseError("a line-up's value is not HiGHS's optimum")
    return {key: run[key] for key in ("seconds", "highs_seconds")}


def _what_if(bench: Bench, name: str) -> Measurement:
    run = _probe(bench, "what-if", find(bench, name).path, 1 if bench.quick else REPEATS)
    if run["proof"] != "exact":
        raise CaseError("not every figure is proved")
    figures = len(run["items"]) + 2 * len(run["limits"])
    return {key: run[key] for key in ("seconds", "proof_seconds")} | {"figures": figures}


def _ratios(header: list[str], runs: Results, over: str, under: str) -> tuple[list, list[float]]:
    ratios = [run[over] / run[under] for run in runs.values()]
    rows = [
        [name, seconds_text(run[under]), seconds_text(run[over]), f"{ratio:.1f}"]
        for (name, run), ratio in zip(runs.items(), ratios, strict=True)
    ]
    return [[*header, "ratio"], *rows], ratios


def report(results: Results) -> Report:
    lists, asked = runs_of(results, HUNDRED_BEST, "best"), runs_of(results, KNAPSACKS, "what-if")
    best = [["problem", "best value", f"{BEST}th", "search"]]
    best += [
        [k, str(r["best"]), str(r["last"]), seconds_text(r["seconds"])] for k, r in lists.items()
    ]
    header = ["table", "lextui", "a loop over HiGHS"]
    tables, gains = _ratios(header, runs_of(results, TABLES), "highs_seconds", "seconds")
    what_if, costs = _ratios(["problem", "one proof", "what-if"], asked, "seconds", "proof_seconds")
    sentences = []
    if lists:
        most = seconds_text(max(run["seconds"] for run in lists.values()))
        sentences.append(f"The {BEST} best solutions of a 100-item knapsack take at most {most}.")
    if gains:
        sentences.append(
            f"{LINE_UPS} line-ups that differ by {line_ups.DIFFER} come {min(gains):.0f} "
            "times as fast as from a loop over HiGHS."
        )
    if costs:
        sentences.append(f"A whole what-if takes at most {max(costs):.0f} times one proof.")
    missing = so_far([*lists, *gains, *costs], [*HUNDRED_BEST, *TABLES, *KNAPSACKS])
    return Report(" ".join(sentences) + missing * bool(sentences), tables=[best, tables, what_if])


SUITE = Suite("alternatives", "The k best, line-ups that differ, and what-if.", cases, report)
