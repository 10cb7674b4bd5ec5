"""The swap move, whole, on one core: for this CPU, and for one with no wide vectors."""

from collections.abc import Iterator
from functools import partial

from benchmarks.processes import run_module
from benchmarks.suite import Bench, Case, Measurement, Report, Results, Suite, Target

# Rows, and the chosen and unchosen items in the window.
SHAPES = ((30, 32), (30, 64), (100, 64), (10, 32), (10, 64), (5, 32), (5, 64))
JUDGED_FROM_ROWS = 10
SECONDS = 3
LEAST_RATE = 25e9
GENERIC = "30 rows, 32 x 32, generic CPU"


def _name(rows: int, side: int) -> str:
    return f"{rows} rows, {side} x {side}"


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for shape in bench.some(SHAPES):
        yield Case(_name(*shape), partial(_measure, bench, shape, {}))
    if not bench.quick:
        yield Case(GENERIC, partial(_measure, bench, SHAPES[0], {"NUMBA_CPU_NAME": "generic"}))


def _measure(bench: Bench, shape: tuple[int, int], variables: dict[str, str]) -> Measurement:
    """The first case compiles into an empty cache, and so has the assembly to look at."""
    if not bench.quick:
        variables = variables | {"LEXTUI_CACHE": str(bench.scratch / "swap-kernels")}
    arguments = *shape, bench.limit(SECONDS)
    return run_module(bench, "benchmarks.swap_probe", *arguments, variables=variables).json()


def report(results: Results) -> Report:
    rows = [["window", "moves a second", "G pair-rows/s"]]
    for name, run in results.items():
        rate = run["pair_rows_per_second"] / 1e9
        rows.append([name, f"{run['steps_per_second']:,.0f}", f"{rate:.1f}"])
    speed = Target(f"The swap move with {JUDGED_FROM_ROWS} rows or more", "25 G pair-rows/s")
    judged = [_name(*shape) for shape in SHAPES if shape[0] >= JUDGED_FROM_ROWS]
    if rates := [results[name]["pair_rows_per_second"] for name in judged if name in results]:
        text = f"{min(rates) / 1e9:.0f} to {max(rates) / 1e9:.0f}"
        speed = speed.judged(text, min(rates) >= LEAST_RATE, len(rates), len(judged))
    vectors = Target("Vector instructions in its assembly", "seen")
    generic = Target("Its record with `NUMBA_CPU_NAME=generic`", "feasible")
    if native := results.get(_name(*SHAPES[0])):
        seen = ", ".join(f"`{name}`" for name in native["instructions"])
        vectors = vectors.judged(seen or "none", bool(seen))
        if plain := results.get(GENERIC):
            text = f"{plain['record']}, against {native['record']} with wide vectors"
            generic = generic.judged(text, plain["feasible"])
    return Report([speed, vectors, generic], rows)


SUITE = Suite("swap", "The speed of the swap move on one core.", cases, report)
