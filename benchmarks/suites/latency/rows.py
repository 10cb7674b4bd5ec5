"""The form that nearly every row of the latency table has."""

from collections.abc import Callable, Iterator

from benchmarks.suite import Measurement, seconds_text

Rows = Iterator[tuple[str, str]]


def row(
    measure: str,
    result: Measurement | None,
    key: str,
    text: Callable[[float], str] = seconds_text,
) -> Rows:
    """No row while there is no result."""
    if result:
        yield measure, text(result[key])


def megabytes_text(megabytes: float) -> str:
    return f"{megabytes:,.0f} MB"
