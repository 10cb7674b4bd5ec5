"""The form that nearly every latency target has."""

from collections.abc import Callable

from benchmarks.suite import Measurement, Target, seconds_text


def at_most(
    measure: str,
    limit: float,
    result: Measurement | None,
    key: str,
    text: Callable[[float], str] = seconds_text,
) -> Target:
    target = Target(measure, f"at most {text(limit)}" if limit else "none")
    return target if result is None else target.judged(text(result[key]), result[key] <= limit)


def megabytes_text(megabytes: float) -> str:
    return f"{megabytes:,.0f} MB"
