"""Fig. 1: the time of a complete search, by the number of variables and the share of ones."""

from dataclasses import dataclass
from statistics import mean

from benchmarks.figures.drawing import COLOURS, Studio, run
from benchmarks.page import table
from benchmarks.suite import seconds_text
from core.generate import generate

SIZES = range(20, 61, 5)
ROWS = 20
SEEDS = range(1, 6)
TIGHTNESSES = (0.25, 0.5, 0.75)
# For the five problems of one size together. A curve ends at the first size that needs more.
SERIES_SECONDS = 12
STRATEGIES = {"deterministic": "lp", "exact": "adaptive"}


@dataclass(frozen=True)
class Series:
    """Means over the problems of one size."""

    seconds: float
    ones: float


def figure_1(studio: Studio) -> str:
    curves = {
        (strategy, tightness): _curve(studio, strategy, tightness)
        for strategy in STRATEGIES
        for tightness in TIGHTNESSES
    }
    with studio.canvas("fig1", panels=2) as panels:
        for axes, strategy in zip(panels, STRATEGIES, strict=True):
            for tightness, colour in zip(TIGHTNESSES, COLOURS, strict=True):
                curve = curves[strategy, tightness]
                times, label = [series.seconds for series in curve.values()], f"{tightness:.0%}"
                axes.plot(list(curve), times, "o-", color=colour, markersize=3, label=label)
            axes.set(title=strategy, xlabel="variables", yscale="log")
            axes.yaxis.set_major_formatter("{x:g}")
        panels[0].set_ylabel("mean seconds to the proof")
    rows = [["strategy", "tightness", "ones in the optimum", *(f"n = {size}" for size in SIZES)]]
    for (strategy, tightness), curve in curves.items():
        ones = f"{mean(series.ones for series in curve.values()):.0%}" if curve else "-"
        cells = [seconds_text(curve[size].seconds) if size in curve else "-" for size in SIZES]
        rows.append([f"`{strategy}`", f"{tightness:.0%}", ones, *cells])
    limit = seconds_text(studio.limit(SERIES_SECONDS))
    note = f"A curve ends at the first size whose problems need more than {limit} together."
    return f"![Time to the proof by size](figures/fig1.svg)\n\n{table(rows)}\n\n{note}"


def _curve(studio: Studio, strategy: str, tightness: float) -> dict[int, Series]:
    curve: dict[int, Series] = {}
    for size in SIZES[:2] if studio.quick else SIZES:
        times, ones = [0.0], []
        for seed in SEEDS:
            problem = generate("chu-beasley", size, ROWS, tightness, seed)
            left = max(studio.limit(SERIES_SECONDS) - sum(times), 0)
            result = run(problem, strategy, left, order=STRATEGIES[strategy])
            if result.status != "optimal" or result.solution is None:
                return curve
            times.append(result.seconds)
            ones.append(float(result.solution.mean()))
        curve[size] = Series(sum(times) / len(SEEDS), mean(ones))
    return curve
