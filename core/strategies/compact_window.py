"""`window` for a problem with side conditions: the exact move in small compact programs."""

from collections.abc import Generator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from core.base.slices import Slice
from core.ordering.intervals import Interval
from core.strategies.base import Move, MoveContext
from core.strategies.neighbourhoods import Neighbourhoods, Shape, neighbourhoods

if TYPE_CHECKING:
    from core.kernels.boxes.driver import IntegerBox

FIRST_WIDTH, LEAST_WIDTH, MAX_CELLS = 40, 8, 500_000
WIDER, NARROWER = 1.05, 0.9
# Rounds grow with the run, so that a long one looks at ever wider windows.
LEAST_ROUND_WORK, ROUNDS = 2_000_000, 300
SHAPES = (Shape(0.2), Shape(2), Shape(1, held=0.5), Shape(3, fan=2))
LOCAL_SHAPES = (Shape(0.5, rows_held=0.5),)
# After so many rounds without a better point, some rounds are detours; and the episode ends.
DETOURS_AFTER, EPISODE = 8, 40
DETOUR_SHARE, CROSSING_SHARE = 0.5, 0.3
DETOUR_LOSS = 0.1  # the mean that is allowed, as a share of the LP's gap


@dataclass
class Tally:
    """A shape of window, with the width at which most of its rounds come to their end."""

    shape: Shape
    width: float = FIRST_WIDTH
    work: int = 0
    wins: int = 1

    def adapt(self, is_reviewed: bool, free: int, size: int) -> None:
        """Where what is held keeps a window narrow, holding less is the way to widen it."""
        factor, is_narrow = WIDER if is_reviewed else NARROWER, free < 0.6 * self.width
        holds = np.array([self.shape.held, self.shape.rows_held])
        if is_narrow == is_reviewed:
            held, rows_held = (holds * factor**-0.3).clip(max=0.9)
            self.shape = self.shape._replace(held=held, rows_held=rows_held)
        if not (is_narrow and is_reviewed) or holds.max() < 0.1:
            self.width = max(min(self.width * factor, size), LEAST_WIDTH)


def in_compact_programs(context: MoveContext) -> Move:
    hunt = _Hunt(context, (yield from neighbourhoods(context)))
    while True:
        yield from hunt.episode()


class _Hunt:
    def __init__(self, context: MoveContext, near: Neighbourhoods) -> None:
        self._context, self._near, self._program = context, near, near.program
        self._tallies = [Tally(shape) for shape in SHAPES + LOCAL_SHAPES * near.has_local_rows]

    def episode(self) -> Move:
        """Moves a centre from a good point, until the windows have long found no better one."""
        near, score = self._near, self._program.score
        search, rng = self._context.search, self._context.rng
        centre = near.good_point()
        if centre is None:
            yield from self._round(near.rounded(), search.cutoff)
            return
        start, best, record, stalled = centre, centre, search.record, 0
        while stalled < EPISODE and search.record is record:
            stalled += 1
            rival = near.good_point() if rng.random() < CROSSING_SHARE else None
            detour = None
            if stalled > DETOURS_AFTER and rng.random() < DETOUR_SHARE:
                detour = score(best) - int(DETOUR_LOSS * near.gap() * rng.exponential())
            point = yield from self._round(centre, score(centre) + 1, rival, detour)
            centre = centre if point is None else point
            if score(centre) > score(best):
                start, best, record, stalled = centre, centre, search.record, 0
        if best is not start:
            search.pool.add(score(best), self._program.bits(best))

    def _round(
        self,
        centre: np.ndarray,
        cutoff: int,
        rival: np.ndarray | None = None,
        detour: int | None = None,
    ) -> Generator[Slice, None, np.ndarray | None]:
        """On a `detour` one column has to move, and a point worth that much will do."""
        tally = min(self._tallies, key=lambda tally: tally.work / tally.wins)
        box = self._near.around(centre, int(tally.width), tally.shape, rival)
        if detour is not None and len(free := box.free):
            column = self._context.rng.choice(free, 1)
            step = np.where(centre[column] > box.low[column], -1, 1)
            box.fix(column, np.clip(centre[column] + step, box.low[column], box.high[column]))
        least = cutoff if detour is None else min(cutoff, detour)
        point, is_reviewed = yield from self._review(box, centre, least, tally)
        tally.wins += point is not None and self._program.score(point) >= cutoff
        tally.adapt(is_reviewed, len(box.free), self._program.size)
        return point

    def _review(
        self, box: "IntegerBox", centre: np.ndarray, cutoff: int, tally: Tally
    ) -> Generator[Slice, None, tuple[np.ndarray | None, bool]]:
        """The best point found that is worth `cutoff`, and whether all of the box was reviewed."""
        from core.kernels.boxes.compact import compact
        from core.kernels.data import LpData
        from core.kernels.exact.driver import LpReviewer

        context, program, order = self._context, self._program, self._context.order
        setup = 700_000 + 50 * program.size + 3 * len(program.rows.values)
        best, digits = None, self._near.digits(box)
        tally.work += setup
        yield context.report("window", order, Slice(1, setup), None, digits)
        if box.is_empty or len(box.free) * box.live_rows.sum() > MAX_CELLS:
            return None, box.is_empty
        small = compact(box, box.live_rows, centre + self._near.pricing.values / 2)
        reviewer = LpReviewer(LpData(small.program), frames=64, higher=small.higher)
        reviewer.load(Interval.whole((0, small.program.size)))
        work_left = LEAST_ROUND_WORK + 2 * setup + context.search.work["window"] // ROUNDS
        while work_left > 0 and not reviewer.exhausted and context.order == order:
            work = min(context.max_work, work_left)
            bits = reviewer.advance(np.array([cutoff - small.offset]), work, context.max_steps)
            work_left -= reviewer.work
            tally.work += reviewer.work
            if bits is not None:
                best = small.point(bits)
                bits, cutoff = program.bits(best), program.score(best) + 1
            done = Slice(reviewer.steps, reviewer.work + 30_000)
            yield context.report("window", order, done, bits, digits)
        return best, reviewer.exhausted
