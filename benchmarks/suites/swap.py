"""The swap move, whole, on one core: for this CPU, and for one with no wide vectors."""

from collections.abc import Iterator
from functools import partial

from benchmarks.processes import run_module
from benchmarks.suite import Bench, Case, CaseError, Measurement, Report, Results, Suite

# Rows, and the chosen and unchosen items in the window.
SHAPES = ((30, 32), (30, 64), (100, 64), (10, 32), (10, 64), (5, 32), (5, 64))
SECONDS = 3


def _name(rows: int, side: int) -> str:
    return f"{rows} rows, {side} x {side}"


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for shape in bench.some(SHAPES):
        yield Case(_name(*shape), partial(_measure, bench, shape, {}))
    if not bench.quick:
        generic = partial(_measure, bench, SHAPES[0], {"NUMBA_CPU_NAME": "generic"})
        yield Case(f"{_name(*SHAPES[0])}, generic CPU", generic)


def _measure(bench: Bench, shape: tuple[int, int], variables: dict[str, str]) -> Measurement:
    """The first case compiles into an empty cache, and so has the assembly to look at."""
    if not bench.quick:
        variables = variables | {"LEXTUI_CACHE": str(bench.scratch / "swap-kernels")}
    arguments = *shape, bench.limit(SECONDS)
    run = run_module(bench, "benchmarks.probes.swap", *arguments, variables=variables).json()
    if not run["feasible"]:
        raise CaseError("its record is not feasible")
    return run


def report(results: Results) -> Report:
    rows = [["window", "moves a second", "G pair-rows a second", "vector instruction"]]
    for name, run in results.items():
        text = f"{run['pair_rows_per_second'] / 1e9:.1f}"
        seen = ", ".join(f"`{instruction}`" for instruction in run["instructions"])
        rows.append([name, f"{run['steps_per_second']:,.0f}", text, seen])
    return Report(tables=[rows])


SUITE = Suite("swap", "The speed of the swap move on one core.", cases, report)
