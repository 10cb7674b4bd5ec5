"""What a host saves every few seconds: the checkpoint to go on from, and the state to show."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from core.base.errors import InputError
from core.encoding import encode
from core.engine.doubt import is_prone_to_faults
from core.messages.events import Event, Failed, Finished, RecordFound, last_of, listed_in
from core.messages.lists import with_list
from core.messages.settings import Settings
from core.messages.snapshot import Snapshot
from core.messages.wire import from_json, to_json
from lextui.runs.journal import EVENTS, read_events
from lextui.runs.sealed import DamagedError, read_sealed, write_sealed
from lextui.runs.shown import read_shown
from lextui.runs.store import Run
from lextui.runs.view import LIVE_STATES, View

CHECKPOINT = "checkpoint.json"
PREVIOUS = "checkpoint.previous.json"


@dataclass(frozen=True)
class Saved:
    """`solver` is the engine's own checkpoint. `record` is a spare copy of the journal's last."""

    state: str
    snapshot: Snapshot
    settings: Settings
    record: RecordFound | None
    solver: dict[str, Any]


def save(run: Run, saved: Saved) -> None:
    """Keep the last checkpoint as the previous one. A kill at any point leaves a whole one."""
    draft = run.folder / "checkpoint.next.json"
    write_sealed(
        draft,
        {
            "state": saved.state,
            "snapshot": to_json(saved.snapshot),
            "settings": to_json(saved.settings),
            "record": saved.record and to_json(saved.record),
            "solver": saved.solver,
        },
    )
    current = run.folder / CHECKPOINT
    if current.exists():
        os.replace(current, run.folder / PREVIOUS)
    os.replace(draft, current)


def good_checkpoints(run: Run, warnings: list[str]) -> Iterator[Saved]:
    """The newest first. Each damaged one that is passed over adds to `warnings`."""
    for name in (CHECKPOINT, PREVIOUS):
        try:
            data = read_sealed(run.folder / name)
        except DamagedError as error:
            warnings.append(f"{error}; using the last good checkpoint, if any, and every record")
            continue
        if data is not None:
            parts: dict[str, Any] = {
                part: data[part] and from_json(data[part])
                for part in ("snapshot", "settings", "record")
            }
            if "reviewed" not in data["snapshot"]:
                parts["snapshot"] = from_version_1(parts["snapshot"], parts["settings"])
            yield Saved(state=data["state"], solver=data["solver"], **parts)


def stored_settings(run: Run) -> Settings:
    saved = next(good_checkpoints(run, []), None)
    return saved.settings if saved else run.first_settings()


def from_version_1(snapshot: Snapshot, settings: Settings) -> Snapshot:
    """Its snapshots had no limits, and a reviewed share only for each order."""
    return replace(
        snapshot,
        reviewed=max((order.reviewed for order in snapshot.orders), default=0.0),
        time_limit=settings.time_limit,
        step_limit=settings.step_limit,
        target=settings.target,
    )


def stored_view(run: Run, *, owned: bool = False) -> View:
    """The run as the disk has it. `owned` says that it has a host, which could not be asked."""
    warnings: list[str] = []
    saved = next(good_checkpoints(run, warnings), None)
    events, damaged = read_events(run.folder)
    if damaged:
        warnings.append(f"{run.folder / EVENTS} has {damaged} damaged line(s), which are left out")
    if saved:
        state, snapshot = saved.state, saved.snapshot
    else:
        state, snapshot = "running", Snapshot("running", best=run.first_settings().best)
    snapshot = with_list(snapshot, listed_in(events))
    if saved and saved.record:
        _restore_record(events, saved.record, run.description.maximise)
    if best := last_of(RecordFound, events):
        snapshot = replace(
            snapshot.with_record(best.objective),
            seconds=max(snapshot.seconds, best.seconds),
            steps=max(snapshot.steps, best.step),
        )
    if shown := read_shown(run):
        if not saved:
            # The review begins again. A bound holds, unless it matters which release proved it.
            bound = None if shown.bound_by == "exact" and is_prone_run(run) else shown.bound
            shown = replace(shown, bound=bound, reviewed=0.0)
        snapshot = shown.hold(snapshot)
    if owned and state not in LIVE_STATES:
        state, snapshot = "running", replace(snapshot, state="running")
    elif not owned and state in LIVE_STATES:
        state, snapshot = "interrupted", replace(snapshot, state="stopped")
    return View(state, snapshot, events, warnings)


@cache  # a run's problem never changes, and a large one takes seconds to encode
def is_prone_run(run: Run) -> bool:
    try:
        problem = run.problem()  # The faulty release took no continuous variable.
        return not problem.continuous.any() and is_prone_to_faults(encode(problem))
    except InputError:  # whoever needs the problem itself is told why
        return True


def _restore_record(events: list[Event], record: RecordFound, maximise: bool) -> None:
    """Put the checkpoint's record back if the journal has lost it."""
    best = last_of(RecordFound, events)
    sense = 1 if maximise else -1
    if best is None or sense * record.objective > sense * best.objective:
        ended = bool(events) and isinstance(events[-1], Finished | Failed)
        events.insert(len(events) - ended, record)
