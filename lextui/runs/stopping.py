"""Ending a run's host: by asking it, or by a signal when it cannot be asked."""

import os
import signal
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from core.base.errors import InputError
from core.messages.commands import Stop
from lextui.runs.channel import address_of
from lextui.runs.client import COMMAND_SECONDS, send
from lextui.runs.store import Run

# How long a host that has ended its search may take to exit.
EXIT_SECONDS = 10.0


def stop_run(run: Run) -> list[str]:
    """Returns any warnings. Raises InputError if the host is on another machine."""
    try:
        warnings = send(run, Stop())
    except InputError:
        if not run.is_owned():  # it has ended already, which is what was asked
            return []
        # A suspended host takes no notice of SIGTERM until it is continued.
        if not _signal_host(run, signal.SIGTERM, signal.SIGCONT):
            raise
        if not (run.is_owned(COMMAND_SECONDS) and _signal_host(run, signal.SIGKILL)):
            return []
        warnings = ["the run's process hung and was killed; its last checkpoint is kept"]
    let_host_leave(run, warnings)
    return warnings


def let_host_leave(run: Run, warnings: Sequence[str]) -> None:
    # A host with warnings may be staying on to save its result.
    run.is_owned(1.0 if warnings else EXIT_SECONDS)


def _signal_host(run: Run, *signals: signal.Signals) -> bool:
    address = address_of(run)
    if address is None or run.other_machine() or not _holds_lock(address.pid, run):
        return False
    with suppress(ProcessLookupError):
        for number in signals:
            os.kill(address.pid, number)
    return True


def _holds_lock(pid: int, run: Run) -> bool:
    """A stored process id may be another's by now, or be from another container."""
    if not Path("/proc/self/fd").is_dir():  # the run's lock and address are all there is to go by
        return pid > 0
    lock = os.path.realpath(run.folder / "lock")
    with suppress(OSError):
        for descriptor in Path(f"/proc/{pid}/fd").iterdir():
            with suppress(OSError):  # closed meanwhile
                if os.readlink(descriptor) == lock:
                    return True
    return False
