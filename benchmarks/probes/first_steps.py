"""`python -P first_steps.py FILE steps|kernels` ends at the first steps, or once all is compiled.

It is a script that keeps to the released API, so that a baseline can run it too.
"""

import os
import sys

from core import Solver
from core.formats import read_problem


def wait(file: str, until: str) -> bool:
    solver = Solver(read_problem(file)).start()
    while not solver.wait(0.02):
        snapshot = solver.snapshot()
        if snapshot.steps and (until == "steps" or not getattr(snapshot, "compiling", None)):
            return True
    return solver.snapshot().state != "failed"


if __name__ == "__main__":
    os._exit(0 if wait(*sys.argv[1:]) else 1)  # A clean end would wait for a compile.
