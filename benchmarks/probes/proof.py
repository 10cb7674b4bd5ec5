"""`python -m benchmarks.probes.proof FILE LIMIT`: a proof on one thread, with its snapshots."""

import json
import sys

from benchmarks.suite import Measurement
from core.formats import read_problem
from core.solver import Solver

# Close together at first, to catch the first bound, and then too rare to slow the search.
_LEAST_GAP, _GAP_SHARE = 0.001, 0.02
_FIGURES = ("seconds", "bound", "reviewed", "proof_seconds")


def probe(file: str, limit: float) -> Measurement:
    solver = Solver(read_problem(file), threads=1, time_limit=limit)
    snapshots = [solver.snapshot()]
    with solver:
        while not snapshots[-1].ended:
            solver.wait(max(_LEAST_GAP, _GAP_SHARE * snapshots[-1].seconds))
            snapshots.append(solver.snapshot())
    samples = [{name: getattr(snapshot, name) for name in _FIGURES} for snapshot in snapshots]
    return solver.result().to_json() | {"samples": samples, "work": solver._search.work}


if __name__ == "__main__":
    print(json.dumps(probe(sys.argv[1], float(sys.argv[2]))))
