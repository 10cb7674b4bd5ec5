"""`python -m benchmarks.probes.switches FILE STRATEGY COUNT SECONDS`: the wear of steering.

It prints the step rate after the first switch to `record`, and after COUNT of them.
"""

import json
import sys
import time

from core.formats import read_problem
from core.messages.commands import SetOrder
from core.solver import Solver

_STAY_SECONDS = 0.03


def _switch(solver: Solver) -> None:
    """Returns once the search has made steps in the new order."""
    order, steps = solver.snapshot().order, None
    solver.send(SetOrder("record"))
    while not solver.wait(_STAY_SECONDS):
        snapshot = solver.snapshot()
        if steps is not None and snapshot.steps > steps:
            return
        if snapshot.order != order:
            steps = snapshot.steps
    sys.exit("the search ended too soon to be measured")


def _rate(solver: Solver, seconds: float) -> float:
    before = solver.snapshot()
    time.sleep(seconds)
    after = solver.snapshot()
    return (after.steps - before.steps) / (after.seconds - before.seconds)


def probe(file: str, strategy: str, count: int, seconds: float) -> dict[str, float]:
    with Solver(read_problem(file), strategy=strategy, threads=1) as solver:
        while solver.snapshot().seconds < seconds and not solver.wait(_STAY_SECONDS):
            pass
        _switch(solver)
        first = _rate(solver, seconds)
        for _ in range(count - 1):
            _switch(solver)
        return {"first": first, "last": _rate(solver, seconds)}


if __name__ == "__main__":
    print(json.dumps(probe(sys.argv[1], sys.argv[2], int(sys.argv[3]), float(sys.argv[4]))))
