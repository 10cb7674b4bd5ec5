"""All that the monitor and the plain log know about a search."""

from typing import Protocol

from core.messages.commands import Command
from core.messages.events import Event
from core.messages.snapshot import Snapshot


class Source(Protocol):
    """A solver in this process, a run behind a socket, or a recorded journal. Calls never wait.

    The monitor also uses these if they are there: `earlier_snapshots`, from before it opened;
    `replay`, the controls of a recording; `doubt`, why its proof cannot be trusted; and
    the method of `Resumable`.
    """

    def snapshot(self) -> Snapshot: ...

    def new_events(self) -> list[Event]:
        """The events since the last call; the first call gives the whole history."""

    def send(self, command: Command) -> None:
        """Raises InputError when the command is refused at once."""


class Resumable(Protocol):
    """A source whose search can go on after it has ended without a proof."""

    def resume(self, **limits: float | None) -> None:
        """Limits that were reached are lifted, unless they are given anew."""
