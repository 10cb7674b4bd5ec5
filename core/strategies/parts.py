"""The strategies that `auto` runs on a problem."""

import math
from typing import NamedTuple

from core.encoding import BinaryForm
from core.encoding.kinds import counting_helps
from core.strategies.base import Strategy
from core.strategies.climb import CLIMB
from core.strategies.deterministic import DETERMINISTIC
from core.strategies.dynamic import DYNAMIC
from core.strategies.exact import EXACT
from core.strategies.match import MATCH
from core.strategies.swap import SWAP
from core.strategies.tabu import TABU
from core.strategies.window import WINDOW

# Beyond knapsacks the proof finds many of the records too.
LEAST_SHARE, LEAST_GENERAL_SHARE = 0.12, 0.3
LEAST_SPARSE_SHARE = 0.15
TABU_BESIDE_SWAPS, MOST_MATCH_SHARE = 0.1, 0.6
LEAST_ITEMS_TO_MATCH = 150  # With fewer, a proof ends before long lists would pay.
QUICK_WORK = 200_000_000
# A better record shortens a proof, so the hunt may cost this much of what the proof has left.
# Hunts in boxes find their last records later than swaps do.
HUNT_BUDGET, BOX_HUNT_BUDGET = 0.04, 0.5
# Without hyperplanes a forecast is less sure, so the hunt keeps more of the time.
MOST_SHARE, MOST_SPARSE_SHARE = 0.98, 0.85

Shares = dict[Strategy, float]


class Parts(NamedTuple):
    prover: Strategy
    least_share: float  # of the time, for the prover, however far off a proof is
    hunters: Shares  # with their shares of the hunt
    shortcut: Strategy | None = None  # to a proof; it has most of the time until its move ends
    hunt_budget: float = HUNT_BUDGET
    most_share: float = MOST_SHARE  # for the prover, however near a proof seems
    later_hunters: Shares | None = None  # take over once a proof has not been quick

    @property
    def all(self) -> list[Strategy]:
        return [*filter(None, [self.shortcut]), self.prover, *self.hunters_after(math.inf)]

    def hunters_after(self, work: float) -> Shares:
        return self.later_hunters if self.later_hunters and work > QUICK_WORK else self.hunters


def parts_for(form: BinaryForm) -> Parts:
    if form.problem.has_functions:
        return Parts(DETERMINISTIC, LEAST_GENERAL_SHARE, {CLIMB: 1.0} if form.size else {})
    if not DYNAMIC.unsuitable(form):
        return Parts(EXACT, LEAST_GENERAL_SHARE, {WINDOW: 1.0}, DYNAMIC)
    if not counting_helps(form):
        window = _share_of_windows(form)
        hunters = {TABU: 1 - window, WINDOW: window}
        return Parts(EXACT, LEAST_SPARSE_SHARE, hunters, None, BOX_HUNT_BUDGET, MOST_SPARSE_SHARE)
    rows = max(len(form.row_upper), 1)
    # An exact window is as wide as few rows let it be; with many rows swaps get further.
    window = min(max(5 / rows - 0.25, 0.05), 0.85)
    hunters = {SWAP: 1 - window, WINDOW: window}
    if not form.is_knapsack:
        hunters = _joined_by(hunters, TABU, TABU_BESIDE_SWAPS)
    # The fewer the rows, the less slack a record leaves them, and the less a swap can aim at it.
    may_match = form.size >= LEAST_ITEMS_TO_MATCH and not MATCH.unsuitable(form)
    matching = min((22 - rows) / 20, MOST_MATCH_SHARE) if may_match else 0
    return Parts(EXACT, LEAST_SHARE, hunters, later_hunters=_joined_by(hunters, MATCH, matching))


def _joined_by(hunters: Shares, hunter: Strategy, share: float) -> Shares:
    if share <= 0:
        return hunters
    return {other: each * (1 - share) for other, each in hunters.items()} | {hunter: share}


def _share_of_windows(form: BinaryForm) -> float:
    """Groups and integers' ranges mostly drop out of a window's tableau; overlapping rows stay."""
    rows = form.rows
    if rows.lengths[rows.magnitudes() == 1].sum() > 2 * form.size:
        return 0.2
    return 0.85 if 2 * form.is_bit.sum() > form.size else 0.55
