"""Time to prove the optimum, against the fastest peer on each file."""

from collections.abc import Iterator
from functools import partial
from statistics import geometric_mean

from benchmarks.instances import chu_beasley, named
from benchmarks.peers import PEERS, REQUIRED_PEERS, solve_with
from benchmarks.product import median_run, solve
from benchmarks.suite import Bench, Case, Measurement, Report, Results, Suite, Target, seconds_text

FILES = ["gk01", *chu_beasley("5x100", "10x100", "5x250")]
HEADLINE_FILES = ("gk01", "OR10x100-0.25_1", "OR5x250-0.25_1")
LIMIT = 200
REPEATS = 5


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for name in bench.some(FILES):
        yield Case(f"{name}/lextui", partial(_ours, bench, name))
        for peer in PEERS:
            yield Case(f"{name}/{peer}", partial(_theirs, bench, results, name, peer))


def _ours(bench: Bench, name: str) -> Measurement:
    return median_run([solve(bench, named(bench, name), LIMIT) for _ in bench.some(range(REPEATS))])


def _theirs(bench: Bench, results: Results, name: str, peer: str) -> Measurement:
    """Only the fastest peer counts, so each is cut off once it cannot be that."""
    earlier = list(PEERS)[: list(PEERS).index(peer)]
    cut_off = min([LIMIT, *_times(results, name, earlier)])
    return solve_with(bench, peer, named(bench, name), cut_off)


def _times(results: Results, name: str, peers: list[str]) -> list[float]:
    runs = [results[case] for peer in peers if (case := f"{name}/{peer}") in results]
    return [min(run["seconds"], run["limit"]) for run in runs]


def _speed_up(results: Results, name: str, clock: str) -> float | None:
    """None until lextui and every required peer have been run."""
    ours = results.get(f"{name}/lextui")
    if not ours or len(_times(results, name, list(REQUIRED_PEERS))) < len(REQUIRED_PEERS):
        return None
    return min(_times(results, name, list(PEERS))) / ours[clock]


def _cell(run: Measurement | None) -> str:
    if run is None:
        return "-"
    if run["status"] == "optimal":
        return seconds_text(run["seconds"])
    return f"> {seconds_text(min(run['seconds'], run['limit']))}"


def report(results: Results) -> Report:
    ratios = {name: ratio for name in FILES if (ratio := _speed_up(results, name, "seconds"))}
    proved = {name for name in ratios if results[f"{name}/lextui"]["status"] == "optimal"}
    peers = [peer for peer in PEERS if any(f"{name}/{peer}" in results for name in FILES)]
    rows = [["file", "lextui", "whole process", *peers, "times faster"]]
    for name in FILES:
        runs = [results.get(f"{name}/{solver}") for solver in ("lextui", *peers)]
        if any(runs):
            wall = seconds_text(runs[0]["wall"]) if runs[0] else "-"
            faster = f"{ratios[name]:,.0f}" if name in proved else "-"
            rows.append([name, _cell(runs[0]), wall, *map(_cell, runs[1:]), faster])

    overall = Target("Proof speed over the fastest peer, geometric mean of ten files", "100 times")
    if ratios:
        mean = geometric_mean(ratios.values())
        whole = geometric_mean(_speed_up(results, name, "wall") or 1 for name in ratios)
        overall = overall.judged(
            f"{mean:,.0f} times ({whole:,.0f} with lextui's start-up)"
            + "".join(f"; {name} not proved" for name in ratios if name not in proved),
            mean >= 100 and proved == set(ratios),
            len(ratios),
            len(FILES),
        )
    targets = [overall]
    for name in HEADLINE_FILES:
        target = Target(f"Proof speed over the fastest peer on {name}", "30 times")
        if name in proved:
            target = target.judged(f"{ratios[name]:,.0f} times", ratios[name] >= 30)
        elif name in ratios:
            target = target.judged("not proved", False)
        targets.append(target)
    return Report(targets, rows)


SUITE = Suite("proofs", "Proof times beside SCIP, HiGHS and CP-SAT.", cases, report)
