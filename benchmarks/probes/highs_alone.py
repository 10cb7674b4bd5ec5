"""`python -m benchmarks.probes.highs_alone FILE LIMIT`: HiGHS as its users run it, with no gap."""

import json
import math
import sys
import time
from typing import Any

import highspy


def read(file: str) -> Any:
    highs: Any = highspy.Highs()
    highs.silent()
    highs.readModel(file)
    return highs


if __name__ == "__main__":
    solver, limit = read(sys.argv[1]), float(sys.argv[2])
    for option, value in {"time_limit": limit, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0}.items():
        solver.setOptionValue(option, value)
    began = time.perf_counter()
    solver.run()
    seconds, info = time.perf_counter() - began, solver.getInfo()
    is_proved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    figures = {"objective": info.objective_function_value, "bound": info.mip_dual_bound}
    answer = {name: value if math.isfinite(value) else None for name, value in figures.items()}
    print(json.dumps(answer | {"status": "optimal" if is_proved else "open", "seconds": seconds}))
