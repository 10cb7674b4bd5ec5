"""Fig. 3: the deterministic search of one problem in two orders."""

from benchmarks.figures.drawing import COLOURS, Studio, draw_records, history, run
from benchmarks.page import table
from benchmarks.suite import seconds_text
from core.generate import generate

SIZE, QUICK_SIZE, ROWS, TIGHTNESS = 40, 20, 5, 0.25
ORDERS = ("efficiency", "natural")
LIMIT = 40
# Seconds to the optimum, and to the end of the search.
PAPER = {"the paper's order 1": (0.002, 11.61), "the paper's order 2": (93.693, 583.99)}


def figure_3(studio: Studio) -> str:
    problem = generate("chu-beasley", QUICK_SIZE if studio.quick else SIZE, ROWS, TIGHTNESS, seed=1)
    optimum = run(problem, "exact", LIMIT).objective
    results = {name: run(problem, "deterministic", LIMIT, order=name) for name in ORDERS}
    rows = [["order", "optimum found", "search complete", "steps"]]
    rows += [[name, *map(seconds_text, times), "not given"] for name, times in PAPER.items()]
    with studio.canvas("fig3") as (axes,):
        for (name, result), colour in zip(results.items(), COLOURS, strict=False):
            draw_records(axes, history(result), result.seconds, color=colour, label=name)
            is_found, is_proved = result.objective == optimum, result.status == "optimal"
            if is_proved:
                axes.plot(result.seconds, optimum, "|", color=colour, markersize=12, mew=2)
            cut_off = f"> {LIMIT} s"
            found = seconds_text(result.records[-1].seconds) if is_found else cut_off
            ended = seconds_text(result.seconds) if is_proved else cut_off
            rows.append([f"`{name}`", found, ended, f"{result.steps:,}"])
        axes.set(ylabel="record", title=f"{problem.name} (a bar marks the proof)")
    return f"![Records in two orders](figures/fig3.svg)\n\n{table(rows)}"
