"""The record and the bound after a few seconds, beside the peers."""

import math
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from statistics import mean

from benchmarks.catalogue import GLOVER, SIZES
from benchmarks.instances import problems, runs_of
from benchmarks.judging import gap_percent
from benchmarks.peers import PEERS, REQUIRED_PEERS, solve_with
from benchmarks.product import record_at, solve
from benchmarks.suite import Bench, Case, Report, Results, Suite, Table, so_far, value_text

FILES = [*GLOVER, *(f"OR{size}-0.25_1" for size in SIZES)]
LIMIT = 10
EARLY = 1
_BOUND_PEERS = {"HiGHS": ("HiGHS",), "SCIP": ("SCIP", "SCIP-concurrent")}


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for name in problems(bench, FILES):
        yield Case(f"{name}/lextui", partial(solve, bench, name, LIMIT))
        for peer in PEERS:
            yield Case(f"{name}/{peer}", partial(solve_with, bench, peer, name, LIMIT))


def best_values(results: Results) -> dict[str, float]:
    """The known value of each problem, or without one the best that any solver found."""
    best: dict[str, float] = {}
    for case, run in results.items():
        name = case.partition("/")[0]
        best[name] = max(best.get(name, 1), run["known"] or run["objective"] or 0)
    return best


def _records(results: Results, ours: Results) -> tuple[str, Table]:
    best, early = best_values(results), f"lextui {EARLY} s"
    columns = {early: {name: record_at(run, EARLY) for name, run in ours.items()}}
    for solver in ("lextui", *PEERS):
        if runs := runs_of(results, FILES, solver):
            columns[solver] = {name: run["objective"] for name, run in runs.items()}
    rows = [["problem", "known", *columns]]
    for name, run in ours.items():
        values = run["known"], *(column.get(name) for column in columns.values())
        rows.append([name, *map(value_text, values)])

    def mean_gap(values: Mapping[str, float | None]) -> str:
        return f"{mean(gap_percent(value, best[name]) for name, value in values.items()):.3f} %"

    def best_of(peers: Iterable[str]) -> dict[str, float]:
        return {
            name: max(columns.get(peer, {}).get(name) or 0 for peer in peers)
            for name in ours
            if all(name in columns.get(peer, ()) for peer in REQUIRED_PEERS)
        }

    text = (
        f"After {LIMIT} s on {len(ours)} knapsacks, its record is on average "
        f"{mean_gap(columns['lextui'])} below the best known value."
    )
    leads = {name: (columns[early][name] or 0) - value for name, value in best_of(PEERS).items()}
    if leads:
        worse, equal = [n for n, lead in leads.items() if lead < 0], [*leads.values()].count(0)
        text += (
            f" That of the best peer on each file is {mean_gap(best_of(REQUIRED_PEERS))} below, or"
            f" {mean_gap(best_of(PEERS))} counting SCIP's concurrent mode."
            f" After {EARLY} s lextui is ahead of every peer's {LIMIT} s on "
            f"{len(leads) - equal - len(worse)}, level on {equal}, and behind on "
            f"{', '.join(worse) or 'none'}."
        )
    return text + so_far(leads, FILES), rows


def _bounds(results: Results, ours: Results) -> tuple[list[str], Table]:
    """All profits are whole, so a peer's bound is rounded down."""

    def bound(name: str, modes: tuple[str, ...]) -> int | None:
        bounds = filter(None, (results.get(f"{name}/{mode}", {}).get("bound") for mode in modes))
        return min((math.floor(each + 1e-3) for each in bounds), default=None)

    rows, is_tight = [["problem", "lextui's bound", *(f"{peer}'s" for peer in _BOUND_PEERS)]], []
    for name, run in ours.items():
        theirs = [bound(name, modes) for modes in _BOUND_PEERS.values()]
        if any(theirs):
            rows.append([name, *map(value_text, (run["bound"], *theirs))])
            is_tight.append((run["bound"] or math.inf) <= min(filter(None, theirs)))
    finding = (
        f"After {LIMIT} s, lextui's bound is at least as tight as both HiGHS's and SCIP's on "
        f"{sum(is_tight)} of {len(is_tight)}."
    )
    return [finding] if is_tight else [], rows


def report(results: Results) -> Report:
    if not (ours := runs_of(results, FILES, "lextui")):
        return Report()
    (headline, records), (findings, bounds) = _records(results, ours), _bounds(results, ours)
    return Report(headline, findings, [records, bounds])


SUITE = Suite("short", "Records and bounds after 10 s, beside the peers.", cases, report)
