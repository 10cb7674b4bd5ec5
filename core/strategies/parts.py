"""The strategies that `auto` runs on a problem."""

from typing import NamedTuple

from core.encoding import BinaryForm
from core.strategies.base import Strategy
from core.strategies.climb import CLIMB
from core.strategies.deterministic import DETERMINISTIC
from core.strategies.exact import EXACT
from core.strategies.swap import SWAP
from core.strategies.window import WINDOW

# Beyond knapsacks the proof finds many of the records too.
LEAST_SHARE, LEAST_GENERAL_SHARE = 0.12, 0.3


class Parts(NamedTuple):
    prover: Strategy
    least_share: float  # of the time, for the prover, however far off a proof is
    hunters: dict[Strategy, float]  # with their shares of the hunt


def parts_for(form: BinaryForm) -> Parts:
    if form.problem.has_functions:
        return Parts(DETERMINISTIC, LEAST_GENERAL_SHARE, {CLIMB: 1.0} if form.size else {})
    if not form.is_knapsack:
        return Parts(EXACT, LEAST_GENERAL_SHARE, {WINDOW: 1.0})
    # An exact window is as wide as few rows let it be; with many rows swaps get further.
    window = min(max(5 / max(len(form.row_upper), 1) - 0.25, 0.05), 0.85)
    return Parts(EXACT, LEAST_SHARE, {SWAP: 1 - window, WINDOW: window})
