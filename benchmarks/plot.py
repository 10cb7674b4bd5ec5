"""One figure: proof times and short-run gaps, for lextui and each peer."""

from pathlib import Path
from typing import Any

from benchmarks.instances import runs_of
from benchmarks.judging import gap_percent
from benchmarks.peers import PEERS
from benchmarks.product import record_at
from benchmarks.suite import Results
from benchmarks.suites import proofs, short
from benchmarks.svg import svg_panels

_COLOURS = ("#0072b2", "#009e73", "#cc79a7", "#56b4e9")
_MARKERS = "s^vD"
_OURS = {"color": "#d55e00", "marker": "o", "s": 46, "zorder": 3}


def draw(path: Path, proof_results: Results, short_results: Results) -> bool:
    """False when there is nothing to draw."""
    panels = [
        (panel, results)
        for panel, results in ((_proofs, proof_results), (_short, short_results))
        if any(case.endswith("/lextui") for case in results)
    ]
    if not panels:
        return False
    with svg_panels(path, len(panels), (5.6 * len(panels), 5.6)) as row:
        for axes, (panel, results) in zip(row, panels, strict=True):
            names = panel(axes, results)
            axes.set_yticks(range(len(names)), names)
            axes.set_ylim(len(names) - 0.5, -0.5)
            axes.legend(loc="upper center", bbox_to_anchor=(0.45, -0.1), ncols=3, frameon=False)
    return True


def _styles() -> dict[str, dict[str, Any]]:
    peers = zip(PEERS, _COLOURS, _MARKERS, strict=True)
    return {"lextui": _OURS} | {name: {"color": c, "marker": m, "s": 28} for name, c, m in peers}


def _proofs(axes: Any, results: Results) -> list[str]:
    names = list(runs_of(results, proofs.FILES, "lextui"))
    for solver, style in _styles().items():
        if runs := runs_of(results, names, solver):
            fill = [style["color"] if r["status"] == "optimal" else "none" for r in runs.values()]
            times = [run["seconds"] for run in runs.values()]
            rows = [names.index(name) for name in runs]
            axes.scatter(times, rows, label=solver, facecolors=fill, **style)
    axes.set(xscale="log", title="Time to prove the optimum", xlabel="seconds (hollow: cut off)")
    axes.xaxis.set_major_formatter("{x:g}")
    return names


def _short(axes: Any, results: Results) -> list[str]:
    names, known = list(runs_of(results, short.FILES, "lextui")), short.best_values(results)
    for solver, style in _styles().items():
        if runs := runs_of(results, names, solver):
            ours = solver == "lextui"
            gaps = [
                gap_percent(record_at(run, short.EARLY) if ours else run["objective"], known[name])
                for name, run in runs.items()
            ]
            label = f"{solver}, {short.EARLY if ours else short.LIMIT} s"
            axes.scatter(gaps, [names.index(name) for name in runs], label=label, **style)
    axes.set_xscale("symlog", linthresh=0.01)
    axes.set(title="Gap to the best known value", xlabel="per cent")
    axes.xaxis.set_major_formatter("{x:g}")
    return names
