"""`climb`: the hunt for records where functions leave no LP to follow. It is a part of `auto`."""

from functools import partial

import numpy as np

from core.base.slices import Slice
from core.search.digits import digits_of_box
from core.strategies.base import Move, MoveContext, Strategy, needs

ORDER = "natural"


def move(context: MoveContext) -> Move:
    from core.kernels.functions.climber import Climber

    search, rng, size = context.search, context.rng, context.search.form.size
    climber = Climber(search.data, search.scoring)
    while True:
        start = search.record.bits if search.record else np.zeros(size, np.int8)
        # A longer memory climbs more slowly and higher, so it grows with the run.
        longest = 10 + search.work["climb"] // (10_000 * size)
        memory = int(longest ** rng.uniform(0.3, 1))
        climber.begin(start, int(rng.integers(1, 8)), memory, int(rng.integers(1, 2**63)))
        digits = partial(digits_of_box, np.arange(size), np.ones(size, np.int8), start, 0, None)
        while not climber.exhausted:
            point = climber.advance(search.shared_cutoff, context.max_work, context.max_steps)
            done = Slice(climber.steps, climber.work + 50_000)
            yield context.report("climb", ORDER, done, point, digits)


CLIMB = Strategy(
    "climb",
    "Changes a few variables at a time. Finds records; reviews nothing.",
    move,
    needs("functions"),
    drivers=lambda form: ("functions.driver", "functions.climber"),
)
