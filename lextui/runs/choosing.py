"""Which run a command means when RUN is left out, and which runs belong to a problem."""

from collections.abc import Sequence
from operator import attrgetter

import numpy as np

from core.base.errors import InputError
from core.messages.snapshot import Snapshot
from core.model.problem import Problem
from lextui.runs.client import look
from lextui.runs.store import Run, all_runs, find_run
from lextui.runs.view import View


def survey() -> list[tuple[Run, View]]:
    """Every run, the oldest first. One that cannot be read is "failed", and says why."""
    found = []
    for run in all_runs():
        try:
            found.append((run.description.created, run, look(run)))
        except InputError as error:
            found.append((0.0, run, View("failed", Snapshot("failed"), warnings=[str(error)])))
    return [(run, view) for _, run, view in sorted(found, key=lambda entry: entry[0])]


def choose_run(name: str | None, verb: str, *preferences: Sequence[str]) -> Run:
    """The run named, or else the only one in the first set of states that has any."""
    if name is not None:
        return find_run(name)
    runs = survey()
    for states in preferences:
        fitting = [run for run, view in runs if view.state in states]
        if len(fitting) == 1:
            return fitting[0]
        if fitting:
            ids = ", ".join(run.id for run in fitting[-8:]) + (", ..." if fitting[8:] else "")
            raise InputError(f"name the run to {verb}: {ids} (`lextui list` describes them)")
    raise InputError(f"there is no run to {verb}")


def live_runs_of(problem: Problem) -> list[Run]:
    """The runs that are searching this very problem, the newest first."""
    try:
        runs = all_runs()
    except InputError:  # whoever stores the new run is told why
        return []
    found = []
    for run in runs:
        try:
            if run.last_address() and look(run).live and _is_same(run.problem(), problem):
                found.append(run)
        except InputError:  # a damaged run must not keep a new one from starting
            continue
    return sorted(found, key=lambda run: -run.description.created)


def _is_same(one: Problem, other: Problem) -> bool:
    parts = (
        "maximise objective row_lower row_upper lower upper rows.starts rows.columns rows.values"
    )
    getters = map(attrgetter, [*parts.split(), "continuous"])
    return all(np.array_equal(part(one), part(other)) for part in getters)
