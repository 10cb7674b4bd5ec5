"""The host process. `launch` starts it; it is no command for people.

It loads the engine while its parent reads the problem, takes one line on stdin that names the
run, answers with one line on stdout, and from then on depends on nobody.
"""

import json
import os
import signal
import sys
import threading
import traceback
from contextlib import suppress
from pathlib import Path
from typing import Any

import filelock  # noqa: F401  (loaded now, while there is nothing else to do)

from core.base.errors import InputError
from lextui.runs.channel import forget_address, listen
from lextui.runs.opening import open_host
from lextui.runs.sealed import OWNER_ONLY
from lextui.runs.server import Server
from lextui.runs.store import Run
from lextui.shortage import shortage


def main() -> None:
    line = sys.stdin.readline()
    if not line:  # the parent found the input at fault, or chose another run
        return
    request = json.loads(line)
    run = Run(Path(request["folder"]))
    try:
        with run.owned():
            _keep_errors_in(run.folder / "host.log")
            _host(run, request["options"])
    except InputError as error:
        _answer({"error": str(error)})
    except Exception as error:
        traceback.print_exc()
        cause = shortage(error) or getattr(error, "strerror", None) or repr(error)
        _answer({"error": f"cannot host run {run.id} in {run.folder}: {cause}"})


def _host(run: Run, options: dict[str, Any]) -> None:
    forget_address(run)  # at once, so that nobody takes a dead host's process id for ours
    host, notes = open_host(run, options)
    listener = listen(run)
    try:
        # A handler may interrupt a holder of the solver's lock, so it leaves the work to a thread.
        for number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(number, lambda *_: threading.Thread(target=host.leave).start())
        host.start()
        server = Server(run, host, listener)
        _answer({"notes": notes})
        host.keep()
        server.finish_replies()
    finally:
        forget_address(run)


def _keep_errors_in(path: Path) -> None:
    log = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_APPEND, OWNER_ONLY)
    os.dup2(log, sys.stderr.fileno())
    os.close(log)


def _answer(message: dict[str, Any]) -> None:
    with suppress(OSError):  # the parent may be gone already
        os.write(sys.stdout.fileno(), json.dumps(message).encode() + b"\n")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())


if __name__ == "__main__":
    signal.signal(signal.SIGHUP, signal.SIG_IGN)
    main()
    # Everything is stored, and the interpreter's own clean-up would wait for a compiling kernel.
    sys.stderr.flush()
    os._exit(0)
