"""`tabu`: flips of single items in a wide box, through points that break rows."""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from core.base.slices import Slice
from core.strategies.base import Move, MoveContext, Strategy, needs
from core.strategies.neighbourhoods import Neighbourhoods, Shape, neighbourhoods

# Rounds grow with the run.
LEAST_ROUND_WORK, ROUNDS = 1_000_000, 400
POLISHING_SHARE, CROSSING_SHARE = 0.15, 0.5  # The other rounds are fresh: from the rounded LP.
REMEMBERED, PARENTS = 60, 6
# Only fresh rounds are learnt from, so only they try much that is new.
FRESH_MUTATION, MUTATION = 0.35, 0.2


class TabuRecipe(NamedTuple):
    """All but the last are a `Tuning`."""

    growth: float
    weight_growth: float
    tenure: int
    guidance: float
    simple_guidance: float
    width: int


FIRST = TabuRecipe(0.02, 0.1, 6, 0.9, 0.3, 1000)
CHOICES = (
    (0.004, 0.02, 0.1, 0.4),
    (0.03, 0.1, 0.3),
    (3, 6, 12, 25),
    (0.5, 0.8, 0.9, 0.96),
    (0.0, 0.3, 0.55, 0.85),
    (150, 400, 1000, 4000, 16000),
)


def move(context: MoveContext) -> Move:
    """Records are too rare to learn from, so the recipes of the best fresh rounds breed."""
    rng, near = context.rng, (yield from neighbourhoods(context))
    tried: list[tuple[float, TabuRecipe]] = []
    while True:
        recipe, chance = _breed(tried, MUTATION, rng), rng.random()
        start, rival = near.pooled(), near.pooled()
        if chance < POLISHING_SHARE and (start := near.good_point()) is not None:
            yield from _round(context, near, recipe, start, None, near.program.score(start) + 1)
        elif chance < POLISHING_SHARE + CROSSING_SHARE and start is not None:
            yield from _round(context, near, recipe, start, rival)
        else:
            recipe = _breed(tried, FRESH_MUTATION, rng)
            best = yield from _round(context, near, recipe, near.rounded())
            tried = [*tried[1 - REMEMBERED :], (best, recipe)]


def _breed(
    tried: list[tuple[float, TabuRecipe]], mutation: float, rng: np.random.Generator
) -> TabuRecipe:
    fresh = TabuRecipe._make(choices[rng.integers(len(choices))] for choices in CHOICES)
    best = sorted(tried, key=lambda entry: -entry[0])[: min(PARENTS, len(tried) // 4)]
    parents = [recipe for score, recipe in best if score > -math.inf]
    parent = parents[rng.integers(len(parents))] if parents else FIRST
    pairs = zip(fresh, parent, strict=True)
    return TabuRecipe._make(new if rng.random() < mutation else old for new, old in pairs)


def _round(
    context: MoveContext,
    near: Neighbourhoods,
    recipe: TabuRecipe,
    centre: np.ndarray,
    rival: np.ndarray | None = None,
    cutoff: int | None = None,
) -> Generator[Slice, None, float]:
    """Returns the best score found. With no `cutoff` it climbs from the first point that fits."""
    from core.kernels.boxes.compact import compact
    from core.kernels.tabu.driver import Flipper, Tuning

    search, rng, program, order = context.search, context.rng, near.program, context.order
    cutoff = search.data.least_score if cutoff is None else cutoff
    if not search.record and rng.random() < 0.5:
        box = near.everything()
    else:
        box = near.around(centre, recipe.width, Shape(0.3), rival)
    if rival is not None:
        centre = np.where(rng.random(len(centre)) < 0.5, centre, rival)
    setup, digits = 1_000_000 + 30 * len(program.rows.values), near.digits(box)
    yield context.report("tabu", order, Slice(1, setup), None, digits)
    if box.is_empty:
        return -math.inf
    rows = box.live_rows
    rows[program.choices[program.choices >= 0]] = False
    small, tuning = compact(box, rows), Tuning(*recipe[:-1])
    groups, prices = program.choices[small.columns], near.pricing.prices[small.sources]
    flipper = Flipper(small.program, groups, small.bits(centre), prices, tuning, rng)
    best, work_left = None, LEAST_ROUND_WORK + 4 * setup + search.work["tabu"] // ROUNDS
    round_work = work_left
    while work_left > 0 and context.order == order:
        work = min(context.max_work, work_left)
        bits = flipper.advance(np.array([cutoff - small.offset]), work, context.max_steps)
        done = Slice(flipper.steps, flipper.work + 40_000)
        work_left -= done.work
        if bits is not None:
            best = small.point(bits)
            bits, cutoff = program.bits(best), program.score(best) + 1
            work_left = max(work_left, round_work // 2)
        yield context.report("tabu", order, done, bits, digits)
    if best is None:
        return -math.inf
    search.pool.add(cutoff - 1, program.bits(best))
    return cutoff - 1


TABU = Strategy(
    "tabu",
    "Flips items through points that break rows. Finds records; reviews nothing.",
    move,
    needs("linear"),
    drivers=lambda form: ("boxes.driver", "tabu.driver"),
)
