"""Drives `climbs` through rounds of local search."""

import numpy as np

from core.encoding.scoring import Scoring
from core.kernels.data import Data, aligned, example_data
from core.kernels.functions.climbs import CLIMBER, MOST_CHANGES, Climb, climb_on
from core.kernels.functions.driver import FunctionReviewer
from core.ordering.intervals import Interval

LONGEST_MEMORY = 1 << 14


class Climber(FunctionReviewer):
    """A FunctionReviewer whose box is one point, which it moves. `exhausted` ends a round."""

    def __init__(self, data: Data, scoring: Scoring) -> None:
        super().__init__(data, scoring)
        form, variables = data.form, self._variables
        is_bit = np.isnan(form.item_values)
        # Indicators are listed from the greatest value down.
        places = variables.starts[form.owner + 1] - np.arange(form.size)
        self._item_ranks = np.where(is_bit, form.amounts, places).astype(np.int64)
        top_ranks = form.top.astype(np.int64) - form.base.astype(np.int64)
        top_ranks[form.owner[~is_bit]] = np.diff(variables.starts)[form.owner[~is_bit]]
        self._climb = Climb(
            climber=aligned(1, CLIMBER),
            movable=np.flatnonzero(top_ranks),
            ranks=aligned(form.problem.n, np.int64),
            top_ranks=top_ranks,
            row_scales=1 / np.maximum(self._charges.use.max(axis=(0, 1), initial=0), 1),
            past=aligned((LONGEST_MEMORY, 2)),
            undo=aligned((MOST_CHANGES, 2), np.int64),
        )

    def begin(self, point: np.ndarray, kicks: int, memory: int, noise: int) -> None:
        """Start a round `kicks` random steps away from a 0-1 point. All three are above 0."""
        size, climb, memory = len(point), self._climb, min(memory, LONGEST_MEMORY)
        path = np.arange(size), point, np.zeros(size, bool)
        self.load(Interval(*path, np.zeros(size + 1), np.zeros(size + 1), (0, size)))
        climb.ranks[:] = 0
        np.add.at(climb.ranks, self._variables.owner, self._item_ranks * point)
        patience = 2 * memory + 100 * len(climb.movable)
        climb.climber[0] = noise, kicks, memory, 0, patience, 0, np.inf, -np.inf

    def _run_kernel(self, max_boxes: int, max_steps: int) -> int:
        return climb_on(*self._arguments, self._climb, min(max_boxes, max_steps))


def compile_kernel() -> None:
    data = example_data()
    Climber(data, Scoring(data.form)).advance(np.zeros(1, np.int64), 0, 0)
