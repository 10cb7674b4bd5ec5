"""Records beside the best published values, which come from codes written for one family each."""

from collections.abc import Iterator
from functools import partial
from statistics import mean

from benchmarks.catalogue import FAMILIES, in_set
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

LIMIT, OPEN_LIMIT = 20, 600
# Each family's problems, and the seconds for one.
GROUPS = {family: (in_set(family), LIMIT) for family in FAMILIES}
GROUPS["open"] = in_set("open"), OPEN_LIMIT


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for family, (names, limit) in GROUPS.items():
        for name in bench.some(names if bench.instances else ()):
            yield Case(f"{family}/{name}", partial(_measure, bench, name, limit))


def _measure(bench: Bench, name: str, limit: float) -> Measurement:
    run = solve(bench, name, limit)
    return run | {"records": run["records"][-1:]}


def _shortfall(run: Measurement) -> float:
    """In percent, and negative where ours is the better. No solution counts as 100."""
    if run["objective"] is None:
        return 100
    return run["sense"] * gap_percent(run["objective"], run["known"])


def report(results: Results) -> Report:
    summary = [["family", "time", "problems", "better", "level", "worse", "proved"]]
    summary[0] += ["mean shortfall", "on those not better"]
    rows = [["problem", "published", "record", "shortfall", "found after", "bound"]]
    sentences = []
    for family, (names, limit) in GROUPS.items():
        runs = {name: results[case] for name in names if (case := f"{family}/{name}") in results}
        if not runs:
            continue
        gaps = [_shortfall(run) for run in runs.values()]
        rest = [gap for gap in gaps if gap >= 0]
        better, level = len(gaps) - len(rest), rest.count(0)
        proved = sum(run["status"] == "optimal" for run in runs.values())
        counts = map(str, (len(runs), better, level, len(rest) - level, proved))
        means = (f"{mean(each):.3f} %" if each else "-" for each in (gaps, rest))
        summary.append([family, seconds_text(limit), *counts, *means])
        for (name, run), gap in zip(runs.items(), gaps, strict=True):
            known, record, bound = (value_text(run[key]) for key in ("known", "objective", "bound"))
            found = seconds_text(run["records"][-1][0]) if run["records"] else "-"
            rows.append([name, known, record, f"{gap + 0:.3f} %", found, bound])
        if family in FAMILIES:
            sentences.append(_sentence(family, better, rest) + so_far(runs, names))
    opening = f"After {LIMIT} s, against the best published values that we could find:"
    return Report(" ".join([opening, *sentences]) if sentences else "", tables=[summary, rows])


def _sentence(family: str, better: int, rest: list[float]) -> str:
    text = f"Of {better + len(rest)} {family} problems it is better on {better or 'none'}"
    others = " on the rest" if better else ""
    return f"{text}, and on average {mean(rest):.3f} % short{others}." if rest else f"{text}."


SUITE = Suite("specialists", "Records beside those of codes for one family.", cases, report)
