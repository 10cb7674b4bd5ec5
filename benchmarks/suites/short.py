"""The value reached in a few seconds, beside the peers."""

from collections.abc import Iterator
from functools import partial
from statistics import mean

from benchmarks.instances import GLOVER, SIZES, gap_percent, named
from benchmarks.peers import PEERS, REQUIRED_PEERS, solve_with
from benchmarks.product import record_at, solve
from benchmarks.suite import Bench, Case, Measurement, Report, Results, Suite, Target, value_text

FILES = GLOVER + [f"OR{size}-0.25_1" for size in SIZES]
LIMIT = 10
EARLY = 1
MOST_GAP = 0.018


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for name in bench.some(FILES):
        instance = named(bench, name)
        yield Case(f"{name}/lextui", partial(solve, bench, instance, LIMIT))
        for peer in PEERS:
            yield Case(f"{name}/{peer}", partial(solve_with, bench, peer, instance, LIMIT))


def early_record(run: Measurement) -> float | None:
    return record_at(run, EARLY)


def _columns(results: Results) -> dict[str, dict[str, float | None]]:
    """The value on each file, under each heading that has any."""

    def runs(solver: str) -> Results:
        return {name: results[case] for name in FILES if (case := f"{name}/{solver}") in results}

    columns = {f"lextui {EARLY} s": {n: early_record(run) for n, run in runs("lextui").items()}}
    for solver in ("lextui", *PEERS):
        columns[f"{solver} {LIMIT} s"] = {n: run["objective"] for n, run in runs(solver).items()}
    return {heading: values for heading, values in columns.items() if values}


def _against_peers(results: Results) -> Target:
    target = Target(f"lextui after {EARLY} s against the best peer after {LIMIT} s", "never worse")
    leads = {}
    for name in FILES:
        if all(f"{name}/{solver}" in results for solver in ("lextui", *REQUIRED_PEERS)):
            best = max(results.get(f"{name}/{peer}", {}).get("objective") or 0 for peer in PEERS)
            leads[name] = (early_record(results[f"{name}/lextui"]) or 0) - best
    if not leads:
        return target
    worse = [name for name, lead in leads.items() if lead < 0]
    equal = list(leads.values()).count(0)
    text = f"better on {len(leads) - equal - len(worse)}, equal on {equal}, worse on "
    return target.judged(text + (", ".join(worse) or "none"), not worse, len(leads), len(FILES))


def report(results: Results) -> Report:
    columns = _columns(results)
    known = {case.partition("/")[0]: run["known"] for case, run in results.items()}
    gaps = {
        heading: mean(gap_percent(value, known[name]) for name, value in values.items())
        for heading, values in columns.items()
    }
    rows = [["file", "known", *columns]]
    for name in filter(known.__contains__, FILES):
        values = [known[name], *(column.get(name) for column in columns.values())]
        rows.append([name, *map(value_text, values)])
    if gaps:
        rows.append(["mean gap", "", *(f"{gap:.4f} %" for gap in gaps.values())])

    target = Target(f"Mean gap after {LIMIT} s on the short set", f"at most {MOST_GAP} %")
    if (ours := f"lextui {LIMIT} s") in gaps:
        gap = gaps[ours]
        target = target.judged(f"{gap:.4f} %", gap <= MOST_GAP, len(columns[ours]), len(FILES))
    return Report([target, _against_peers(results)], rows)


SUITE = Suite("short", "Values after 1 s and 10 s, beside the peers after 10 s.", cases, report)
