"""`swap`: a stochastic move among the least certain items of a hyperplane."""

from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from core.base.slices import Slice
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
from core.strategies.hunting import Digits, Round
from core.strategies.learner import Choices, Learner, Recipe

if TYPE_CHECKING:
    from core.kernels.data import Data
    from core.kernels.swapping.driver import Strain, Swapper


@dataclass(frozen=True)
class SwapSettings:
    """A recipe picks a hyperplane and the members that may change, and swaps from noisy starts."""

    choices: Choices = field(
        default_factory=lambda: {
            "side": {32: 3, 64: 2, 96: 0.5},  # chosen items in the window, and as many unchosen
            "noise": {0.055: 1, 0.094: 1, 0.15: 1, 0.22: 0.7, 0.33: 0.3},  # in the members' merits
            "steps": {300: 1, 1000: 1, 3000: 1},  # from each start
            "shortlist": {1: 1, 2: 1, 4: 1, 8: 1},
            "lp_weight": {0: 8, 0.2: 1, 1.0: 1},  # of an LP value in a merit; 0 goes by the odds
            "pull": {0: 1, 0.3: 1, 0.6: 1, 1.0: 1},  # towards the likelier value of each item
            "margin": {0: 1, 0.25: 1, 0.5: 1},  # that rows should keep, of their expected slack
        }
    )
    reach: int = 5  # The members are this many windows' worth.
    # A recipe's work: little at first, when records come quickly, then enough to repay its set-up.
    work_so_far: tuple[float, ...] = (0, 50e6, 2e9, 10e9)
    recipe_work: tuple[float, ...] = (0.5e6, 12e6, 20e6, 50e6)
    slice_work: int = 100_000
    odds_bits: int = 72  # of entropy
    first_odds_work: int = 40_000_000  # Until then it goes by the LP.
    least_lp_weight: float = 0.05  # An LP's fractional items all gain 0, so values order them.
    shortfall_weight: float = 0.6  # of missing the cutoff, against breaking rows by as much worth
    long_row: float = 0.2  # of the items; the LP's worth is spread over such rows
    most_slack: float = 1.5  # that is expected of a row, in standard deviations of its weights
    full_pull_side: int = 100  # The pull grows with the square of the side.
    most_pulled_gain: float = 8


SETTINGS = SwapSettings()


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
    learner = Learner(SETTINGS.choices, rng)
    oddsmaker = Oddsmaker(context, "swap", SETTINGS.odds_bits, SETTINGS.first_odds_work)
    weights = row_weights(search.data, root)
    while True:
        hyperplanes = yield from guides()
        odds = yield from oddsmaker.odds_on(hyperplanes)
        recipe = learner.draw(counts=chances_of(context, hyperplanes, odds))
        choices = hyperplanes if recipe["lp_weight"] else [*odds, *hyperplanes]
        guide = steered(next(each for each in choices if each.counts == recipe["counts"]))
        turn, (start, members, merit) = Round(context, "swap"), _members(context, recipe, guide)
        if search.fits(start):
            yield turn.report(0, 0, start)
        if not len(members):
            yield turn.report(1, SETTINGS.slice_work)
            continue
        strain = _strain(search.data, recipe, guide, members, weights)
        swapper = Swapper(search.data, start, members, strain, recipe["side"], rng)
        work = np.interp(turn.work_before, SETTINGS.work_so_far, SETTINGS.recipe_work)
        steps = int(work) // swapper.step_work
        starts = max(1, round(steps / recipe["steps"]))
        orders = np.argsort(-merit - rng.logistic(0, recipe["noise"], (starts, len(members))))
        swapper.load(orders, min(steps + 1, recipe["steps"]), recipe["shortlist"])
        redraw = partial(_digits, guide, start, swapper)
        yield from turn.run(swapper, SETTINGS.slice_work, redraw=redraw)
        # A near miss that was found before earns nothing, so a long run moves on.
        hashes, violations = swapper.near_misses()
        is_new = search.pool.meet(hashes, violations)
        learner.remember(recipe, -violations.min(where=is_new, initial=np.inf))


def _digits(guide: Relaxation, start: np.ndarray, swapper: "Swapper") -> Digits:
    return partial(digits_of_window, guide, start, swapper.window(), swapper.point())


def row_weights(data: "Data", root: Relaxation) -> np.ndarray:
    """The price of breaking each of the upper limits by 1, and last of missing the cutoff by 1.

    Rows count by their sizes: weighting them by their duals found fewer records.
    """
    rows = data.form.rows
    sizes = np.maximum(rows.sums(np.abs(rows.values)) / np.maximum(rows.lengths, 1), 1)
    long_rows = np.count_nonzero(rows.lengths >= SETTINGS.long_row * rows.width)
    worth = max(np.abs(root.prices) @ sizes / max(long_rows, 1), 1e-9)
    return 1 / np.concatenate([sizes, sizes[data.has_lower], [worth / SETTINGS.shortfall_weight]])


def _strain(
    data: "Data", recipe: Recipe, guide: Relaxation, members: np.ndarray, weights: np.ndarray
) -> "Strain":
    """By the odds, using up a row's expected slack is as unlikely as forgoing a gain of 1."""
    from core.kernels.odds import Odds
    from core.kernels.swapping.driver import Strain

    if not isinstance(guide, Odds):
        return Strain(weights)
    spreads = np.append(data.upper_limits[0][members].std(axis=0), data.form.profits[members].std())
    slacks = np.minimum(guide.slacks, SETTINGS.most_slack * spreads)
    # A wide window needs a pull, or the swaps stray among the many unlikely points.
    pull = recipe["pull"] * (recipe["side"] / SETTINGS.full_pull_side) ** 2
    gains = guide.gains[members].clip(-SETTINGS.most_pulled_gain, SETTINGS.most_pulled_gain)
    margins = np.append(recipe["margin"] * slacks[:-1], 0)
    return Strain(weights, margins, pull * np.median(weights * slacks) * gains)


def _members(
    context: MoveContext, recipe: Recipe, hyperplane: Relaxation
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A start on the hyperplane, the items on either side of its margin, and their merits."""
    size, reach = len(hyperplane.values), SETTINGS.reach * recipe["side"]
    count = int(
        np.clip(round(hyperplane.values.sum() + context.rng.uniform(-0.5, 0.5)), *hyperplane.counts)
    )
    spread = np.sort(np.abs(hyperplane.gains))[min(2 * recipe["side"], size - 1)] + 1e-9
    lp_weight = recipe["lp_weight"] or SETTINGS.least_lp_weight
    merit = held(context, hyperplane.gains / spread + lp_weight * (hyperplane.values - 0.5))
    ranked = np.argsort(-merit, kind="stable")
    start = np.zeros(size, np.int8)
    start[ranked[:count]] = 1
    members = ranked[max(0, count - reach) : count + reach]
    members = members[np.isfinite(merit[members])]
    return start, members, merit[members]


SWAP = Strategy(
    "swap",
    "Swaps chosen items for others. Finds records fast; proves nothing.",
    move,
    needs("linear", "counting", "cells"),
    drivers=lambda form: ("swapping.driver",),
)
