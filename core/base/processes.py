"""Starting threads, and modules of this very lextui in other processes."""

import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from threading import Thread


class NoThreadError(RuntimeError):
    def __init__(self) -> None:
        super().__init__("the system refuses another thread; see `ulimit -u` and `ulimit -v`")


def start_thread(work: Callable[[], object], name: str) -> Thread:
    thread = Thread(target=work, name=name, daemon=True)
    try:
        thread.start()
    except RuntimeError as error:
        raise NoThreadError from error
    return thread


def start_module(
    module: str, *arguments: str, stdin: int = subprocess.DEVNULL, stdout: int = subprocess.DEVNULL
) -> "subprocess.Popen[bytes]":
    """With this process's path it finds the same lextui, and the modules of a user's functions."""
    path = os.pathsep.join([str(Path(__file__).parents[2]), *map(os.path.abspath, sys.path)])
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module, *arguments],
        env=os.environ | {"PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"},
        start_new_session=True,  # Ctrl+C is for this process, which decides what becomes of it.
        stdin=stdin,
        stdout=stdout,
        stderr=subprocess.DEVNULL,
    )
