"""`window`: the exact move in small boxes around a good point (large neighbourhood search)."""

from collections.abc import Generator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from core.base.slices import Slice
from core.encoding.plan import plan_for
from core.ordering.intervals import Interval
from core.strategies.base import Move, MoveContext, Strategy, needs
from core.strategies.highs_window import in_mixed_windows
from core.strategies.hunting import Round
from core.strategies.learner import Learner, Learning, Width
from core.strategies.neighbourhoods import InBox, Neighbourhoods, Shape, neighbourhoods

if TYPE_CHECKING:
    from core.kernels.boxes.driver import IntegerBox


@dataclass(frozen=True)
class WindowSettings:
    """A round solves one window. Each shape of window has a width of its own, which adapts."""

    shapes: tuple[Shape, ...] = (Shape(0.2), Shape(2), Shape(1, held=0.5), Shape(3, fan=2))
    local_shapes: tuple[Shape, ...] = (Shape(0.5, rows_held=0.5),)
    learning: Learning = field(default=Learning(greed=2))  # of the shapes
    first_width: int = 40
    least_width: int = 8
    most_cells: int = 500_000  # of a window's tableau
    frames: int = 64  # tableaus kept for backtracking
    episode: int = 40  # rounds without a better point
    crossing_share: float = 0.3  # of the rounds, which free where another good point differs
    least_round_work: int = 2_000_000
    round_share: float = 1 / 300  # of the work so far, so that a long run has ever wider windows
    setup_work: tuple[int, int, int] = (700_000, 50, 3)  # for a box, each column, each nonzero
    slice_work: int = 30_000


SETTINGS = WindowSettings()
# Without propagation a box is cheap to make, and the LP alone picks the best ones.
UNPROPAGATED = WindowSettings(
    shapes=(Shape(0),),
    local_shapes=(),
    least_round_work=500_000,
    setup_work=(250_000, 50, 3),
)


def move(context: MoveContext) -> Move:
    if context.search.plan.highs == "proves":
        yield from in_mixed_windows(context)
    near = yield from neighbourhoods(context, context.search.plan.propagates_windows)
    hunt = _Hunt(context, near)
    while True:
        yield from hunt.episode()


class _Hunt:
    def __init__(self, context: MoveContext, near: Neighbourhoods) -> None:
        self._context, self._near, self._program = context, near, near.program
        self._settings = settings = SETTINGS if near.propagates else UNPROPAGATED
        shapes = settings.shapes + settings.local_shapes * near.has_local_rows
        self._learner = Learner({"shape": dict.fromkeys(shapes, 1)}, context.rng, settings.learning)
        limits = settings.first_width, settings.least_width, near.program.size
        self._widths = {shape: Width(*limits) for shape in shapes}

    def episode(self) -> Move:
        """Improves a good point, until it has long stood still or another hunt finds a record."""
        near, settings, search = self._near, self._settings, self._context.search
        centre, record, stalled = near.good_point(), search.record, 0
        if centre is None:
            yield from self._round(near.rounded(), search.cutoff)
            return
        while stalled < settings.episode and search.record is record:
            crosses = self._context.rng.random() < settings.crossing_share
            rival, stalled = near.good_point() if crosses else None, stalled + 1
            better = yield from self._round(centre, self._program.score(centre) + 1, rival)
            if better is not None:
                centre, record, stalled = better, search.record, 0

    def _round(
        self, centre: np.ndarray, cutoff: int, rival: np.ndarray | None = None
    ) -> Generator[Slice, None, np.ndarray | None]:
        recipe = self._learner.draw()
        width = self._widths[recipe["shape"]]
        box = self._near.around(centre, int(width), recipe["shape"], rival)
        point, is_solved = yield from self._solve(box, centre, cutoff)
        self._learner.remember(recipe, point is not None)
        width.adapt(is_solved)
        return point

    def _solve(
        self, box: "IntegerBox", centre: np.ndarray, cutoff: int
    ) -> Generator[Slice, None, tuple[np.ndarray | None, bool]]:
        """The best point found that is worth `cutoff`, and whether all of the box was reviewed."""
        from core.kernels.boxes.compact import compact
        from core.kernels.data import LpData
        from core.kernels.exact.driver import LpReviewer

        program, settings = self._program, self._settings
        turn = Round(self._context, "window", self._near.digits(box))
        setup = int(np.dot(settings.setup_work, (1, program.size, len(program.rows.values))))
        yield turn.report(1, setup)
        if box.is_empty or len(box.free) * box.live_rows.sum() > settings.most_cells:
            return None, box.is_empty
        small = compact(box, box.live_rows, centre + self._near.pricing.values / 2)
        reviewer = LpReviewer(LpData(small.program), settings.frames, higher=small.higher)
        reviewer.load(Interval.whole((0, small.program.size)))
        searcher = InBox(reviewer, small, program, cutoff)
        budget = settings.least_round_work + 2 * setup + settings.round_share * turn.work_before
        yield from turn.run(searcher, settings.slice_work, budget)
        return searcher.best, reviewer.exhausted


WINDOW = Strategy(
    "window",
    "Frees a few variables of the record and solves for them. Finds records; proves nothing.",
    move,
    needs("windows"),
    drivers=lambda form: ("boxes.driver",) * plan_for(form).propagates_windows,
)
