"""Why a stored run's problem is infeasible. That may take seconds to find, so it is kept."""

from contextlib import suppress
from dataclasses import asdict

from core import Conflict
from lextui.runs.sealed import DamagedError, read_sealed, write_sealed
from lextui.runs.store import Run

CONFLICT = "conflict.json"


def stored_conflict(run: Run) -> Conflict | None:
    with suppress(DamagedError):
        if data := read_sealed(run.folder / CONFLICT):
            return Conflict(**data | {"rows": tuple(data["rows"]), "names": tuple(data["names"])})
    return None


def forget_conflict(run: Run) -> None:
    (run.folder / CONFLICT).unlink(missing_ok=True)


def store_conflict(run: Run, conflict: Conflict) -> None:
    with suppress(OSError):  # it can be found again
        write_sealed(run.folder / CONFLICT, asdict(conflict))
