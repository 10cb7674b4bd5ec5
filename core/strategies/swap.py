"""`swap`: a stochastic move among the least certain items of a hyperplane."""

from functools import partial

import numpy as np

from core.encoding import BinaryForm
from core.pictures import Picture, picture_of_box
from core.relaxation import Relaxation
from core.slices import Slice
from core.strategies.base import Move, Seat, Strategy, needs_knapsack
from core.strategies.guides import GUIDE_ORDER, hand_picked, open_planes, pick_plane
from core.strategies.recipes import Recipe, Recipes

POOL_SIDES = 5  # the pool is this many windows wide
# Every recipe gets the same work, but less at first, when records come quickly.
FIRST_RECIPE_WORK, RECIPE_WORK = 500_000, 12_000_000
SHORTFALL_WEIGHT = 0.6  # of missing the target, against breaking the rows by as much worth


def move(seat: Seat) -> Move:
    from core.drivers.swapper import Swapper

    search, rng = seat.search, seat.rng
    recipes = Recipes(rng)
    weights = row_weights(search.form, (yield from search.relaxations.root()))
    while True:
        planes = yield from open_planes(seat)
        recipe = recipes.draw(pick_plane(seat, planes), planes)
        start, pool, merit = _choose_pool(seat, recipe)
        if search.fits(start):
            yield seat.report("swap", GUIDE_ORDER, Slice(0, 0), start)
        if not len(pool):
            yield seat.report("swap", GUIDE_ORDER, Slice(1, 100_000))
            continue
        swapper = Swapper(search.data, start, pool, weights, recipe.side, rng)
        steps = min(FIRST_RECIPE_WORK + search.work["swap"] // 4, RECIPE_WORK) // swapper.step_work
        rounds = max(1, round(steps / recipe.round_steps))
        noise = rng.logistic(0, 0.55 * recipe.noise, (rounds, len(pool)))
        swapper.load(np.argsort(-merit - noise), min(steps + 1, recipe.round_steps))
        while not swapper.exhausted:
            point = swapper.advance(search.shared_target, seat.max_work, seat.max_steps)
            picture = partial(_picture, recipe.plane, start, swapper.window(), swapper.point())
            done = Slice(swapper.steps, swapper.work + 100_000)
            yield seat.report("swap", GUIDE_ORDER, done, point, picture)
        recipes.remember(recipe, *swapper.nearest_miss())


def row_weights(form: BinaryForm, root: Relaxation) -> np.ndarray:
    """The price of breaking each row by 1, and last of missing the target by 1.

    Rows count by their capacities: weighting them by their duals found fewer records.
    """
    capacities = np.maximum(form.row_upper, 1)
    worth = np.maximum(root.prices, 0) @ capacities / max(len(capacities), 1)
    return np.append(1 / capacities, SHORTFALL_WEIGHT / max(worth, 1e-9))


def _choose_pool(seat: Seat, recipe: Recipe) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """A start on the hyperplane, the items on either side of its margin, and their merits."""
    plane, reach = recipe.plane, POOL_SIDES * recipe.side
    size = len(plane.values)
    count = int(np.clip(round(plane.values.sum() + seat.rng.uniform(-0.5, 0.5)), *plane.counts))
    spread = np.sort(np.abs(plane.gains))[min(2 * recipe.side, size - 1)] + 1e-9
    merit = plane.gains / spread + recipe.lp_weight * (plane.values - 0.5)
    items, values = hand_picked(seat)
    merit[items] = np.where(values, np.inf, -np.inf)
    merit[seat.search.data.fixed == 0] = -np.inf
    ranked = np.argsort(-merit, kind="stable")
    start = np.zeros(size, np.int8)
    start[ranked[:count]] = 1
    pool = ranked[max(0, count - reach) : count + reach]
    pool = pool[np.isfinite(merit[pool])]
    return start, pool, merit[pool]


def _picture(
    plane: Relaxation, start: np.ndarray, window: np.ndarray, point: np.ndarray
) -> Picture:
    certainty = np.abs(plane.gains)
    certainty[window] -= certainty.max() + 1
    items = np.argsort(-certainty, kind="stable")
    frozen = len(items) - len(window)
    return picture_of_box(items, start[items], point[items], frozen, int(point.sum()))


SWAP = Strategy(
    "swap",
    "Swaps items near the LP's margin. Finds records fast; reviews nothing.",
    move,
    needs_knapsack,
    drivers=lambda form: ("swapper",),
)
