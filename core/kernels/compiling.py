"""Gets kernels ready: from the cache, or else compiled side by side in processes of their own.

In this process a compile would hold the GIL, and with it a running search and its screen.
"""

import pickle
import subprocess
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from importlib import import_module
from threading import Lock

from core.base.processes import NoThreadError, start_module, start_thread


class _Compile:
    """One driver's kernels, on their way from `core.kernels.compiler`."""

    def __init__(self, driver: str) -> None:
        self.share = 0.0
        self.thread = start_thread(partial(self._run, driver), "lextui compile")

    def _run(self, driver: str) -> None:
        # Whatever goes wrong there, `load` then compiles here and reports the true fault.
        with (
            suppress(OSError, ValueError, EOFError, pickle.UnpicklingError),
            start_module("core.kernels.compiler", driver, stdout=subprocess.PIPE) as process,
        ):
            assert process.stdout
            while isinstance(message := pickle.load(process.stdout), float):
                self.share = message
            import_module("core.kernels.cache").entries.update(message)
        self.share = 1.0


_compiles: dict[str, _Compile] = {}
_lock = Lock()


def begin(drivers: Iterable[str]) -> bool:
    """Load what is cached and start to compile the rest. True if all are ready."""
    with _lock:
        missing = [driver for driver in drivers if not _load_cached(driver)]
        for driver in missing:
            if driver not in _compiles:
                with suppress(NoThreadError):
                    _compiles[driver] = _Compile(driver)
    return not missing


def load(drivers: Iterable[str]) -> None:
    """`drivers` are modules below `core.kernels`, whose `compile_kernel` calls their kernels."""
    drivers = list(drivers)
    if begin(drivers):
        return
    for driver in drivers:
        if driver in _compiles:
            _compiles[driver].thread.join()
        import_module(f"core.kernels.{driver}").compile_kernel()


def share_done(drivers: Iterable[str]) -> float | None:
    """Of the slowest compile among these; None if none of them needed one."""
    return min((_compiles[name].share for name in drivers if name in _compiles), default=None)


def _load_cached(driver: str) -> bool:
    from core.kernels import cache

    with suppress(cache.NotCachedError), cache.cached_only():
        import_module(f"core.kernels.{driver}").compile_kernel()
        return True
    return False
