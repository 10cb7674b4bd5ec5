"""The form that nearly every row of the latency table has."""

from collections.abc import Callable, Iterator

from benchmarks.suite import Measurement, goal, seconds_text

Rows = Iterator[tuple[str, str]]


def at_most(
    measure: str,
    limit: float,
    result: Measurement | None,
    key: str,
    text: Callable[[float], str] = seconds_text,
) -> Rows:
    """No row while there is no result."""
    if result:
        yield measure, text(result[key]) + goal(text(limit), result[key] <= limit)


def megabytes_text(megabytes: float) -> str:
    return f"{megabytes:,.0f} MB"
