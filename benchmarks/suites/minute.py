"""How near a minute comes to the best known values."""

from collections.abc import Iterator
from functools import partial
from statistics import mean

from benchmarks.instances import GLOVER, SIZES, chu_beasley, gap_percent, named
from benchmarks.product import solve
from benchmarks.suite import Bench, Case, Report, Results, Suite, Target, seconds_text, value_text

FILES = GLOVER + chu_beasley(*SIZES)
LIMIT = 60
LEAST_REACHED = 26
MOST_GAP = 0.006


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for name in bench.some(FILES):
        yield Case(name, partial(solve, bench, named(bench, name), LIMIT))


def report(results: Results) -> Report:
    runs = {name: results[name] for name in FILES if name in results}
    gaps = {name: gap_percent(run["objective"], run["known"]) for name, run in runs.items()}
    rows = [["file", "known", "record", "gap", "found after", "proved after"]]
    for name, run in runs.items():
        found = seconds_text(run["records"][-1][0]) if run["records"] else "-"
        proved = seconds_text(run["seconds"]) if run["status"] == "optimal" else "-"
        values = [value_text(run["known"]), value_text(run["objective"])]
        rows.append([name, *values, f"{gaps[name]:.4f} %" if gaps[name] else "0", found, proved])

    reached = Target(
        f"Files at their best known value after {LIMIT} s", f"{LEAST_REACHED} of {len(FILES)}"
    )
    near = Target(f"Mean gap after {LIMIT} s", f"at most {MOST_GAP} %")
    if runs:
        count, gap = sum(gap <= 0 for gap in gaps.values()), mean(gaps.values())
        reached = reached.judged(str(count), count >= LEAST_REACHED, len(runs), len(FILES))
        near = near.judged(f"{gap:.4f} %", gap <= MOST_GAP, len(runs), len(FILES))
    return Report([reached, near], rows)


SUITE = Suite("minute", "Values after 60 s on all 38 public knapsacks.", cases, report)
