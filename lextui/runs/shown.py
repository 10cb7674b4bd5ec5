"""The figures that viewers last saw, so that none gets worse when a run is killed or resumed.

A checkpoint may be seconds older, and a resumed search needs a moment to find its bound again.
A bound that was proved once holds all the same, unless it was HiGHS's and a record refutes it.
"""

import os
from dataclasses import asdict, astuple, dataclass, replace
from typing import Self

from core.messages.snapshot import Expected, Snapshot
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
    bound_by: str = "exact"
    mixed: bool = False

    @classmethod
    def of(cls, now: Snapshot, maximise: bool) -> Self:
        return cls(
            maximise, now.seconds, now.steps, now.bound, now.reviewed, now.bound_by, now.mixed
        )

    def hold(self, snapshot: Snapshot) -> Snapshot:
        """`snapshot`, with no figure worse than these."""
        if self._has_better_bound(snapshot):
            expected = self._within_bound(snapshot.expected)
            snapshot = replace(
                snapshot, bound=self.bound, bound_by=self.bound_by, expected=expected
            )
        return replace(
            snapshot,
            seconds=max(snapshot.seconds, self.seconds),
            steps=max(snapshot.steps, self.steps),
            # Each further search of a list begins its own review.
            reviewed=max(snapshot.reviewed, 0.0 if snapshot.seeking else self.reviewed),
            mixed=snapshot.mixed or self.mixed,
        )

    def _within_bound(self, expected: Expected | None) -> Expected | None:
        if expected is None or self.bound is None:
            return None
        nearer, figures = min if self.maximise else max, astuple(expected)[:3]
        value, low, high = (nearer(figure, self.bound) for figure in figures)
        return replace(expected, value=value, low=low, high=high)

    def _has_better_bound(self, now: Snapshot) -> bool:
        if now.proved or self.bound is None:
            return False
        sense, is_doubted = 1 if self.maximise else -1, self.bound_by == "highs"
        if is_doubted and now.objective is not None and sense * now.objective > sense * self.bound:
            return False
        return now.bound is None or sense * self.bound < sense * now.bound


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
