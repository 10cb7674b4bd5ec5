"""Start-up, attaching and output, as seen on a terminal."""

import tempfile
from collections.abc import Iterator
from functools import partial
from statistics import median

from benchmarks.instances import find, knapsack_path
from benchmarks.product import lextui
from benchmarks.suite import Bench, Case, Measurement, Results
from benchmarks.suites.latency.rows import Rows, megabytes_text, row
from benchmarks.suites.latency.starting import SMALL
from benchmarks.suites.latency.terminal import runs_cleared, terminal

REPEATS = 5
_SCREEN = r"Record .*Bound"
_RECORD = r"Record \d"
# Ends a run even if this process is killed before it can.
_SAFETY = ("--time-limit", 120)


def cases(bench: Bench) -> Iterator[Case]:
    yield Case("first compile", partial(_first_compile, bench))
    yield Case("small problem", partial(_small_problem, bench))
    yield Case("attach", partial(_attach, bench))
    yield Case("output", partial(_output, bench))
    yield Case("memory with the monitor", partial(_memory, bench))


def _first_compile(bench: Bench) -> Measurement:
    with (
        tempfile.TemporaryDirectory() as empty,
        runs_cleared(bench),
        terminal(bench, knapsack_path(bench, "gk01"), LEXTUI_CACHE=empty) as screen,
    ):
        screen.wait_for(_SCREEN)
        first_record = screen.wait_for(_RECORD)
        return {"record": first_record, "solved": screen.wait_for("OPTIMAL")}


def _small_problem(bench: Bench) -> Measurement:
    small = find(bench, SMALL)
    times: dict[str, list[float]] = {"screen": [], "solved": []}
    for _ in bench.some(range(REPEATS)):
        with runs_cleared(bench), terminal(bench, small.path) as screen:
            times["screen"].append(screen.wait_for(_SCREEN))
            times["solved"].append(screen.wait_for("OPTIMAL"))
    return {key: median(values) for key, values in times.items()} | {"all": times}


def _attach(bench: Bench) -> Measurement:
    times = []
    with runs_cleared(bench):
        lextui(bench, "start", knapsack_path(bench, "gk05"), *_SAFETY)
        # The first attach waits until the search has the cores, and is not counted.
        for _ in range(1 + len(bench.some(range(REPEATS)))):
            with terminal(bench, "attach") as screen:
                times.append(screen.wait_for(rf"(?s)RUNNING.*{_RECORD}"))
    return {"seconds": median(times[1:]), "all": times[1:]}


def _output(bench: Bench) -> Measurement:
    running, paused = bench.limit(10), bench.limit(3)
    with runs_cleared(bench), terminal(bench, knapsack_path(bench, "gk05"), *_SAFETY) as screen:
        screen.wait_for("RUNNING")
        busy = screen.drain(running) / running
        screen.press(" ")
        screen.wait_for("PAUSED")
        screen.drain(1)  # the frame that shows the pause
        return {"running": busy, "paused": screen.drain(paused) / paused}


def _memory(bench: Bench) -> Measurement:
    import psutil

    peak = 0
    with runs_cleared(bench), terminal(bench, knapsack_path(bench, "gk11"), *_SAFETY) as screen:
        screen.wait_for("RUNNING")
        monitor = psutil.Process(screen.process.pid)
        processes = [monitor, *monitor.children(recursive=True)]
        for _ in bench.some(range(40)):
            screen.drain(0.25)
            peak = max(peak, sum(process.memory_info().rss for process in processes))
    return {"megabytes": peak / 1e6, "processes": len(processes)}


def _rate_text(rate: float) -> str:
    return f"{rate / 1000:.3g} kB/s" if rate else "none"


def rows(results: Results) -> Rows:
    first, small, output = map(results.get, ("first compile", "small problem", "output"))
    yield from row("The screen is up", small, "screen")
    yield from row("A small problem solved in the monitor", small, "solved")
    yield from row("A first run shows a record", first, "record")
    yield from row("A first run has compiled, and proved 100 x 15", first, "solved")
    yield from row("Attaching to a busy run", results.get("attach"), "seconds")
    yield from row("Terminal output while running", output, "running", _rate_text)
    yield from row("Terminal output while paused", output, "paused", _rate_text)
    memory, measure = results.get("memory with the monitor"), "Memory of monitor and host"
    yield from row(f"{measure} on 2,500 x 100", memory, "megabytes", megabytes_text)
