"""Open problems, entered from the user's own stored runs. Nothing is solved here."""

import shlex
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.catalogue import GLOVER, KNOWN, in_set, published_as
from benchmarks.instances import find
from benchmarks.product import judged_result
from benchmarks.suite import (
    Bench,
    Case,
    Measurement,
    MissingFileError,
    Report,
    Results,
    Suite,
    proof_text,
    seconds_text,
    value_text,
)
from core.messages.settings import Settings
from core.messages.snapshot import Snapshot
from lextui.runs.journal import read_frames
from lextui.runs.saved import stored_view
from lextui.runs.store import Run, all_runs

FILES = [name for name in in_set("knapsacks") if KNOWN[name]["status"] == "best known"]
FILES += in_set("open")
FORECAST_AT = 60


def cases(bench: Bench, results: Results) -> Iterator[Case]:
    for name in bench.some(FILES if bench.instances else ()):
        yield Case(name, partial(_enter, bench, name))


def _enter(bench: Bench, name: str) -> Measurement:
    """A proof if there is one, or else the run with the best record."""
    instance = find(bench, name)
    reference = instance.reference()
    numbers = list(reference.objective), [row.upper for row in reference.rows]

    def is_on_it(run: Run) -> bool:
        problem = run.problem()
        return (problem.objective.tolist(), problem.row_upper.tolist()) == numbers

    views = {run: stored_view(run) for run in all_runs() if is_on_it(run)}
    if not (runs := [run for run, view in views.items() if view.snapshot.objective]):
        raise MissingFileError("no stored run has a record of it")
    run = max(runs, key=lambda run: (views[run].proved, views[run].snapshot.objective))
    result, frames = views[run].result().to_json(), read_frames(run.folder)
    entry = judged_result(bench, instance, result)
    if views[run].proved:
        _keep_optimum(bench.results, name, value_text(result["objective"]), result["solution"])
    threads = sorted({snapshot.threads for snapshot in (*frames, views[run].snapshot)})
    command = _command(name, run.first_settings(), (*frames, views[run].snapshot)[0].threads)
    return entry | {"forecast": _forecast(frames), "threads": threads, "command": command}


def _keep_optimum(folder: Path, name: str, value: str, solution: list[int]) -> None:
    lines = [f"x{item} 1\n" for item, taken in enumerate(solution, 1) if taken]
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{name}-{value}.sol").write_text(f"=obj= {value}\n" + "".join(lines))


def _forecast(frames: list[Snapshot]) -> float | None:
    """Of the whole proof's time."""
    frame = next((frame for frame in frames if frame.seconds >= FORECAST_AT), None)
    return frame.seconds + frame.proof_seconds if frame and frame.proof_seconds else None


def _command(name: str, settings: Settings, threads: int) -> str:
    words, usual = ["lextui", "start", *published_as(name)], Settings().options()
    for option, value in (settings.options() | {"threads": threads}).items():
        if value != usual[option]:
            words += [f"--{option.replace('_', '-')}", str(value)]
    return shlex.join(words)


def report(results: Results) -> Report:
    runs = {name: results[name] for name in FILES if name in results}
    proved = [name for name, run in runs.items() if run["status"] == "optimal"]
    proofs = [["problem", "optimum", "forecast after a minute", "true time", "steps", "command"]]
    hunts = [["not proved", "known", "record", "found after", "bound", "searched for"]]
    for name, run in runs.items():
        if name in proved:
            optimum = value_text(run["objective"])
            link = f"[{optimum}](../benchmarks/results/{name}-{optimum}.sol)"
            forecast = seconds_text(run["forecast"]) if run["forecast"] else "-"
            took, threads = proof_text(run), run["threads"]
            if threads[1:]:
                took += f", on {threads[0]} to {threads[-1]} threads"
            proofs.append([name, link, forecast, took, f"{run['steps']:,}", f"`{run['command']}`"])
        else:
            known, record, bound = (value_text(run[key]) for key in ("known", "objective", "bound"))
            found, searched = map(seconds_text, (run["records"][-1][0], run["seconds"]))
            hunts.append([name, known, record, found, bound, searched])
    # We know of no table that says which of Glover and Kochenberger's problems are proved.
    unlisted = [name for name in proved if name in GLOVER]
    sentences = []
    if count := len(proved) - len(unlisted):
        sentences.append(
            f"It has proved the optima of {count} OR-Library problems that the tables we could "
            "find list as unproved."
        )
    if unlisted:
        sentences.append(f"For {', '.join(unlisted)}, which it has proved, we found no table.")
    return Report(" ".join(sentences), tables=[proofs, hunts])


SUITE = Suite("long-proofs", "Enters your stored runs of open problems.", cases, report)
