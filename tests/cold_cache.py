"""A first run that costs no compile."""

import fcntl
from contextlib import ExitStack, contextmanager

from core.kernels import compiling


@contextmanager
def compiling_elsewhere(folder):
    """To a run with this cache, another run is stuck at 40 % of each compile."""
    with ExitStack() as files:
        for driver in compiling.all_drivers():
            file = files.enter_context((folder / compiling.lock_path(driver).name).open("wb", 0))
            fcntl.flock(file, fcntl.LOCK_EX)
            file.write(b"0.400")
        yield
