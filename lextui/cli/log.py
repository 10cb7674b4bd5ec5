"""The plain log of a source, on standard error."""

from collections.abc import Iterator

from core.messages.log import Log
from lextui.cli.streams import say
from lextui.source import Source


def follow_in_log(source: Source) -> Iterator[None]:
    """Writes what has happened, and yields for the caller to wait, until the search has ended."""
    log = Log()
    while True:
        # The snapshot comes first: if it has ended, the events that follow are all there are.
        snapshot = source.snapshot()
        for line in log.lines(snapshot, source.new_events()):
            say(line)
        if snapshot.ended:
            return
        yield
