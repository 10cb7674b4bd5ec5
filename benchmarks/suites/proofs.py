"""Time to prove the optimum, against the fastest peer on each file."""

from collections.abc import Iterable, Iterator
from functools import partial
from statistics import geometric_mean

from benchmarks.instances import chu_beasley, problems, runs_of
from benchmarks.peers import PEERS, REQUIRED_PEERS, solve_with
from benchmarks.product import median_run, solve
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
)

FILES = ["gk01", *chu_beasley("5x100", "10x100", "5x250")]
LIMIT = 200
REPEATS = 5


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for name in problems(bench, FILES):
        yield Case(f"{name}/lextui", partial(_ours, bench, name))
        for peer in PEERS:
            yield Case(f"{name}/{peer}", partial(_theirs, bench, results, name, peer))


def _ours(bench: Bench, name: str) -> Measurement:
    return median_run([solve(bench, name, LIMIT) for _ in bench.some(range(REPEATS))])


def _theirs(bench: Bench, results: Results, name: str, peer: str) -> Measurement:
    """Only the fastest peer counts, so each is cut off once it cannot be that."""
    earlier = list(PEERS)[: list(PEERS).index(peer)]
    return solve_with(bench, peer, name, min([LIMIT, *_times(results, name, earlier)]))


def _times(results: Results, name: str, peers: Iterable[str]) -> list[float]:
    runs = [results[case] for peer in peers if (case := f"{name}/{peer}") in results]
    return [min(run["seconds"], run["limit"]) for run in runs]


def report(results: Results) -> Report:
    ours = runs_of(results, FILES, "lextui")
    fastest = {
        name: min(_times(results, name, PEERS))
        for name in ours
        if len(_times(results, name, REQUIRED_PEERS)) == len(REQUIRED_PEERS)
    }
    unproved = [name for name in fastest if ours[name]["status"] != "optimal"]
    ratios = {name: fastest[name] / ours[name]["seconds"] for name in fastest.keys() - unproved}
    peers = [peer for peer in PEERS if runs_of(results, FILES, peer)]
    rows = [["problem", "lextui", "whole process", *peers, "times faster"]]
    for name, run in ours.items():
        theirs = [proof_text(results.get(f"{name}/{peer}")) for peer in peers]
        faster = f"{ratios[name]:,.0f}" if name in ratios else "-"
        rows.append([name, proof_text(run), seconds_text(run["wall"]), *theirs, faster])
    if not ratios:
        return Report(tables=[rows])
    mean = geometric_mean(ratios.values())
    whole = [fastest[name] / ours[name]["wall"] for name in ratios]
    headline = (
        f"On {len(ratios)} knapsacks of 100 to 250 items and 5 to 15 rows, lextui proves the "
        f"optimum {mean:,.0f} times faster than the fastest of SCIP, HiGHS and CP-SAT, as a "
        f"geometric mean. With its start-up that is {geometric_mean(whole):,.0f} times, from "
        f"{min(whole):,.0f} to {max(whole):,.0f}."
    )
    headline += "".join(f" It does not prove {name}." for name in unproved)
    return Report(headline + so_far(fastest, FILES), tables=[rows])


SUITE = Suite("proofs", "Proof times beside SCIP, HiGHS and CP-SAT.", cases, report)
