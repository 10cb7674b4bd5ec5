"""What the figures share: a run on one thread, and a canvas."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import core
from benchmarks.svg import svg_panels

COLOURS = ("#0072b2", "#d55e00", "#009e73")
PAPER_STYLE = {"color": "#555555", "linestyle": "--", "label": "the paper"}
# A logarithmic axis has no 0, so earlier times are drawn here.
EARLIEST = 1e-4


@dataclass(frozen=True)
class Studio:
    """Where the figures go, and where gk01 is. `quick` shrinks each run to a smoke test."""

    folder: Path
    gk01: Path
    quick: bool

    def limit(self, seconds: float) -> float:
        return min(seconds, 0.2) if self.quick else seconds

    @contextmanager
    def canvas(self, name: str, panels: int = 1) -> Iterator[Any]:
        path, inches = self.folder / f"{name}.svg", (3.6 + 2.4 * panels, 3.2)
        with svg_panels(path, panels, inches, share_axes=True) as row:
            yield row
            for axes in row:
                if axes.get_legend_handles_labels()[0]:
                    axes.legend(frameon=False, loc="lower right")


def run(problem: core.Problem, strategy: str, limit: float, **options: Any) -> core.Result:
    """The result's solution is checked against the problem as it was given."""
    result = core.solve(problem, strategy=strategy, threads=1, time_limit=limit, **options)
    if result.solution is not None:
        check = problem.check(result.solution)
        if not check.feasible or check.objective != result.objective:
            raise RuntimeError(f"{strategy} gave a wrong solution to {problem.name}")
    return result


def history(result: core.Result) -> list[tuple[float, float]]:
    return [(record.seconds, record.objective) for record in result.records]


def draw_records(
    axes: Any, records: Sequence[tuple[float, float]], end: float, **style: Any
) -> None:
    """A staircase of (seconds, value), with a dot at each record, carried on until `end`."""
    if records:
        times = [max(seconds, EARLIEST) for seconds, _ in [*records, (end, 0)]]
        values = [value for _, value in [*records, records[-1]]]
        dots = {"marker": "o", "markersize": 3, "markevery": slice(len(records))}
        axes.step(times, values, where="post", **dots, **style)
    axes.set(xscale="log", xlabel="seconds")
    axes.xaxis.set_major_formatter("{x:g}")
