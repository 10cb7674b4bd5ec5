"""`python -P first_steps.py FILE` prints when the first steps came, once all is compiled.

It is a script that keeps to the released API, so that a baseline can run it too.
"""

import sys
import time

from core import Solver
from core.formats import read_problem


def first_steps(file: str) -> float:
    moment = None
    with Solver(read_problem(file)) as solver:
        while not solver.wait(0.02):
            snapshot = solver.snapshot()
            moment = moment or (time.time() if snapshot.steps else None)
            if moment and snapshot.state == "running" and not getattr(snapshot, "compiling", None):
                break
    if error := solver.result().error:
        sys.exit(error)
    return moment or time.time()


if __name__ == "__main__":
    print(first_steps(sys.argv[1]))
