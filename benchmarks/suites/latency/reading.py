"""Whether reading ten times the data takes about ten times as long."""

from collections.abc import Callable, Iterator
from functools import partial

from benchmarks.instances import find
from benchmarks.processes import run_module
from benchmarks.reference import Model
from benchmarks.suite import Bench, Case, CaseError, Measurement, Results, seconds_text
from benchmarks.suites.latency.rows import Rows

ITEMS = 5_000
ROWS = 20


def _table(problem: Model) -> Iterator[str]:
    yield ",".join(["name", "value", *(f"weight{row}" for row in range(ROWS))])
    weights = [row.weights for row in problem.rows]
    for item, numbers in enumerate(zip(problem.objective, *weights, strict=True)):
        yield ",".join(map(str, (f"item{item}", *numbers)))
    yield ",".join(map(str, ("capacity", "", *(row.upper for row in problem.rows))))


def _mps(problem: Model) -> Iterator[str]:
    yield from ("NAME knapsack", "ROWS", " N cost", *(f" L r{row}" for row in range(ROWS)))
    yield "COLUMNS"
    for item, profit in enumerate(problem.objective):
        yield f" x{item} cost {-profit}"
        yield from (f" x{item} r{row} {problem.rows[row].weights[item]}" for row in range(ROWS))
    yield from ("RHS", *(f" rhs r{row} {problem.rows[row].upper}" for row in range(ROWS)))
    yield from ("BOUNDS", *(f" BV bound x{item}" for item in range(len(problem.objective))))
    yield "ENDATA"


_WRITERS: dict[str, Callable[[Model], Iterator[str]]] = {"csv": _table, "mps": _mps}
_KINDS = {"txt": "OR-Library", "csv": "CSV", "mps": "MPS"}


def cases(bench: Bench) -> Iterator[Case]:
    for suffix, kind in _KINDS.items():
        yield Case(f"reading/{kind}", partial(_measure, bench, suffix))


def _measure(bench: Bench, suffix: str) -> Measurement:
    items = 50 if bench.quick else ITEMS
    return {"small": _time(bench, suffix, items), "large": _time(bench, suffix, 10 * items)}


def _time(bench: Bench, suffix: str, items: int) -> float:
    instance = find(bench, f"chu-beasley-{items}x{ROWS}-0.5-0")
    path = instance.path
    if suffix in _WRITERS:
        lines = _WRITERS[suffix](instance.reference())
        path = path.with_suffix(f".{suffix}")
        path.write_text("\n".join(lines) + "\n")
    # The set-up reads once, so that late imports are not timed.
    read = f"problem = read_problem({str(path)!r})"
    setup = f"from core.formats import read_problem; {read}"
    setup += f"; assert (problem.n, problem.m) == ({items}, {ROWS})"
    ended = run_module(bench, "timeit", "-n", 1, "-r", 3, "-u", "sec", "-s", setup, read)
    if ended.status:
        raise CaseError(ended.last_words)
    return float(ended.stdout.partition("best of 3:")[2].split()[0])


def rows(results: Results) -> Rows:
    for kind in _KINDS.values():
        if times := results.get(f"reading/{kind}"):
            text = f"{seconds_text(times['small'])} and {seconds_text(times['large'])}"
            yield f"Reading {ITEMS:,} and {10 * ITEMS:,} items of {ROWS} rows, {kind}", text
