"""The plain log of a source, on standard error."""

from core.messages import log
from core.messages.snapshot import Snapshot
from lextui.cli.streams import say
from lextui.source import Source


class Log:
    """Each call of `catch_up` writes what has happened since the last."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._log = log.Log()

    def catch_up(self) -> Snapshot:
        # The snapshot comes first: if it has ended, the events that follow are all there are.
        snapshot = self._source.snapshot()
        for line in self._log.lines(snapshot, self._source.new_events()):
            say(line)
        return snapshot
