"""`swap`: a stochastic move among the least certain items of a hyperplane."""

from collections.abc import Callable, Generator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from core.base.slices import Slice
from core.encoding.plan import LEAST_FILL
from core.ordering.relaxation import Relaxation
from core.strategies.base import Move, MoveContext, Strategy, needs
from core.strategies.guides import (
    Oddsmaker,
    chances_of,
    digits_of_window,
    held,
    in_order,
    open_hyperplanes,
)
from core.strategies.recipes import Recipe, Recipes

if TYPE_CHECKING:
    from core.kernels.data import Data
    from core.kernels.swapping.driver import Strain

POOL_SIDES = 5  # the pool is this many windows wide
# A recipe's work: little at first, when records come quickly, and then enough to repay its set-up.
WORK_SO_FAR, RECIPE_WORK = (0, 50e6, 2e9, 10e9), (0.5e6, 12e6, 20e6, 50e6)
ODDS_BITS, FIRST_ODDS_WORK = 72, 40_000_000
LEAST_LP_WEIGHT = 0.05  # An LP's fractional items all gain 0, so only their values order them.
SHORTFALL_WEIGHT = 0.6  # of missing the cutoff, against breaking the rows by as much worth


def move(context: MoveContext) -> Move:
    root = yield from context.search.relaxations.root()
    yield from hunt(context, root, partial(open_hyperplanes, context), partial(in_order, context))


def hunt(
    context: MoveContext,
    root: Relaxation,
    guides: Callable[[], Generator[Slice, None, list[Relaxation]]],
    steered: Callable[[Relaxation], Relaxation],
) -> Move:
    """Each recipe follows one of the `guides`, as it is `steered`."""
    from core.kernels.swapping.driver import Swapper

    search, rng = context.search, context.rng
    recipes, oddsmaker = Recipes(rng), Oddsmaker(context, "swap", ODDS_BITS, FIRST_ODDS_WORK)
    weights = row_weights(search.data, root)
    while True:
        hyperplanes = yield from guides()
        odds = yield from oddsmaker.odds_on(hyperplanes)
        recipe = recipes.draw(chances_of(context, hyperplanes, odds))
        choices = hyperplanes if recipe.lp_weight else [*odds, *hyperplanes]
        guide = steered(next(each for each in choices if each.counts == recipe.counts))
        order, (start, pool, merit) = context.order, _choose_pool(context, recipe, guide)
        if search.fits(start):
            yield context.report("swap", order, Slice(0, 0), start)
        if not len(pool):
            yield context.report("swap", order, Slice(1, 100_000))
            continue
        strain = _strain(search.data, recipe, guide, pool, weights)
        swapper = Swapper(search.data, start, pool, strain, recipe.side, rng)
        steps = int(np.interp(search.work["swap"], WORK_SO_FAR, RECIPE_WORK)) // swapper.step_work
        rounds = max(1, round(steps / recipe.round_steps))
        noise = rng.logistic(0, 0.55 * recipe.noise, (rounds, len(pool)))
        round_steps = min(steps + 1, recipe.round_steps)
        swapper.load(np.argsort(-merit - noise), round_steps, recipe.shortlist)
        while not swapper.exhausted and context.order == order:
            point = swapper.advance(search.shared_cutoff, context.max_work, context.max_steps)
            digits = partial(digits_of_window, guide, start, swapper.window(), swapper.point())
            done = Slice(swapper.steps, swapper.work + 100_000)
            yield context.report("swap", order, done, point, digits)
        recipes.remember(recipe, *swapper.near_misses())


def row_weights(data: "Data", root: Relaxation) -> np.ndarray:
    """The price of breaking each of the upper limits by 1, and last of missing the cutoff by 1.

    Rows count by their sizes: weighting them by their duals found fewer records.
    """
    form, rows = data.form, data.form.rows
    sizes = np.maximum(form.row_upper, 1)
    if not form.is_knapsack:
        sizes = rows.sums(np.abs(rows.values)) / np.maximum(rows.lengths, 1)
    long_rows = np.count_nonzero(rows.lengths >= LEAST_FILL * form.size)
    worth = np.abs(root.prices) @ sizes / max(long_rows, 1)
    return 1 / np.concatenate([sizes, sizes[data.has_lower], [max(worth, 1e-9) / SHORTFALL_WEIGHT]])


def _strain(
    data: "Data", recipe: Recipe, guide: Relaxation, pool: np.ndarray, weights: np.ndarray
) -> "Strain":
    """By the odds, using up a row's expected slack is as unlikely as forgoing a gain of 1."""
    from core.kernels.odds import Odds
    from core.kernels.swapping.driver import Strain

    if not isinstance(guide, Odds):
        return Strain(weights)
    spreads = np.append(data.upper_limits[0][pool].std(axis=0), data.form.profits[pool].std())
    slacks = np.minimum(guide.slacks, 1.5 * spreads)
    # A wide window needs a pull, or the swaps stray among the many unlikely points.
    pull = recipe.pull * (recipe.side / 100) ** 2 * np.median(weights * slacks)
    margins = np.append(recipe.margin * slacks[:-1], 0)
    return Strain(weights, margins, pull * guide.gains[pool].clip(-8, 8))


def _choose_pool(
    context: MoveContext, recipe: Recipe, hyperplane: Relaxation
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A start on the hyperplane, the items on either side of its margin, and their merits."""
    size, reach = len(hyperplane.values), POOL_SIDES * recipe.side
    count = int(
        np.clip(round(hyperplane.values.sum() + context.rng.uniform(-0.5, 0.5)), *hyperplane.counts)
    )
    spread = np.sort(np.abs(hyperplane.gains))[min(2 * recipe.side, size - 1)] + 1e-9
    merit = hyperplane.gains / spread + (recipe.lp_weight or LEAST_LP_WEIGHT) * (
        hyperplane.values - 0.5
    )
    merit = held(context, merit)
    ranked = np.argsort(-merit, kind="stable")
    start = np.zeros(size, np.int8)
    start[ranked[:count]] = 1
    pool = ranked[max(0, count - reach) : count + reach]
    pool = pool[np.isfinite(merit[pool])]
    return start, pool, merit[pool]


SWAP = Strategy(
    "swap",
    "Swaps items near the LP's margin. Finds records fast; reviews nothing.",
    move,
    needs("linear", "counting", "cells"),
    drivers=lambda form: ("swapping.driver",),
)
