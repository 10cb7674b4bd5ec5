"""`swap`: a stochastic move among the least certain items of a hyperplane."""

from functools import partial

import numpy as np

from core.pictures import Picture, picture_of_box
from core.relaxation import Relaxation
from core.slices import Slice
from core.strategies.base import Move, Seat, Strategy, needs_knapsack
from core.strategies.guides import GUIDE_ORDER, hand_picked, pick_plane

ROUND_STEPS = 20_000


def move(seat: Seat) -> Move:
    from core.drivers.swapper import Swapper

    search, rng = seat.search, seat.rng
    while True:
        plane = yield from pick_plane(seat)
        start, window = _choose_window(seat, plane)
        if search.fits(start):
            yield seat.report("swap", GUIDE_ORDER, Slice(0, 0), start)
        if not len(window) or not len(search.form.weights):
            yield seat.report("swap", GUIDE_ORDER, Slice(1, 100_000))
            continue
        swapper = Swapper(search.data, start, window, _row_weights(seat, plane), rng)
        steps_left = ROUND_STEPS
        while steps_left > 0 and not swapper.exhausted:
            steps = min(seat.max_steps, steps_left)
            point = swapper.advance(search.shared_target, seat.max_work, steps)
            steps_left = ROUND_STEPS if point is not None else steps_left - swapper.steps
            picture = partial(_picture, plane, start, window, swapper.point.copy())
            done = Slice(swapper.steps, swapper.work + 50_000)
            yield seat.report("swap", GUIDE_ORDER, done, point, picture)


def _choose_window(seat: Seat, plane: Relaxation) -> tuple[np.ndarray, np.ndarray]:
    """A start on the hyperplane, and the items on either side of its margin."""
    rng, size = seat.rng, len(plane.values)
    count = int(np.clip(round(plane.values.sum() + rng.uniform(-0.5, 0.5)), *plane.counts))
    side = int(rng.choice([32, 64]))
    spread = np.sort(np.abs(plane.gains))[min(2 * side, size - 1)] + 1e-9
    merit = plane.gains + spread * (0.1 * (plane.values - 0.5) + rng.normal(0, 0.1, size))
    items, values = hand_picked(seat)
    merit[seat.search.data.fixed == 0] = -np.inf
    merit[items] = np.where(values, np.inf, -np.inf)
    ranked = np.argsort(-merit, kind="stable")
    start = np.zeros(size, np.int8)
    start[ranked[:count]] = 1
    window = ranked[max(0, count - side) : count + side]
    return start, window[np.isfinite(merit[window])]


def _row_weights(seat: Seat, plane: Relaxation) -> np.ndarray:
    form = seat.search.form
    return 1 / np.maximum(form.row_upper, 1)


def _picture(
    plane: Relaxation, start: np.ndarray, window: np.ndarray, point: np.ndarray
) -> Picture:
    certainty = np.abs(plane.gains)
    certainty[window] = -1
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
