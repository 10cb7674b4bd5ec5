"""Standard output and standard error, either of which may have lost its reader."""

import os
import sys
from contextlib import suppress

from core.base.errors import InputError
from core.messages.text import printable


def emit(text: str) -> None:
    """A result, on standard output. A reader that has had enough, like `head`, is no error."""
    try:
        print(text, flush=True)
    except BrokenPipeError:
        pass
    except OSError as error:
        raise InputError(f"cannot write to standard output: {error.strerror}") from error


def say(text: str) -> None:
    """A line of the log, on standard error. Losing the log must not end a search."""
    if sys.stderr is not None:
        with suppress(OSError):
            print(text, file=sys.stderr, flush=True)


def note(*messages: str) -> None:
    for message in messages:
        say(f"note: {printable(message)}")


def on_terminal() -> bool:
    """Whether there is a screen for the monitor. The problem itself may come through a pipe."""
    if not (sys.stdout and sys.stdout.isatty() and sys.stderr and sys.stderr.isatty()):
        return False
    return os.environ.get("TERM") != "dumb"
