"""Gets kernels ready: from the cache, or else compiled side by side in processes of their own.

In this process a compile would hold the GIL, and with it a running search and its screen.
Those processes outlive a short run. Each holds a lock, so that the next run waits for it.
"""

import atexit
import fcntl
import os
import pickle
import subprocess
import time
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from importlib import import_module
from pathlib import Path
from threading import Event, Lock
from typing import BinaryIO

from core.base.folders import kernel_folder
from core.base.processes import NoThreadError, start_module, start_thread

POLL_SECONDS = 0.05
MOST_POLLS = 6000  # for another run's compile, which may have been suspended


class _Compile:
    """One driver's kernels, on their way from `core.kernels.compiler`."""

    def __init__(self, driver: str) -> None:
        self.share, self.ended = 0.0, Event()
        start_thread(partial(self._run, driver), "lextui compile")

    def _run(self, driver: str) -> None:
        try:
            # Whatever goes wrong there, `load` then compiles here and reports the true fault.
            with suppress(OSError, ValueError, EOFError, pickle.UnpicklingError):
                self._follow(driver)
        finally:
            self.share = 1.0
            self.ended.set()

    def _follow(self, driver: str) -> None:
        with self._await_turn(driver) as lock:
            ends = {"stdin": lock.fileno(), "stdout": subprocess.PIPE}
            process = start_module("core.kernels.compiler", driver, stays=False, **ends)
        with process:
            assert process.stdout
            while isinstance(message := pickle.load(process.stdout), float):
                self.share = message
        import_module("core.kernels.cache").entries.update(message)

    def _await_turn(self, driver: str) -> BinaryIO:
        """The driver's file, locked; or an empty stand-in where locks do not work."""
        with suppress(OSError):
            kernel_folder().mkdir(parents=True, exist_ok=True)
            path = lock_path(driver)
            for _ in range(MOST_POLLS):
                with open(os.open(path, os.O_RDWR | os.O_CREAT, 0o666), "r+b") as file:
                    with suppress(BlockingIOError):
                        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                        return open(os.dup(file.fileno()), "r+b")
                    with suppress(ValueError):
                        self.share = float(file.read())
                time.sleep(POLL_SECONDS)
        return open(os.devnull, "rb")


_compiles: dict[str, _Compile] = {}
_loaded: set[str] = set()
_lock, _loading = Lock(), Lock()


def begin(drivers: Iterable[str]) -> bool:
    """Load what is cached and start to compile the rest. True if all are loaded."""
    drivers = list(drivers)
    with _lock:
        unknown = [name for name in drivers if name not in _loaded and name not in _compiles]
        # Importing numba only to find nothing would delay a first run.
        may_be_cached = bool(unknown) and _has_entries()
        for driver in [name for name in unknown if not (may_be_cached and _load_cached(name))]:
            with suppress(NoThreadError):
                _compiles[driver] = _Compile(driver)
    return are_loaded(drivers)


def load(drivers: Iterable[str]) -> None:
    """`drivers` are modules below `core.kernels`, whose `compile_kernel` calls their kernels.

    Each is loaded as soon as its compile has ended.
    """
    drivers = list(drivers)
    begin(drivers)
    while left := [driver for driver in drivers if driver not in _loaded]:
        for driver in left:
            has_ended = driver not in _compiles or _compiles[driver].ended.wait(POLL_SECONDS)
            if has_ended and not _load_cached(driver):
                import_module(f"core.kernels.{driver}").compile_kernel()
                _loaded.add(driver)


def all_drivers() -> list[str]:
    paths = Path(__file__).parent.glob("*/*.py")
    drivers = (path for path in paths if b"def compile_kernel" in path.read_bytes())
    return [f"{path.parent.name}.{path.stem}" for path in drivers]


def lock_path(driver: str) -> Path:
    """Machines that share a folder may each need kernels of their own."""
    return kernel_folder() / f"{driver}-{os.uname().nodename}.lock"


def are_loaded(drivers: Iterable[str]) -> bool:
    return _loaded.issuperset(drivers)


def share_done(drivers: Iterable[str]) -> float | None:
    """Of the slowest compile among these; None if none of them needed one."""
    return min((_compiles[name].share for name in drivers if name in _compiles), default=None)


def _has_entries() -> bool:
    with suppress(OSError):
        return any(kernel_folder().glob("*.kernel"))
    return False


def _load_cached(driver: str) -> bool:
    from core.kernels import cache

    module = import_module(f"core.kernels.{driver}")
    with _loading, suppress(cache.NotCachedError), cache.cached_only():
        module.compile_kernel()
        _loaded.add(driver)
    return driver in _loaded


@atexit.register
def _finish_loading() -> None:
    """A run may end while a kernel loads, and LLVM must not be torn down under it."""
    if _loading.acquire(timeout=1):
        _loading.release()
