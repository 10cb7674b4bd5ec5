"""The process around a command: its streams, its errors and its exit."""

import atexit
import io
import os
import sys
from contextlib import suppress
from typing import NoReturn

import click

from core.errors import InputError
from lextui.cli.commands import lextui
from lextui.cli.streams import say
from lextui.text import plain

BAD_INPUT = 2
INTERRUPTED = 130


def main() -> NoReturn:
    # Nothing here multiplies large matrices, and idle BLAS threads spin on the search's cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    status = 1
    # Registered first, so it runs after the exit handlers of every library.
    atexit.register(lambda: _leave_at_once(status))
    status = run(sys.argv[1:])
    sys.exit(status)


def run(arguments: list[str]) -> int:
    """Run one command and return its exit status. A fault of the input is a message."""
    try:
        return int(lextui.main(arguments, prog_name="lextui", standalone_mode=False) or 0)
    except click.exceptions.NoArgsIsHelpError as error:
        say(error.format_message())
    except click.UsageError as error:
        _complain(error.format_message())
        say(f"Try '{error.ctx.command_path.strip() if error.ctx else 'lextui'} --help'.")
    except click.ClickException as error:
        _complain(error.format_message())
    except (InputError, OSError) as error:
        _complain(str(error))
    except MemoryError:
        _complain("there is not enough memory for this problem")
    except (click.Abort, KeyboardInterrupt):
        return INTERRUPTED
    except SystemExit as leaving:
        return int(leaving.code or 0)
    return BAD_INPUT


def _complain(message: str) -> None:
    say("lextui: " + "\n".join(map(plain, message.split("\n"))))


def _leave_at_once(status: int) -> None:
    """Tearing numba down is slow, and can crash under a thread that is still compiling."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with suppress(OSError, ValueError):
            stream.flush()
    os._exit(status)
