import itertools
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
COMMAND = [sys.executable, "-m", "lextui"]

PROFITS = [24, 13, 23, 15, 16, 9, 31, 11, 18, 20]
WEIGHTS = [[12, 7, 11, 8, 9, 4, 17, 6, 10, 9], [3, 9, 14, 2, 8, 7, 11, 5, 6, 13]]
CAPACITIES = [41, 33]
SMALL = "10 2 0\n" + "".join(
    " ".join(map(str, line)) + "\n" for line in (PROFITS, *WEIGHTS, CAPACITIES)
)


def fits(point):
    return bool((np.array(WEIGHTS) @ point <= CAPACITIES).all())


OPTIMUM = max(
    int(np.dot(PROFITS, point)) for point in itertools.product((0, 1), repeat=10) if fits(point)
)


def spawn(*arguments, command=COMMAND, env=None, **options):
    """A real process. Give `cwd` only with absolute paths; lextui is found from the checkout."""
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen(
        [*command, *map(str, arguments)],
        env=os.environ | {"PYTHONPATH": str(ROOT)} | (env or {}),
        text=True,
        **(streams | options),
    )


def finish(process, stdin=None):
    try:
        stdout, stderr = process.communicate(stdin, timeout=200)
    finally:
        process.kill()
    assert "Traceback" not in (stderr or "")
    return subprocess.CompletedProcess(process.args, process.returncode, stdout, stderr)


def lextui(*arguments, stdin=None, **options):
    return finish(spawn(*arguments, **options), stdin)


def read_log_until(process, words):
    for line in process.stderr:
        if words in line:
            return
    raise AssertionError(f"the log never said {words!r}")
