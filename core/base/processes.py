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
    module: str,
    *arguments: str,
    stdin: int = subprocess.DEVNULL,
    stdout: int = subprocess.DEVNULL,
    stays: bool = False,
) -> "subprocess.Popen[bytes]":
    """With this process's path it finds the same lextui, and the modules of a user's functions.

    Ctrl+C is for this process, so the other has a session of its own, or if it `stays` a group.
    """
    path = os.pathsep.join([str(Path(__file__).parents[2]), *map(os.path.abspath, sys.path)])
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module, *arguments],
        env=os.environ | {"PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"},
        start_new_session=not stays,
        process_group=0 if stays else None,
        stdin=stdin,
        stdout=stdout,
        stderr=subprocess.DEVNULL,
    )
