"""General models, all minimised, beside HiGHS alone."""

import math
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.catalogue import KNOWN, in_set
from benchmarks.instances import find
from benchmarks.planning import write_model
from benchmarks.probes.highs_alone import read
from benchmarks.processes import run_module
from benchmarks.product import lextui
from benchmarks.suite import Bench, Case, CaseError, Measurement, Report, Results, Suite, proof_text

GENERATED = ["lots-10x12", "lots-30x20", "facilities-40x80", "facilities-100x150"]
GENERATED += ["roster-12x14", "roster-30x28"]
PROBLEMS = [*GENERATED, *in_set("any-model")]
LIMIT, QUICK_PROOF = 15, 7
WITHIN = 1e-6  # The catalogue rounds its optima.


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for name in bench.some(PROBLEMS if bench.instances else GENERATED):
        yield Case(f"{name}/HiGHS", partial(_highs, bench, name))
        yield Case(f"{name}/lextui", partial(_lextui, bench, name))


def _path(bench: Bench, name: str) -> Path:
    if name not in GENERATED:
        return find(bench, name).path
    if not (path := bench.scratch / f"{name}.mps").exists():
        write_model(name, path)
    return path


def _highs(bench: Bench, name: str) -> Measurement:
    arguments = "benchmarks.probes.highs_alone", _path(bench, name), bench.limit(LIMIT)
    return run_module(bench, *arguments, limit=LIMIT).json() | {"limit": LIMIT}


def _lextui(bench: Bench, name: str) -> Measurement:
    path, limit = _path(bench, name), bench.limit(LIMIT)
    run = lextui(bench, "solve", path, "--json", "--time-limit", limit, limit=limit).json()
    known = float(KNOWN[name]["value"]) if name in KNOWN else None
    if run["status"] in ("infeasible", "unbounded") or "error" in run:
        raise CaseError(run.get("error", f"it was called {run['status']}"))
    if known is not None and (_is_below(run["objective"], known) or _is_below(known, run["bound"])):
        raise CaseError(f"{run['bound']} to {run['objective']} contradicts the optimum")
    if run["solution"]:
        _check(path, np.array(run["solution"], float), run["objective"])
    keys = "status", "objective", "bound", "seconds", "proof"
    return {key: run[key] for key in keys} | {"known": known, "limit": limit}


def _check(path: Path, point: np.ndarray, objective: float) -> None:
    """By HiGHS's reading of the file, which shares nothing with ours."""
    lp = read(str(path)).getLp()
    cells, is_integer = lp.a_matrix_, np.array([int(kind) for kind in lp.integrality_], bool)
    terms = cells.value_ * point.repeat(np.diff(cells.start_))
    values = np.append(np.bincount(cells.index_, terms, lp.num_row_), point)
    lower, upper = np.append(lp.row_lower_, lp.col_lower_), np.append(lp.row_upper_, lp.col_upper_)
    miss = np.maximum(lower - values, values - upper) / (1 + np.abs(values))
    worth = lp.offset_ + lp.col_cost_ @ point
    if (
        miss.max() > 1e-6
        or (point[is_integer] % 1).any()
        or not math.isclose(worth, objective, abs_tol=1e-6)
    ):
        raise CaseError("the solution does not pass the check")


def _is_below(one: float | None, other: float | None) -> bool:
    return one is not None and other is not None and one < other - WITHIN * abs(other) - 5e-4


def _is_better(run: Measurement, other: Measurement) -> bool:
    if None in (run["objective"], other["objective"]):
        return run["objective"] is not None
    return bool(run["objective"] < other["objective"] - 1e-7 * abs(other["objective"]) - 1e-5)


def _cell(run: Measurement) -> str:
    value = "none" if run["objective"] is None else f"{run['objective']:.9g}"
    whose = " (exact)" if run.get("proof") == "exact" else ""
    return f"{value}, proved in {proof_text(run)}{whose}" if run["status"] == "optimal" else value


def report(results: Results) -> Report:
    both = [
        (name, results.get(f"{name}/lextui"), results.get(f"{name}/HiGHS")) for name in PROBLEMS
    ]
    pairs = {name: (ours, theirs) for name, ours, theirs in both if ours and theirs}
    if not pairs:
        return Report()
    rows = [["model", "optimum", "lextui", "HiGHS"]]
    for name, (ours, theirs) in pairs.items():
        rows.append([f"`{name}`", f"{ours['known'] or '-'}", _cell(ours), _cell(theirs)])
    proved = [
        [name for name, pair in pairs.items() if pair[k]["status"] == "optimal"] for k in (0, 1)
    ]
    quick = [name for name in proved[1] if pairs[name][1]["seconds"] <= QUICK_PROOF]
    unproved = [name for name in pairs if name not in proved[0] + proved[1]]
    behind = [f"`{name}`" for name, (ours, theirs) in pairs.items() if _is_better(theirs, ours)]
    headline = (
        f"On {len(pairs)} general models, with {LIMIT} s each, lextui proves {len(proved[0])} and "
        f"HiGHS alone {len(proved[1])}. Of the {len(unproved)} that neither proves, its record is "
        f"ahead on {sum(_is_better(*pairs[name]) for name in unproved)}. It is behind on "
        f"{', '.join(behind) or 'none'}."
    )
    finding = (
        f"Of the {len(quick)} that HiGHS proves within {QUICK_PROOF} s, lextui proves "
        f"{sum(name in proved[0] for name in quick)}."
    )
    return Report(headline, [finding], [rows])


SUITE = Suite("any-model", "General models, beside HiGHS alone.", cases, report)
