"""Large problems, the delay of commands, and what many switches cost."""

from collections.abc import Iterator
from functools import partial

from benchmarks.instances import find, problems
from benchmarks.processes import run_module
from benchmarks.product import solve
from benchmarks.suite import ENDLESS, Bench, Case, CaseError, Measurement, Results
from benchmarks.suites.latency.rows import Rows, megabytes_text, row

ROUNDS = 5
SEARCH_SECONDS = 10
SWITCHES, RATE_SECONDS = 200, 4
_STRATEGIES = ("auto", "exact")
_LARGE, _HUGE = "2,500 x 100", "25,000 x 100"


def cases(bench: Bench) -> Iterator[Case]:
    huge = f"glover-kochenberger-{500 if bench.quick else 25_000}x100-0.5-0"
    for label, name in ((_LARGE, *problems(bench, ["gk11"])), (_HUGE, huge)):
        yield Case(f"commands/{label}", partial(_commands, bench, name))
        yield Case(f"search/{label}", partial(_search, bench, name))
    for strategy in _STRATEGIES:
        yield Case(f"switches/{strategy}", partial(_switches, bench, strategy), one_core=True)


def _commands(bench: Bench, name: str) -> Measurement:
    rounds = len(bench.some(range(ROUNDS)))
    delays = run_module(bench, "benchmarks.probes.commands", find(bench, name).path, rounds).json()
    return {"worst": max(map(max, delays.values())), "delays": delays}


def _search(bench: Bench, name: str) -> Measurement:
    run = solve(bench, name, SEARCH_SECONDS)
    if not run["records"]:
        raise CaseError("there was no record")
    return run | {"records": run["records"][-1:], "first_record": run["records"][0][0]}


def _switches(bench: Bench, strategy: str) -> Measurement:
    arguments = strategy, 3 if bench.quick else SWITCHES, bench.limit(RATE_SECONDS)
    path = find(bench, ENDLESS).path
    return run_module(bench, "benchmarks.probes.switches", path, *arguments).json()


def rows(results: Results) -> Rows:
    for name in (_LARGE, _HUGE):
        commands, search = results.get(f"commands/{name}"), results.get(f"search/{name}")
        yield from row(f"The slowest command on {name}", commands, "worst")
        memory = f"Memory of `solve` on {name}"
        yield from row(memory, search, "megabytes", megabytes_text)
    huge = results.get(f"search/{_HUGE}")
    yield from row(f"The first record on {_HUGE}", huge, "first_record")
    for strategy in _STRATEGIES:
        if rates := results.get(f"switches/{strategy}"):
            share = rates["last"] / rates["first"]
            text = f"{100 * share:.0f} % of the first"
            yield f"Step rate of `{strategy}` after {SWITCHES} switches to `record`", text
