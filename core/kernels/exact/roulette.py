"""Which boxes a probe reviews: about as many in each stratum of depth and gap."""

from typing import NamedTuple

import numpy as np

from core.kernels.jit import subroutine

GAP_STRATA = 16
SPARED = 3  # boxes of a stratum. Dropping one near the root would lose most of the tree.

WHEEL = np.dtype(
    [
        ("samples", np.float64),  # wanted in each stratum; 0 outside a probe
        ("widest_gap", np.float64),
        ("random", np.uint64),
    ]
)


class Roulette(NamedTuple):
    """Chances rest only on what came before, so the weighted counts are unbiased."""

    wheel: np.ndarray  # WHEEL[1]
    boxes: np.ndarray  # float64[depths, GAP_STRATA], estimated by this probe so far
    expected: np.ndarray  # the same, by the probes before


@subroutine
def weight_after_draw(roulette: Roulette, depth: int, gap: float, weight: float) -> float:
    """How many boxes one that stood for `weight` now stands for: 0 if it is dropped."""
    wheel = roulette.wheel[0]
    stratum = int(min(max(gap / wheel.widest_gap * GAP_STRATA, 0.0), GAP_STRATA - 1.0))
    boxes = max(roulette.boxes[depth, stratum], roulette.expected[depth, stratum])
    roulette.boxes[depth, stratum] += weight
    wanted = (boxes - SPARED) / wheel.samples
    if weight >= wanted:
        return weight
    wheel.random = wheel.random * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return wanted if (wheel.random >> np.uint64(11)) * 2.0**-53 * wanted < weight else 0.0
