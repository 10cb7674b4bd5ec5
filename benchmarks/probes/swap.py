"""Times the swap move on one core: `python -m benchmarks.probes.swap ROWS SIDE SECONDS`.

It has a process of its own, so that NUMBA_CPU_NAME and an empty kernel cache can apply to it.
"""

import json
import re
import sys
import time
import warnings

import numpy as np

from benchmarks.suite import Measurement
from core.encoding import encode
from core.generate import generate
from core.kernels.data import Data
from core.kernels.swapping.driver import Strain, Swapper, compile_kernel
from core.kernels.swapping.swaps import swap_items
from core.solving import solve

ITEMS = 500
ROUND_STEPS = 1000
_SATURATING_SUBTRACT = re.compile(r"(v?psubusw|uqsub)\s.*?([xyz]mm|\.8h)")


def _vector_instructions() -> list[str]:
    """Empty for a kernel that came from the cache, which keeps no assembly."""
    with warnings.catch_warnings(action="ignore"):
        assembly = "".join(swap_items.inspect_asm().values())  # type: ignore[attr-defined]
    return sorted({" ".join(found) for found in _SATURATING_SUBTRACT.findall(assembly)})


def measure(rows: int, side: int, seconds: float) -> Measurement:
    """The cutoff is just past a good record, as in most of a real run."""
    compile_kernel()  # `solve` would leave it to another process, and the assembly with it.
    problem, rng = generate("chu-beasley", ITEMS, rows, 0.5, 1), np.random.default_rng(0)
    result = solve(problem, strategy="swap", threads=1, step_limit=100_000)
    assert result.solution is not None
    data = Data(encode(problem))
    start = data.form.encode(result.solution)
    merit = start + data.form.profits / data.form.weights.sum(axis=0) / 1e3
    ranked, count = np.argsort(-merit), int(start.sum())
    pool = ranked[count - 2 * side : count + 2 * side]
    score = int(data.form.profits @ start)
    weights, cutoff = np.append(1 / data.form.row_upper, rows / score), np.array([score + 200])
    swapper = Swapper(data, start, pool, Strain(weights), side, rng)
    steps, began = 0, time.perf_counter()
    while (elapsed := time.perf_counter() - began) < seconds:
        orders = np.argsort(-merit[pool] + rng.normal(0, 0.2, (10, len(pool))))
        swapper.load(orders, ROUND_STEPS)
        while not swapper.exhausted:
            swapper.advance(cutoff, 10**7, 10**7)
            steps += swapper.steps
    return {
        "steps_per_second": steps / elapsed,
        "pair_rows_per_second": steps * swapper.pair_rows / elapsed,
        "instructions": _vector_instructions(),
        "record": result.objective,
        "feasible": problem.check(result.solution).feasible,
    }


if __name__ == "__main__":
    print(json.dumps(measure(int(sys.argv[1]), int(sys.argv[2]), float(sys.argv[3]))))
