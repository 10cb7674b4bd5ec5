"""What a person waits for, and what watching costs. Each part has its cases and its targets."""

from collections.abc import Iterator

from benchmarks.suite import Bench, Case, Report, Results, Suite
from benchmarks.suites.latency import overhead, reading, screen, steering

_PARTS = (screen, steering, overhead, reading)


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for part in _PARTS:
        yield from part.cases(bench)


def report(results: Results) -> Report:
    targets = [target for part in _PARTS for target in part.targets(results)]
    return Report(targets, steering.rows(results))


SUITE = Suite(
    "latency", "Start-up, commands, memory, reading, and the cost of watching.", cases, report
)
