"""From pressing Enter to a result or to the first steps."""

import fcntl
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.baseline import with_baseline
from benchmarks.instances import find
from benchmarks.processes import run_module, run_python
from benchmarks.product import first_steps, judged_result, solve
from benchmarks.suite import ENDLESS, Bench, Case, CaseError, Measurement, Results, seconds_text
from benchmarks.suites.latency.rows import Rows, row

SMALL = "chu-beasley-40x5-0.5-0"
REPEATS = 9
FIRST_LIMIT = 3
EXAMPLE = """
import lextui
result = lextui.solve([10, 13, 7, 8], [[3, 4, 2, 3], [2, 3, 3, 1]], [7, 5])
print(result.status, result.objective)
"""


def cases(bench: Bench) -> Iterator[Case]:
    yield from with_baseline(bench, "start-up", _start_up)
    yield from with_baseline(bench, "first steps", _first_steps)
    yield from with_baseline(bench, "first example", _first_example)
    yield Case("first time limit", partial(_first_limit, bench))


def _start_up(bench: Bench) -> Measurement:
    walls = [solve(bench, SMALL, 10)["wall"] for _ in bench.some(range(REPEATS))]
    return {"wall": median(walls), "all": walls}


@contextmanager
def _empty_cache(bench: Bench) -> Iterator[dict[str, str]]:
    """It waits for the compiles that outlive a run, as they would slow the next case."""
    with tempfile.TemporaryDirectory() as empty:
        yield {} if bench.quick else {"LEXTUI_CACHE": empty}
        for path in Path(empty).glob("*.lock"):
            with path.open() as lock:
                fcntl.flock(lock, fcntl.LOCK_EX)


def _first_steps(bench: Bench) -> Measurement:
    with _empty_cache(bench) as variables:
        return {"wall": first_steps(bench, ENDLESS, **variables)}


def _first_example(bench: Bench) -> Measurement:
    run_python(bench, "-c", "import lextui; lextui.solve")  # writes the bytecode
    with _empty_cache(bench) as variables:
        ended = run_python(bench, "-c", EXAMPLE, variables=variables)
    if ended.stdout.split() != ["optimal", "23"]:
        raise CaseError(f"the example went wrong: {ended.last_words}")
    return {"wall": ended.wall}


def _first_limit(bench: Bench) -> Measurement:
    instance, limit = find(bench, ENDLESS), bench.limit(FIRST_LIMIT)
    arguments = "solve", instance.path, "--json", "--time-limit", limit
    with _empty_cache(bench) as variables:
        ended = run_module(bench, "lextui", *arguments, variables=variables)
    result = judged_result(bench, instance, ended.json())
    return {"wall": ended.wall, "objective": result["objective"], "bound": result["bound"]}


def rows(results: Results) -> Rows:
    example, limited = results.get("first example"), results.get("first time limit")
    yield from row("A first run of the README's Python example", example, "wall")
    yield from row(f"A first run with `--time-limit {FIRST_LIMIT}`", limited, "wall")


def headline(results: Results) -> str:
    sentences = {
        "start-up": "A small problem takes {} from pressing Enter to the result of `solve`.",
        "first steps": "A first run, which compiles, takes its first steps after {}.",
    }
    measured = filter(results.__contains__, sentences)
    return " ".join(
        sentences[case].format(seconds_text(results[case]["wall"])) for case in measured
    )
