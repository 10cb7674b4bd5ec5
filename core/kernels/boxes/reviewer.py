"""The exact move for a problem with many sparse rows: it runs in a compact program."""

import numpy as np

from core.kernels.boxes.driver import IntegerBox
from core.kernels.boxes.subproblem import Course, Subproblem
from core.kernels.data import Data
from core.kernels.integers import NO_COLUMN, NO_GROUP
from core.kernels.interval_paths import backtracked, deepened, joined, levels_of, with_head
from core.kernels.path import Constraints
from core.ordering.intervals import Counts, Interval
from core.ordering.orders import Order
from core.ordering.relaxation import Relaxation

# Past the first, a tableau has only the rows that the root's LP or a point has run into.
LAZY_CELLS, MAX_CELLS = 100_000, 1_000_000
REBUILD_BELOW = 0.9  # of the items that reduced costs left free


class CompactReviewer:
    """The root's reduced costs fix items against the cutoff, and the rows propagate that.

    If the tableau would still be too large, the top of the path is fixed too. Those levels are
    the `top`, and their other branches get compact programs of their own in turn.
    """

    def __init__(self, data: Data, root: Relaxation) -> None:
        self._data, self._root, self._program = data, root, data.binary
        program = self._program
        self._gains, self._values = root.gains[program.units], root.values[program.units]
        activity, margin = program.rows @ self._values, 1e-6 * program.swings
        least, most = program.activity_range
        self._needed = (activity > program.upper - margin) & (program.upper < most)
        self._needed |= (activity < program.lower + margin) & (program.lower > least)
        self._needed[program.choices[program.choices != NO_GROUP]] = True
        self._inner: Subproblem | None = None
        self._top = self._left = Interval.whole((0, 0))
        self._cutoff = self._unsure = 0
        self._sampling: tuple[float, int, float] | None = None
        self.steps = self.work = 0
        self.estimate, self.exhausted = 0.0, False

    def follow(self, order: Order, constraints: Constraints, useful_counts: Counts) -> None:
        self._course, self._inner, self._sampling = Course(order, constraints), None, None

    def probe(self, samples: float, cutoff: int, gap: float) -> None:
        self._sampling, self.estimate = (samples, cutoff, gap), 0.0
        if self._inner:
            self._inner.probe(*self._sampling)

    def load(self, interval: Interval) -> None:
        self._left, self.exhausted = interval, False

    def remainder(self) -> Interval | None:
        return None if self.exhausted else self._left

    def advance(self, cutoff: np.ndarray, max_work: int, max_steps: int) -> np.ndarray | None:
        """Work for a slice. Returns a point worth `cutoff[0]` or more, if one ended the slice."""
        self.steps, self.work = 0, 100_000
        inner = self._inner if self._suits(int(cutoff[0])) else self._build(int(cutoff[0]))
        if not inner:
            return None
        depth, left = self._top.depth, self._left
        top, lower = (levels_of(left, part) for part in np.split(np.arange(left.depth), [depth]))
        point, rest = inner.advance(lower, int(cutoff[0]), max_work, max_steps)
        self.steps, self.work = inner.steps, self.work + inner.work
        if self._sampling:  # The top's other branches are taken to be like this one.
            self.estimate += inner.estimate * 2.0 ** min(top.pending.sum(), 200)
        if rest:
            order = self._course.order
            rest = with_head(rest, order.items[depth : order.prescribed], inner.fixed)
            self._left = joined(top, rest) if inner.steps else left
        else:
            self._pass_over(0 if self._sampling else depth)
        if point is None:
            return None
        if (broken := self._program.broken_rows(point)).any():
            self._needed, self._inner = self._needed | broken, None
            return None
        return self._program.bits(point)

    def _pass_over(self, depth: int) -> None:
        left = backtracked(self._left, depth)
        self._left, self.exhausted, self.steps = left or self._left, not left, max(self.steps, 1)

    def _is_sure(self, cutoff: int) -> np.ndarray:
        """The items that cannot go against their gain, by what `Pricing` has proved.

        The margin is for this line alone: three roundings, each of 2**-53 of its terms at most.
        """
        bound = self._root.bound
        return np.abs(self._gains) > bound - cutoff + 1e-14 * (abs(bound) + abs(cutoff))

    def _suits(self, cutoff: int) -> bool:
        """Whether the present compact program serves for the loaded interval."""
        top, left = self._top, self._left
        return (
            self._inner is not None
            and cutoff >= self._cutoff
            and int((~self._is_sure(cutoff)).sum()) >= REBUILD_BELOW * self._unsure
            and (self._is_counted(top) or not self._is_counted(left))
            and np.array_equal(left.items[: top.depth], top.items)
            and np.array_equal(left.values[: top.depth], top.values)
            and not self._inner.is_partner[left.items].any()
        )

    def _build(self, cutoff: int) -> Subproblem | None:
        """None if that showed a box of the interval to be empty, and passed over it."""
        program, order, self._inner = self._program, self._course.order, None
        self.work += 1_000_000 + 60 * len(program.rows.values)
        if self._root.bound < cutoff:
            self._pass_over(0)
            return None
        is_sure, best = self._is_sure(cutoff), (self._gains > 0).astype(np.int64)
        self._cutoff, self._unsure = cutoff, int((~is_sure).sum())
        box, depth = IntegerBox(program, best * is_sure, np.where(is_sure, best, 1)), 0
        box.fix()
        is_lazy = len(box.free) * box.live_rows.sum() > LAZY_CELLS
        wanted = self._needed if is_lazy else True
        while not box.is_empty and len(box.free) * (box.live_rows & wanted).sum() > MAX_CELLS:
            depth = self._fix_top(box, depth)
            self.work += 100 * len(order.items)
        if box.is_empty:
            self._pass_over(depth)
            return None
        self._top = levels_of(self._left, np.arange(depth))
        rows = box.live_rows & wanted
        self._inner = Subproblem(self._data.form, box, rows, self._likelihood(), self._course)
        if self._sampling:
            self._inner.probe(*self._sampling)
        return self._inner

    def _is_counted(self, interval: Interval) -> bool:
        """Only runs begun by earlier releases have hyperplanes here."""
        return interval.counts != (0, self._data.form.size)

    def _likelihood(self) -> np.ndarray | None:
        """For `compact`. What the path or the order's head names has to stay an item."""
        order, likelihood = self._course.order, np.append(self._values, 0.0)
        named = np.append(self._left.items, order.items[: order.prescribed])
        likelihood[self._program.columns[named]] = -np.inf
        return None if self._is_counted(self._left) else likelihood[:-1]

    def _fix_top(self, box: IntegerBox, depth: int) -> int:
        """Fix more levels, going on by the order where the path ends. Returns the new depth."""
        left, order, program = self._left, self._course.order, self._program
        items = np.append(left.items, order.items[~np.isin(order.items, left.items)])
        values = np.append(left.values, order.preferred[items[left.depth :]])
        levels = depth + np.flatnonzero(program.columns[items[depth:]] != NO_COLUMN)
        was_free = box.fix(program.columns[items[levels]], values[levels], len(box.free) * 3 // 4)
        levels = levels[: len(was_free)]
        depth, implied = int(levels.max(initial=depth - 1)) + 1, program.bits(box.low)[items]
        if depth > left.depth:
            added = np.arange(left.depth, depth)
            pending = np.isin(added, levels[was_free])
            self._left = deepened(left, items[added], implied[added], pending)
        differing = np.flatnonzero(self._left.values[:depth] != implied[:depth])
        box.is_empty |= len(differing) > 0
        return int(differing[0]) + 1 if len(differing) else depth
