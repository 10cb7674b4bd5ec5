"""The figures that viewers last saw, so that none gets worse when a run is killed or resumed.

A checkpoint may be seconds older, and a resumed search needs a moment to find its bound again.
A bound that was proved once holds all the same.
"""

import os
from dataclasses import asdict, dataclass, replace
from typing import Self

from core.messages.snapshot import Snapshot
from lextui.runs.sealed import OWNER_ONLY, DamagedError, read_sealed, seal
from lextui.runs.store import Run

SHOWN = "shown.json"
_FILE_BYTES = 512


@dataclass(frozen=True)
class Shown:
    maximise: bool
    seconds: float
    steps: int
    bound: float | None
    reviewed: float

    @classmethod
    def of(cls, snapshot: Snapshot, maximise: bool) -> Self:
        return cls(maximise, snapshot.seconds, snapshot.steps, snapshot.bound, snapshot.reviewed)

    def hold(self, snapshot: Snapshot) -> Snapshot:
        """`snapshot`, with no figure worse than these."""
        bounds = [snapshot.bound]
        if not snapshot.proved:
            bounds.append(self.bound)
        tightest = min if self.maximise else max
        return replace(
            snapshot,
            seconds=max(snapshot.seconds, self.seconds),
            steps=max(snapshot.steps, self.steps),
            bound=tightest((bound for bound in bounds if bound is not None), default=None),
            reviewed=max(snapshot.reviewed, self.reviewed),
        )


def write_shown(run: Run, shown: Shown) -> None:
    """It changes several times a second, so it is one write in place, which a kill cannot cut."""
    descriptor = os.open(run.folder / SHOWN, os.O_WRONLY | os.O_CREAT, OWNER_ONLY)
    with open(descriptor, "wb", buffering=0) as file:
        file.write(seal(asdict(shown)).ljust(_FILE_BYTES))


def read_shown(run: Run) -> Shown | None:
    try:
        data = read_sealed(run.folder / SHOWN)
    except DamagedError:  # the checkpoint has the same figures, a little older
        return None
    return Shown(**data) if data else None
