"""`tabu`: flips of single items in a wide box, through points that break rows."""

import math
from collections.abc import Generator
from dataclasses import dataclass, field

import numpy as np

from core.base.slices import Slice
from core.strategies.base import Move, MoveContext, Strategy, needs
from core.strategies.hunting import Round
from core.strategies.learner import Choices, Learner, Learning, Recipe
from core.strategies.neighbourhoods import InBox, Neighbourhoods, Shape, neighbourhoods


@dataclass(frozen=True)
class TabuSettings:
    """A round crosses two points of the pool, or else starts fresh from the rounded LP."""

    # The box's width, and the fields of the kernel's `Tuning`.
    choices: Choices = field(
        default_factory=lambda: {
            "width": {150: 1, 400: 1, 1000: 8, 4000: 1, 16000: 1},
            "growth": {0.004: 1, 0.02: 6, 0.1: 1, 0.4: 1},
            "weight_growth": {0.03: 1, 0.1: 5, 0.3: 1},
            "tenure": {3: 1, 6: 6, 12: 1, 25: 1},
            "guidance": {0.5: 1, 0.8: 1, 0.9: 6, 0.96: 1},
            "simple_guidance": {0.0: 1, 0.3: 6, 0.55: 1, 0.85: 1},
        }
    )
    # Rounds are few, so it learns from less.
    learning: Learning = field(default=Learning(remembered=100, prior_trials=4, least_rounds=3))
    shape: Shape = field(default=Shape(0.3))
    crossing_share: float = 0.6
    unboxed_share: float = 0.5  # of the rounds before the first record, which free every column
    least_round_work: int = 1_000_000
    round_share: float = 1 / 400  # of the work so far
    encore: float = 0.5  # of a round's work, which it has left after each better point
    setup_work: tuple[int, int] = (1_000_000, 30)  # for a box, and for each nonzero
    slice_work: int = 40_000


SETTINGS = TabuSettings()


def move(context: MoveContext) -> Move:
    """Only fresh rounds are learnt from, as the others' scores are mostly their starts'."""
    near = yield from neighbourhoods(context)
    learner = Learner(SETTINGS.choices, context.rng, SETTINGS.learning)
    while True:
        recipe, start, rival = learner.draw(), near.pooled(), near.pooled()
        if start is not None and context.rng.random() < SETTINGS.crossing_share:
            yield from _round(context, near, recipe, start, rival)
        else:
            learner.remember(recipe, (yield from _round(context, near, recipe, near.rounded())))


def _round(
    context: MoveContext,
    near: Neighbourhoods,
    recipe: Recipe,
    centre: np.ndarray,
    rival: np.ndarray | None = None,
) -> Generator[Slice, None, float]:
    """Returns the best score found. It climbs from the first point that fits."""
    from core.kernels.boxes.compact import compact
    from core.kernels.tabu.driver import Flipper, Tuning

    search, rng, program = context.search, context.rng, near.program
    if not search.record and rng.random() < SETTINGS.unboxed_share:
        box = near.everything()
    else:
        box = near.around(centre, recipe["width"], SETTINGS.shape, rival)
    if rival is not None:
        centre = np.where(rng.random(len(centre)) < 0.5, centre, rival)
    turn = Round(context, "tabu", near.digits(box))
    setup = int(np.dot(SETTINGS.setup_work, (1, len(program.rows.values))))
    yield turn.report(1, setup)
    if box.is_empty:
        return -math.inf
    rows = box.live_rows
    rows[program.choices[program.choices >= 0]] = False
    small, tuning = compact(box, rows), Tuning._make(recipe[name] for name in Tuning._fields)
    groups, prices = program.choices[small.columns], near.pricing.prices[small.sources]
    flipper = Flipper(small.program, groups, small.bits(centre), prices, tuning, rng)
    searcher = InBox(flipper, small, program, search.data.least_score)
    budget = SETTINGS.least_round_work + 4 * setup + SETTINGS.round_share * turn.work_before
    bits = yield from turn.run(searcher, SETTINGS.slice_work, budget, SETTINGS.encore)
    if bits is None:
        return -math.inf
    search.pool.add(searcher.cutoff - 1, bits)
    return searcher.cutoff - 1


TABU = Strategy(
    "tabu",
    "Flips items through points that break rows. Finds records; proves nothing.",
    move,
    needs("linear"),
    drivers=lambda form: ("boxes.driver", "tabu.driver"),
)
