"""A whole run at one moment, whether it came from its host or from the disk."""

from collections.abc import Sequence
from dataclasses import dataclass

from core.messages.events import Event, Finished, last_of
from core.messages.result import Result
from core.messages.snapshot import Snapshot

LIVE_STATES = ("running", "paused")
CUT_SHORT_STATES = ("stopped", "interrupted", "failed")
ANY_STATE = (*LIVE_STATES, *CUT_SHORT_STATES, "finished")


@dataclass(frozen=True)
class View:
    """`state` is one of `ANY_STATE`.

    `warnings` are troubles that last, such as a full disk or a damaged file.
    """

    state: str
    snapshot: Snapshot
    events: Sequence[Event] = ()
    warnings: Sequence[str] = ()

    @property
    def live(self) -> bool:
        return self.state in LIVE_STATES

    @property
    def proved(self) -> bool:
        return self.snapshot.proved

    @property
    def reason(self) -> str | None:
        """Why the search ended, as in `Finished`."""
        ending = last_of(Finished, self.events) if self.state in ("stopped", "finished") else None
        return ending.reason if ending else None

    def result(self, names: tuple[str, ...] = ()) -> Result:
        return Result.of(self.snapshot, self.events, names)


def run_state(snapshot: Snapshot, events: Sequence[Event]) -> str:
    """The state of a run whose host is alive, or saw it end."""
    if snapshot.state in ("paused", "failed"):
        return snapshot.state
    if not snapshot.ended:
        return "running"
    return ending.state if (ending := last_of(Finished, events)) else "finished"
