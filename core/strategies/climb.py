"""`climb`: the hunt for records where functions leave no LP to follow. It is a part of `auto`."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from core.search.digits import digits_of_box
from core.strategies.base import Move, MoveContext, Strategy, needs
from core.strategies.hunting import Round


@dataclass(frozen=True)
class ClimbSettings:
    """A round kicks the record, and climbs on with a memory of its past values."""

    kicks: tuple[int, int] = (1, 8)  # from, and below
    # A longer memory climbs more slowly and higher, so the longest grows with the run.
    first_memory: int = 10
    growth_work: int = 10_000  # for each item, to make it one longer
    least_power: float = 0.3  # A round's memory is a random power of the longest.
    slice_work: int = 50_000


SETTINGS = ClimbSettings()


def move(context: MoveContext) -> Move:
    from core.kernels.functions.climber import Climber

    search, rng, size = context.search, context.rng, context.search.form.size
    climber = Climber(search.data, search.scoring)
    while True:
        start = search.record.bits if search.record else np.zeros(size, np.int8)
        digits = partial(digits_of_box, np.arange(size), np.ones(size, np.int8), start, 0, None)
        turn = Round(context, "climb", digits)
        turn.order = "natural"  # It follows no other.
        longest = SETTINGS.first_memory + turn.work_before // (SETTINGS.growth_work * size)
        memory = int(longest ** rng.uniform(SETTINGS.least_power, 1))
        climber.begin(
            start, int(rng.integers(*SETTINGS.kicks)), memory, int(rng.integers(1, 2**63))
        )
        yield from turn.run(climber, SETTINGS.slice_work)


CLIMB = Strategy(
    "climb",
    "Changes a few variables at a time. Finds records; proves nothing.",
    move,
    needs("functions"),
    drivers=lambda form: ("functions.driver", "functions.climber"),
)
