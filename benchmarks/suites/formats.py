"""Every layout, model and table that has a known value, from the file to its proof."""

from collections.abc import Iterator
from functools import partial

from benchmarks.instances import KNOWN, find, in_set, problems, runs_of
from benchmarks.judging import same
from benchmarks.product import lextui, solve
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

FILES = in_set("formats")
LIMIT = 10


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for name in problems(bench, FILES):
        yield Case(name, partial(_measure, bench, name))


def _measure(bench: Bench, name: str) -> Measurement:
    instance = find(bench, name)
    if instance.status != "refused":
        run = solve(bench, instance, LIMIT)
        return run | {"records": run["records"][-1:]}
    ended = lextui(bench, "solve", instance.path, "--time-limit", 0)
    return {"status": "refused" if ended.status == 2 else "accepted", "wall": ended.wall}


def _is_right(name: str, run: Measurement) -> bool:
    if run["status"] != KNOWN[name]["status"] or run["wall"] > LIMIT:
        return False
    return run["status"] == "refused" or same(run["objective"], run["known"])


def report(results: Results) -> Report:
    if not (runs := runs_of(results, FILES)):
        return Report()
    rows = [["file and options", "status", "value", "search", "whole process"]]
    for name, run in runs.items():
        search = seconds_text(run["seconds"]) if "seconds" in run else "-"
        value = value_text(run.get("objective"))
        rows.append([f"`{name}`", run["status"], value, search, seconds_text(run["wall"])])
    wrong = [f"`{name}`" for name, run in runs.items() if not _is_right(name, run)]
    finding = (
        f"{len(runs) - len(wrong)} of {len(runs)} are proved at their known value or rightly "
        "refused."
    )
    if wrong:
        finding += f" These are not: {', '.join(wrong)}."
    return Report("", [finding + so_far(runs, FILES)], [rows])


SUITE = Suite("formats", "Proofs of the files in other layouts, models and tables.", cases, report)
