"""What a person waits for, and what watching costs. Each part has its cases and its rows."""

from collections.abc import Iterator

from benchmarks.suite import Bench, Case, Report, Results, Suite
from benchmarks.suites.latency import overhead, reading, screen, starting, steering

_PARTS = (starting, screen, steering, overhead, reading)


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for part in _PARTS:
        yield from part.cases(bench)


def report(results: Results) -> Report:
    rows = [list(row) for part in _PARTS for row in part.rows(results)]
    return Report(starting.headline(results), tables=[[["measure", "figure"], *rows]])


SUITE = Suite(
    "latency", "Start-up, commands, memory, reading, and the cost of watching.", cases, report
)
