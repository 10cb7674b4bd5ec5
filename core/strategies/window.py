"""`window`: the exact move inside a small interval around the record."""

from functools import partial

import numpy as np

from core.intervals import Interval
from core.pictures import UNDECIDED, Picture, picture_of_box
from core.relaxation import Relaxation
from core.slices import Slice
from core.strategies.base import Move, Seat, Strategy, needs_linear
from core.strategies.guides import GUIDE_ORDER, hand_picked, open_planes, pick_plane

FIRST_WIDTH = 16
LEAST_ROUND_WORK = 1_000_000


def move(seat: Seat) -> Move:
    from core.drivers.descender import Descender

    search = seat.search
    descender, width = Descender(search.data), float(FIRST_WIDTH)
    while True:
        plane = pick_plane(seat, (yield from open_planes(seat)))
        items, centre = _order_around_record(seat, plane)
        frozen = max(0, len(items) - int(width))
        fixed = search.data.fixed.copy()
        head = items[:frozen][fixed[items[:frozen]] == UNDECIDED]
        fixed[head] = centre[head]
        descender.freeze(fixed)
        descender.load(Interval.whole(plane.counts))
        picture = partial(_picture, plane, items, centre, frozen)
        # Rounds grow with the run, so that a long one looks at ever wider windows.
        work_left = LEAST_ROUND_WORK + search.work["window"] // 100
        while work_left > 0 and not descender.exhausted:
            work = min(seat.max_work, work_left)
            point = descender.advance(search.shared_target, work, seat.max_steps)
            work_left -= descender.work
            done = Slice(descender.steps, descender.work + 100_000)
            yield seat.report("window", GUIDE_ORDER, done, point, picture)
        width *= 1.03 if descender.exhausted else 0.93
        width = min(max(width, FIRST_WIDTH), len(items))


def _order_around_record(seat: Seat, plane: Relaxation) -> tuple[np.ndarray, np.ndarray]:
    """The items, surest first, and the values at which the head of that order is frozen."""
    rng, record, size = seat.rng, seat.search.record, len(plane.values)
    centre = (plane.values >= 0.5).astype(np.int8)
    fraction = np.minimum(plane.values, 1 - plane.values)
    certainty = (np.abs(plane.gains) + 1e-9) * rng.lognormal(0, 0.5, size) - fraction
    if record:
        differs = record.bits != centre
        certainty[differs & (rng.random(size) < 0.5)] = -1
        centre = record.bits.copy()
    items, values = hand_picked(seat)
    certainty[items], centre[items] = np.inf, values
    return np.argsort(-certainty, kind="stable"), centre


def _picture(plane: Relaxation, items: np.ndarray, centre: np.ndarray, frozen: int) -> Picture:
    cursor = centre[items]
    cursor[frozen:] = UNDECIDED
    fewest, most = plane.counts
    return picture_of_box(items, centre[items], cursor, frozen, most if fewest == most else None)


WINDOW = Strategy(
    "window",
    "Solves small intervals around the record exactly. Finds records; reviews nothing.",
    move,
    needs_linear,
)
