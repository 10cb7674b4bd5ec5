"""Two checkouts side by side. The comparison is for the terminal; the page has only this one."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from statistics import geometric_mean

from benchmarks.suite import Bench, Case, Measurement, Results, proof_text, seconds_text

SUFFIX = "/baseline"


def is_baseline(case: str) -> bool:
    return case.endswith(SUFFIX)


def with_baseline(
    bench: Bench, name: str, measure: Callable[..., Measurement], *given: object
) -> Iterator[Case]:
    """The case `measure(bench, *given)`, and right after it the same on the baseline."""
    yield Case(name, partial(measure, bench, *given))
    if bench.baseline:
        yield Case(name + SUFFIX, partial(measure, bench.baseline, *given))


def comparison(results: Results, cases: Iterable[str]) -> list[str]:
    """A line for each of `cases` that both checkouts have run, and one for their mean ratio."""
    lines, ratios = [], []
    for name in dict.fromkeys(case.removesuffix(SUFFIX) for case in cases):
        if name not in results or name + SUFFIX not in results:
            continue
        (ours, our_text), (theirs, their_text) = _time(results[name]), _time(results[name + SUFFIX])
        lines.append(f"{name}: {our_text} against the baseline's {their_text}")
        if ours and theirs:
            ratios.append(ours / theirs)
            lines[-1] += f", {ratios[-1]:.2f} times as long"
    if ratios:
        mean = geometric_mean(ratios)
        lines.append(f"Geometric mean of {len(ratios)}: {mean:.2f} times as long as the baseline.")
    return lines


def _time(run: Measurement) -> tuple[float | None, str]:
    """Of a proof, or else of a whole process. A proof that was cut off has no time to compare."""
    if "status" not in run:
        return run["wall"], seconds_text(run["wall"])
    return run["seconds"] if run["status"] == "optimal" else None, proof_text(run)
