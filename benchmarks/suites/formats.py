"""Every layout, model and table that has a known value, from the file to its proof."""

from collections.abc import Iterator
from functools import partial

from benchmarks.instances import Instance, listed, same
from benchmarks.product import lextui, solve
from benchmarks.suite import (
    Bench,
    Case,
    Measurement,
    Report,
    Results,
    Suite,
    Target,
    seconds_text,
    value_text,
)

FOLDERS = ("layouts", "models", "tables")
LIMIT = 10
NO_PROOF_ASKED = "models/gt2.mps"
REFUSED = "models/markshare1.mps"


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    instances = [each for each in listed(bench) if each.path.parent.name in FOLDERS]
    for folder in FOLDERS:
        for instance in bench.some(each for each in instances if each.path.parent.name == folder):
            name = " ".join((f"{folder}/{instance.path.name}", *instance.arguments))
            yield Case(name, partial(_measure, bench, instance, len(instances)))


def _measure(bench: Bench, instance: Instance, total: int) -> Measurement:
    """`total` is stored with each case, since a report cannot look at values.tsv."""
    if instance.status != "refused":
        run = solve(bench, instance, LIMIT)
        return run | {"records": run["records"][-1:], "total": total}
    ended = lextui(bench, "solve", instance.path, "--time-limit", 0)
    status = "refused" if ended.status == 2 else "accepted"
    message = ended.last_words.replace(f"{bench.instances}/", "")
    return {"status": status, "message": message, "wall": ended.wall, "total": total}


def _proved_in_time(run: Measurement) -> bool:
    proved = run["status"] == "optimal" and same(run["objective"], run["known"])
    return proved and run["wall"] <= LIMIT


def report(results: Results) -> Report:
    rows = [["file and options", "known", "record", "bound", "status", "search", "whole process"]]
    for name, run in results.items():
        values = [value_text(run.get(key)) for key in ("known", "objective", "bound")]
        search = seconds_text(run["seconds"]) if "seconds" in run else "-"
        rows.append([f"`{name}`", *values, run["status"], search, seconds_text(run["wall"])])

    proofs = Target("Layouts, models and tables proved at their values", f"all, {LIMIT} s each")
    if runs := {n: run for n, run in results.items() if n not in (NO_PROOF_ASKED, REFUSED)}:
        missed = [name.split()[0] for name, run in runs.items() if not _proved_in_time(run)]
        slowest = seconds_text(max(run["wall"] for run in runs.values()))
        text = f"{len(runs) - len(missed)} of {len(runs)}; "
        text += f"not {', '.join(missed)}" if missed else f"the slowest takes {slowest}"
        wanted = max(run["total"] for run in runs.values()) - 2
        proofs = proofs.judged(text, not missed, len(runs), wanted)
    point = Target("gt2", "a feasible point and a true bound")
    if found := results.get(NO_PROOF_ASKED):
        record, bound = found["objective"], found["bound"]
        text = f"record {value_text(record)}, bound {value_text(bound)}"
        point = point.judged(text, record is not None and bound is not None)
    refusal = Target("markshare1, which has continuous variables", "refused")
    if found := results.get(REFUSED):
        refusal = refusal.judged(found["status"], found["status"] == "refused")
    return Report([proofs, point, refusal], rows)


SUITE = Suite("formats", "Proofs of the files in other layouts, models and tables.", cases, report)
