"""Lowers the bound from the top, with the objective at the head of the order.

A depth-first proof holds the bound still until its end. But its work grows exponentially with the
gap, so a pass that looks only for points well above the record is nearly free. When it finds
none, the bound falls below its aim, and the next pass aims lower.
"""

import math
from dataclasses import dataclass

# Each pass should take this many times the work of the one before.
GROWTH = 2.0
FIRST_DROP, MOST_DROP = 1 / 10, 1 / 5  # of the gap
# A pass that takes this many times its expected work has aimed too low.
OVERRUN, LEAST_WORK = 16, 5_000_000


@dataclass
class Aims:
    """How far below the bound the next pass aims, learnt from the passes so far."""

    drop: int = 0
    last_work: int = 0

    def next_aim(self, bound: float, cutoff: int) -> int | None:
        """None where only the proof itself is left."""
        gap = math.floor(bound) + 1 - cutoff
        self.drop = max(1, min(self.drop or int(FIRST_DROP * gap), int(MOST_DROP * gap)))
        return cutoff + gap - self.drop if gap > self.drop else None

    def learn(self, work: int) -> None:
        if self.last_work:
            growth = math.log(max(work / self.last_work, 1.01), GROWTH)
            self.drop = max(1, round(self.drop * min(max(1 / growth, 0.5), 2.0)))
        self.last_work = max(work, 1)

    def gives_up(self, work: int) -> bool:
        """Whether to start again with a higher aim, after so much work on the present one."""
        if self.drop == 1 or work < OVERRUN * max(self.last_work, LEAST_WORK):
            return False
        # The work so far is what a pass may now take, so that few are given up in a row.
        self.drop, self.last_work = max(1, self.drop // 3), work // 8
        return True
