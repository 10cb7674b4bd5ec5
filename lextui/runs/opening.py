"""Makes the Solver of a stored run: from its last good checkpoint, or from the beginning."""

from dataclasses import replace
from typing import Any

import numpy as np

from core.base.errors import InputError
from core.engine.checkpoint import without_proof
from core.engine.short_ranges import carried_over
from core.messages.events import Notice, Resumed
from core.messages.settings import Settings
from core.messages.text import chance_words, duration, number, share
from core.solver import Solver
from core.strategies import STRATEGIES
from lextui.runs.conflict import forget_conflict
from lextui.runs.host import Host
from lextui.runs.saved import Saved, good_checkpoints, save, stored_view
from lextui.runs.shown import Shown, write_shown
from lextui.runs.store import Run
from lextui.runs.view import View


def open_host(run: Run, options: dict[str, Any]) -> tuple[Host, list[str]]:
    """A host ready to start, and what to tell the user. `options` override the stored ones."""
    view, options = stored_view(run), dict(options)
    saved = next(good_checkpoints(run, []), None)
    problem, prove_again = run.problem(), options.pop("prove_again", False)
    if saved and (carried := carried_over(saved.solver, problem)):
        saved, prove_again = replace(saved, solver=carried), True
    if saved and prove_again:
        view, saved = _without_proof(view, saved, options)
    # The solver's clock goes on from the last event, so it never goes back after a kill.
    now = view.snapshot.seconds, view.snapshot.steps
    news = [Resumed(*now)] if view.events else []
    history = [*view.events, *news, *(Notice(*now, warning) for warning in view.warnings)]
    notes = list(view.warnings)
    settings = saved.settings if saved else run.first_settings()
    if saved or view.events:
        options = _with_room_to_search(run, settings, view, options, notes)
    if saved:
        options = {"checkpoint": saved.solver, "trust_checkpoint": True} | options
    else:
        start = None if run.description.start is None else np.array(run.description.start)
        options = {"start": start} | settings.options() | options
    solver = Solver(problem, history=history, **options)
    if saved and prove_again:  # only now, so that an option which is refused costs nothing
        # The checkpoint goes last: until it is replaced, the run is still known to be in doubt.
        write_shown(run, Shown.of(view.snapshot, run.description.maximise))
        forget_conflict(run)
        save(run, saved)
    return Host(run, solver, view), notes


def _without_proof(view: View, saved: Saved, options: dict[str, Any]) -> tuple[View, Saved]:
    """The run with all but its sweeps, bound and verdict, and a strategy that can prove."""
    snapshot = replace(view.snapshot, state="stopped", bound=None, reviewed=0.0, orders=())
    snapshot = replace(snapshot, forecast=None, expected=None)
    news = "the proof begins again from the record"
    if not STRATEGIES[saved.settings.strategy].proves:
        options["strategy"] = "auto"
        news += f", with the strategy auto, as {saved.settings.strategy} proves nothing"
    return (
        replace(view, snapshot=snapshot, warnings=[*view.warnings, news]),
        replace(saved, state="running", snapshot=snapshot, solver=without_proof(saved.solver)),
    )


def _reached_limits(run: Run, settings: Settings, view: View) -> dict[str, str]:
    """Each limit that would end the run at once, with the figure that has reached it."""
    snapshot = view.snapshot
    reached: dict[str, str] = {}
    if settings.time_limit is not None and snapshot.seconds >= settings.time_limit:
        reached["time_limit"] = duration(snapshot.seconds)
    if settings.step_limit is not None and snapshot.steps >= settings.step_limit:
        reached["step_limit"] = f"{number(snapshot.steps)} steps"
    sense = 1 if run.description.maximise else -1
    record, target = snapshot.objective, settings.target
    if record is not None and target is not None and sense * record >= sense * target:
        reached["target"] = number(record)
    if settings.gap is not None and snapshot.gap is not None and snapshot.gap <= settings.gap:
        reached["gap"] = f"a gap of {share(snapshot.gap)}"
    chance = snapshot.expected.chance_optimal if snapshot.expected else 0.0
    if settings.confidence is not None and chance >= settings.confidence:
        reached["confidence"] = f"a confidence of {chance_words(chance)}"
    return reached


def _with_room_to_search(
    run: Run, settings: Settings, view: View, options: dict[str, Any], notes: list[str]
) -> dict[str, Any]:
    """Of the limits that are reached, a new one is refused and an old one is lifted."""
    given = Settings(**{name: value for name, value in options.items() if name != "cluster"})
    for name, figure in _reached_limits(run, given, view).items():
        raise InputError(
            f"run {run.id} is already at {figure}, so this --{name.replace('_', '-')} would "
            "end it at once; limits count from the start of the run"
        )
    reached = [name for name in _reached_limits(run, settings, view) if name not in options]
    notes += [f"the old {name.replace('_', ' ')} was reached and is lifted" for name in reached]
    return dict.fromkeys(reached) | options
