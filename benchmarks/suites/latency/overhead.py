"""The share of the step rate that hosting and the monitor take."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from statistics import median

from benchmarks.instances import named
from benchmarks.processes import SLACK_SECONDS
from benchmarks.product import lextui, solve
from benchmarks.suite import Bench, Case, CaseError, Measurement, Results, Target
from benchmarks.suites.latency.terminal import runs_cleared, terminal
from core.cores import available_cores

FILE = "gk05"
SECONDS = 11  # long enough for a timed checkpoint
REPEATS = 3
# The steps of `auto` are a changing mix of cheap and dear ones, so its rate is no yardstick.
_OPTIONS = ("--strategy", "exact")
_START_UP_SECONDS = 2


def cases(bench: Bench) -> Iterator[Case]:
    yield Case("step rate", partial(_measure, bench))
    yield Case("processor time", partial(_processor_time, bench))


def _measure(bench: Bench) -> Measurement:
    ways = [("solve", _headless), ("hosted", _hosted), ("monitor", _watched)]
    rates: dict[str, list[float]] = {name: [] for name, _ in ways}
    for turn in bench.some(range(REPEATS)):
        # Each way takes each place in turn, so that a drift in the machine's speed cancels.
        for name, way in ways[turn % 3 :] + ways[: turn % 3]:
            run = way(bench)
            rates[name].append(run["steps"] / run["seconds"])
    return rates


def _processor_time(bench: Bench) -> Measurement:
    """Seconds used by the workers, by the rest of their host, and by the monitor.

    Unlike two step rates, these come from one run, so the machine's changing speed cancels.
    """
    import psutil

    with runs_cleared(bench), terminal(bench, named(bench, FILE).path, *_OPTIONS) as screen:
        screen.wait_for("RUNNING")
        screen.drain(bench.limit(_START_UP_SECONDS))
        monitor = psutil.Process(screen.process.pid)
        (host,) = monitor.children()

        def used() -> tuple[dict[int, float], float, float]:
            threads = {each.id: each.user_time + each.system_time for each in host.threads()}
            return threads, sum(host.cpu_times()[:2]), sum(monitor.cpu_times()[:2])

        before = used()
        screen.drain(bench.limit(2 * SECONDS))
        after = used()
    threads = sorted(seconds - before[0].get(thread, 0) for thread, seconds in after[0].items())
    workers = sum(threads[-available_cores() :])
    hosted = max(0.0, after[1] - before[1] - workers)
    return {"workers": workers, "hosted": hosted, "monitor": after[2] - before[2]}


def _arguments(bench: Bench) -> tuple[object, ...]:
    return (named(bench, FILE).path, "--time-limit", bench.limit(SECONDS), *_OPTIONS)


def _headless(bench: Bench) -> Measurement:
    return solve(bench, named(bench, FILE), SECONDS, *_OPTIONS)


def _hosted(bench: Bench) -> Measurement:
    with runs_cleared(bench):
        lextui(bench, "start", *_arguments(bench))
        return _final_status(bench, time.sleep)


def _watched(bench: Bench) -> Measurement:
    with runs_cleared(bench), terminal(bench, *_arguments(bench)) as screen:
        return _final_status(bench, screen.drain)


def _final_status(bench: Bench, idle: Callable[[float], object]) -> Measurement:
    """Asking takes a core for a moment, so it waits until the search should be over."""
    idle(bench.limit(SECONDS) + _START_UP_SECONDS)
    for _ in range(int(SLACK_SECONDS)):
        status = lextui(bench, "status", "--json").json()
        if status["state"] == "finished":
            return status
        if status["state"] != "running":
            break
        idle(1)
    raise CaseError(f"the run is {status['state']}")


def targets(results: Results) -> Iterator[Target]:
    for what, most, way, base in (
        ("hosting and checkpoints", 2, "hosted", "solve"),
        ("the monitor", 5, "monitor", "hosted"),
    ):
        target = Target(f"Step rate lost to {what}", f"at most {most} %")
        if rates := results.get("step rate"):
            pairs = zip(rates[way], rates[base], strict=True)
            losses = [100 * (1 - rate / without) for rate, without in pairs]
            text = f"{median(losses):.1f} % (from {min(losses):.1f} to {max(losses):.1f})"
            target = target.judged(text, median(losses) <= most)
        yield target
        target = Target(f"Processor time taken by {what}", f"at most {most} %")
        if used := results.get("processor time"):
            share = 100 * used[way] / (used["workers"] + used[way] or 1)
            target = target.judged(f"{share:.1f} %", share <= most)
        yield target
