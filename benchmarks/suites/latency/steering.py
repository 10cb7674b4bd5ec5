"""Large problems: the first record, the delay of commands, and memory."""

from collections.abc import Callable, Iterator
from functools import partial
from statistics import median

from benchmarks.instances import Instance, named
from benchmarks.processes import run_module
from benchmarks.product import generated, solve
from benchmarks.suite import Bench, Case, CaseError, Measurement, Results, Target, seconds_text
from benchmarks.suites.latency.limits import at_most, megabytes_text

ROUNDS = 5
SEARCH_SECONDS = 10
_HUGE = "25,000 x 100"


def cases(bench: Bench) -> Iterator[Case]:
    huge = partial(generated, bench, "glover-kochenberger", 500 if bench.quick else 25_000, 100)
    for name, instance in (("gk11", partial(named, bench, "gk11")), (_HUGE, huge)):
        yield Case(f"commands/{name}", partial(_commands, bench, instance))
        yield Case(f"search/{name}", partial(_search, bench, instance))


def _commands(bench: Bench, instance: Callable[[], Instance]) -> Measurement:
    rounds = len(bench.some(range(ROUNDS)))
    delays = run_module(bench, "benchmarks.command_probe", instance().path, rounds).json()
    return {"worst": max(map(max, delays.values())), "delays": delays}


def _search(bench: Bench, instance: Callable[[], Instance]) -> Measurement:
    run = solve(bench, instance(), SEARCH_SECONDS)
    if not run["records"]:
        raise CaseError("there was no record")
    return run | {"records": run["records"][-1:], "first_record": run["records"][0][0]}


def targets(results: Results) -> Iterator[Target]:
    for name, megabytes in (("gk11", 500), (_HUGE, 1000)):
        commands, search = results.get(f"commands/{name}"), results.get(f"search/{name}")
        yield at_most(f"The slowest command on {name}", 0.1, commands, "worst")
        yield at_most(f"Memory on {name}, `solve`", megabytes, search, "megabytes", megabytes_text)
    yield at_most(f"The first record on {_HUGE}", 2, results.get(f"search/{_HUGE}"), "first_record")


def rows(results: Results) -> list[list[str]]:
    table = [["problem", "command", "median delay", "longest"]]
    for name in ("gk11", _HUGE):
        for command, delays in results.get(f"commands/{name}", {}).get("delays", {}).items():
            table.append([name, command, seconds_text(median(delays)), seconds_text(max(delays))])
    return table
