"""Waiting for another thread or process."""

import time

_PATIENCE = 180  # a kernel may have to be compiled first


def until(condition):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + _PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)
    return value


def snapshot_when(solver, condition):
    """The first snapshot that meets `condition`, which the search must not end without."""

    def look():
        if condition(snapshot := solver.snapshot()):
            return snapshot
        assert not snapshot.ended, solver.result()
        return None

    return until(look)
