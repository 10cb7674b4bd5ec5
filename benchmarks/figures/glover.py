"""Figs. 6 and 7: the stochastic and the deterministic search on Glover's first problem."""

from collections.abc import Sequence

from benchmarks.figures.drawing import COLOURS, PAPER_STYLE, Studio, draw_records, history, run
from benchmarks.page import table
from benchmarks.suite import seconds_text
from core.formats import read_problem

OPTIMUM = 3766
SEEDS = range(1, 6)
STOCHASTIC_LIMIT, DETERMINISTIC_LIMIT = 12, 30
# The paper's records: (seconds, value), and in Fig. 7 the step.
PAPER_6 = [(0.001, 3735), (0.036, 3749), (0.037, 3756), (1.743, 3759), (12.385, 3766)]
PAPER_7 = [(0.0, 3735), (0.002, 3748), (0.003, 3753), (0.007, 3757), (2.308, 3761)]
PAPER_7_STEPS = [0, 1, 89, 1858, 1_082_885]
PAPER_7_END = 43_936.305, 20_334_824_735


def figure_6(studio: Studio) -> str:
    problem, limit = read_problem(studio.gk01), studio.limit(STOCHASTIC_LIMIT)
    rows = [["search", "records", "last one after"], _row("the paper", PAPER_6)]
    with studio.canvas("fig6", panels=3) as panels:
        strategies = ("trials", "skip", "bisect")
        for axes, strategy, colour in zip(panels, strategies, COLOURS, strict=True):
            draw_records(axes, PAPER_6, PAPER_6[-1][0], **PAPER_STYLE)
            for seed in SEEDS[:1] if studio.quick else SEEDS:
                result = run(problem, strategy, limit, order="lp", seed=seed, target=OPTIMUM)
                label = "ours" if seed == SEEDS[0] else None
                draw_records(axes, history(result), result.seconds, color=colour, label=label, lw=1)
                if seed == SEEDS[0]:
                    rows.append(_row(f"`{strategy}`, seed {seed}", history(result)))
            axes.set_title(strategy)
        panels[0].set_ylabel("record")
    return f"![Records of the stochastic searches](figures/fig6.svg)\n\n{table(rows)}"


def figure_7(studio: Studio) -> str:
    problem, limit = read_problem(studio.gk01), studio.limit(DETERMINISTIC_LIMIT)
    result = run(problem, "deterministic", limit, order="lp")
    with studio.canvas("fig7") as (axes,):
        draw_records(axes, PAPER_7, PAPER_7_END[0], **PAPER_STYLE)
        draw_records(axes, history(result), result.seconds, color=COLOURS[0], label="ours")
        axes.axhline(OPTIMUM, color=COLOURS[1], lw=1, label="the optimum")
        axes.set(ylabel="record", title="deterministic")
    papers = {value: (at, step) for (at, value), step in zip(PAPER_7, PAPER_7_STEPS, strict=True)}
    ours = {int(record.objective): (record.seconds, record.step) for record in result.records}
    rows = [["record", "the paper's step", "time", "our step", "time"]]
    for value in sorted(papers.keys() | ours.keys()):
        rows.append([str(value), *_cells(papers.get(value)), *_cells(ours.get(value))])
    rows.append(["stopped", *_cells(PAPER_7_END), *_cells((result.seconds, result.steps))])
    return f"![Records of the deterministic search](figures/fig7.svg)\n\n{table(rows)}"


def _row(name: str, records: Sequence[tuple[float, float]]) -> list[str]:
    values = ", ".join(str(value) for _, value in records)
    return [name, values, seconds_text(records[-1][0]) if records else "-"]


def _cells(moment: tuple[float, int] | None) -> list[str]:
    return [f"{moment[1]:,}", seconds_text(moment[0])] if moment else ["-", "-"]
