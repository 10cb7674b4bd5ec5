"""Knapsacks with side conditions and their near relatives, every solver on one core."""

import random
import zlib
from collections.abc import Iterator
from functools import partial

from benchmarks.catalogue import in_set
from benchmarks.instances import Instance, find, problems, runs_of
from benchmarks.peers import REQUIRED_PEERS, solve_with
from benchmarks.product import record_at, solve
from benchmarks.suite import (
    Bench,
    Case,
    Measurement,
    Report,
    Results,
    Suite,
    proof_text,
    seconds_text,
    so_far,
    value_text,
)

FRESH = [
    "exactly-k-250x30-0.25-101",
    "one-per-group-1000x10-0.5-101",
    "requires-250x30-0.25-101",
    "conflicts-500x5-0.25-101",
    "demands-100x30-0.5-101",
    "quantities-100x10-0.5-101",
    "assignment-100x10-0.5-101",
    "single-hard-150x1-0.5-101",
    "single-spanner-1000x1-0.3-101",
]
PROBLEMS = [*in_set("side-conditions"), *FRESH]
# Outside the field of a few dense rows with simple sparse ones. The rest are compared with peers.
MIPLIB = ["cap6000.mps.gz", "harp2.mps.gz", "mitre.mps.gz", "p2756.mps.gz"]
LIMIT, EARLY = 10, 1
MEMORY, MEMORY_ITEMS, MEMORY_CONFLICTS = "memory/lextui", 20_000, 100_000


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for solver in ("lextui", *REQUIRED_PEERS):
        for name in problems(bench, PROBLEMS):
            yield Case(f"{name}/{solver}", partial(_measure, bench, name, solver), one_core=True)
    yield Case(MEMORY, partial(_memory, bench))


def _measure(bench: Bench, name: str, solver: str) -> Measurement:
    """`digest` keeps a peer's stored result from standing for a generator's changed problem."""
    model = find(bench, name).reference()
    about = {"digest": zlib.crc32(repr(model).encode())}
    if solver == "lextui":
        return solve(bench, name, LIMIT, "--threads", 1) | about
    return solve_with(bench, solver, name, LIMIT, one_core=True) | about


def _memory(bench: Bench) -> Measurement:
    items, count = (200, 1000) if bench.quick else (MEMORY_ITEMS, MEMORY_CONFLICTS)
    draw, pairs = random.Random(1), set[tuple[int, ...]]()
    while len(pairs) < count:
        pairs.add(tuple(sorted(draw.sample(range(items), 2))))
    profits, weights = ([draw.randint(1, 1000) for _ in range(items)] for _ in range(2))
    lines = ["Maximize", *(f"+ {profit} x{item}" for item, profit in enumerate(profits))]
    lines += ["Subject To", *(f"+ {weight} x{item}" for item, weight in enumerate(weights))]
    lines += [f"<= {sum(weights) // 10}", *(f"x{a} + x{b} <= 1" for a, b in sorted(pairs))]
    lines += ["Binaries", *(f"x{item}" for item in range(items)), "End\n"]
    (path := bench.scratch / "many-conflicts.lp").write_text("\n".join(lines))
    run = solve(bench, Instance(path), LIMIT)
    return run | {"records": run["records"][-1:]}


def _score(run: Measurement, value: float | None) -> float:
    """Larger is better."""
    return float("-inf") if value is None else run["sense"] * value


def _peers(results: Results, name: str) -> Results:
    runs = {peer: results.get(f"{name}/{peer}") for peer in REQUIRED_PEERS}
    digest = results[f"{name}/lextui"]["digest"]
    return {peer: run for peer, run in runs.items() if run and run["digest"] == digest}


def _against_peers(results: Results, ours: Results) -> tuple[str, list[str]]:
    behind, compared, is_early = [], [], []
    for name, run in ours.items():
        if name in MIPLIB or not (peers := _peers(results, name).values()):
            continue
        compared.append(name)
        best = max(_score(run, peer["objective"]) for peer in peers)
        if _score(run, run["objective"]) < best:
            behind.append(f"`{name}`")
        if all(each["status"] != "optimal" for each in (run, *peers)):
            is_early.append(_score(run, record_at(run, EARLY)) >= best)
    if not compared:
        return "", []
    headline = (
        f"On {len(compared)} knapsacks with side conditions and related problems, with one core "
        f"for each solver, its record after {LIMIT} s is behind the best peer's on "
        f"{', '.join(behind) or 'none'}.{so_far(compared, set(PROBLEMS) - set(MIPLIB))}"
    )
    finding = (
        f"Of the {len(is_early)} that no solver proves, lextui has the best peer's record within "
        f"{EARLY} s on {sum(is_early)}."
    )
    return headline, [finding] if is_early else []


def _memory_finding(results: Results) -> Iterator[str]:
    if run := results.get(MEMORY):
        size = f"{run['megabytes']:,.0f} MB"
        yield f"{MEMORY_ITEMS:,} items with {MEMORY_CONFLICTS:,} conflicts take {size} at the peak."


def _cell(run: Measurement | None) -> str:
    if run is None:
        return "-"
    if run["status"] == "optimal":
        return f"{value_text(run['objective'])}, proved in {proof_text(run)}"
    return "none" if run["objective"] is None else value_text(run["objective"])


def report(results: Results) -> Report:
    ours = runs_of(results, PROBLEMS, "lextui")
    rows = [["problem", "sense", "known", f"lextui {seconds_text(EARLY)}", "lextui"]]
    rows[0] += REQUIRED_PEERS
    for name, run in ours.items():
        values = map(value_text, (run["known"], record_at(run, EARLY)))
        theirs = map(_cell, map(_peers(results, name).get, REQUIRED_PEERS))
        sense = "max" if run["sense"] > 0 else "min"
        rows.append([f"`{name}`", sense, *values, _cell(run), *theirs])
    headline, findings = _against_peers(results, ours)
    return Report(headline, [*findings, *_memory_finding(results)], [rows])


SUITE = Suite("side-conditions", "Side conditions, beside the peers.", cases, report)
