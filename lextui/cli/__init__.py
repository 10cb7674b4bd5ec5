"""The command line: arguments, the plain log and JSON.

Start-up time counts, so the stored runs and Textual are imported only by the commands that need
them, and `core.formats` is reached as an attribute, which loads on first use.
"""

import atexit
import gc
import os
import sys
from contextlib import suppress
from typing import NoReturn

from lextui.shortage import shortage

__all__ = ["main"]

_CANNOT_RUN = 2
_INTERRUPTED = 130


def main() -> NoReturn:
    # Nothing here multiplies large matrices, and idle BLAS threads spin on the search's cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # The imports make some 100,000 objects that all stay, and each collection would walk them.
    gc.set_threshold(200_000)
    status = 1
    # Registered first, so it runs after the exit handlers of every library.
    atexit.register(lambda: _leave_at_once(status))
    try:
        from lextui.cli.entry import run

        status = run(sys.argv[1:])
    except KeyboardInterrupt:
        status = _INTERRUPTED
    except Exception as error:
        if not (cause := shortage(error)):
            raise
        print(f"lextui: {cause}", file=sys.stderr)
        status = _CANNOT_RUN
    sys.exit(status)


def _leave_at_once(status: int) -> None:
    """Tearing numba down is slow, and can crash under a thread that is still compiling."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with suppress(OSError, ValueError):
            stream.flush()
    os._exit(status)
