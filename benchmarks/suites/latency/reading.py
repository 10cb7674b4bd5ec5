"""Whether reading ten times the data takes about ten times as long."""

from collections.abc import Callable, Iterator
from functools import partial

from benchmarks.processes import run_module
from benchmarks.product import generated
from benchmarks.reference import Knapsack, read_knapsack
from benchmarks.suite import Bench, Case, CaseError, Measurement, Results, Target, seconds_text

ITEMS = 5_000
ROWS = 20
MOST_RATIO = 15


def _table(problem: Knapsack) -> Iterator[str]:
    yield ",".join(["name", "value", *(f"weight{row}" for row in range(ROWS))])
    for item, numbers in enumerate(zip(problem.profits, *problem.weights, strict=True)):
        yield ",".join(map(str, (f"item{item}", *numbers)))
    yield ",".join(map(str, ("capacity", "", *problem.capacities)))


def _mps(problem: Knapsack) -> Iterator[str]:
    yield from ("NAME knapsack", "ROWS", " N cost", *(f" L r{row}" for row in range(ROWS)))
    yield "COLUMNS"
    for item, profit in enumerate(problem.profits):
        yield f" x{item} cost {-profit}"
        yield from (f" x{item} r{row} {problem.weights[row][item]}" for row in range(ROWS))
    yield from ("RHS", *(f" rhs r{row} {problem.capacities[row]}" for row in range(ROWS)))
    yield from ("BOUNDS", *(f" BV bound x{item}" for item in range(len(problem.profits))))
    yield "ENDATA"


_WRITERS: dict[str, Callable[[Knapsack], Iterator[str]]] = {"csv": _table, "mps": _mps}
_KINDS = {"txt": "OR-Library", "csv": "CSV", "mps": "MPS"}


def cases(bench: Bench) -> Iterator[Case]:
    for suffix, kind in _KINDS.items():
        yield Case(f"reading/{kind}", partial(_measure, bench, suffix))


def _measure(bench: Bench, suffix: str) -> Measurement:
    items = 50 if bench.quick else ITEMS
    return {"small": _time(bench, suffix, items), "large": _time(bench, suffix, 10 * items)}


def _time(bench: Bench, suffix: str, items: int) -> float:
    path = generated(bench, "chu-beasley", items, ROWS).path
    if suffix in _WRITERS:
        lines = _WRITERS[suffix](read_knapsack(path))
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


def targets(results: Results) -> Iterator[Target]:
    for kind in _KINDS.values():
        target = Target(
            f"Reading ten times the data, {kind}", f"at most {MOST_RATIO} times as long"
        )
        if times := results.get(f"reading/{kind}"):
            ratio = times["large"] / times["small"]
            both = f"{seconds_text(times['small'])} and {seconds_text(times['large'])}"
            target = target.judged(f"{ratio:.1f} times ({both})", ratio <= MOST_RATIO)
        yield target
