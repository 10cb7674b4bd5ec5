"""Drives `descent` through an interval."""

import numpy as np

from core.kernels.data import LpData, aligned, empty_path, example_data, pack_constraints, round_up
from core.kernels.exact.completion import MOST_CANDIDATES, MOST_SIDES, SEARCH, Completion
from core.kernels.exact.descent import CURSOR, LOST, Descent, descend
from core.kernels.exact.margin import FRAME
from core.kernels.exact.reaches import MOST_BASIC, MOST_CHEAP_SETS, MOST_FLIPS, PLAN, Flips
from core.kernels.exact.roulette import GAP_STRATA, WHEEL, Roulette
from core.kernels.exact.tableau import Tableau
from core.kernels.interval_paths import backtracked, joined
from core.kernels.layout import Layout
from core.kernels.path import EXHAUSTED, RECORD, RELAXED, Constraints
from core.kernels.simd import LANES, SHORT_LANES
from core.ordering.intervals import Counts, Interval
from core.ordering.orders import Order
from core.ordering.relaxation import Relaxation

# Past this, frames are made again from the data when the cursor comes back to them.
MAX_CELL_BYTES = 48 << 20
MAX_FRAMES = 2048
MOST_SETS = 50_000  # past this many `affordable_sets`, LPs end a box sooner than trying them all
NO_CONSTRAINTS = pack_constraints()


def _tableau(program: Layout, frames: int) -> Tableau:
    stride, padded = program.stride, round_up(program.items + 1, LANES) + 2 * LANES
    slots = max(padded, min(frames * padded, MAX_CELL_BYTES // (8 * stride)))
    return Tableau(
        frames=aligned(frames, FRAME),
        cells=aligned((slots, stride)),
        costs=aligned(slots),
        widths=aligned(slots),
        labels=aligned(slots, np.int64),
        values=aligned((frames, stride)),
        basic_widths=aligned((frames, stride)),
        norms=aligned((frames, stride)),
        basic=aligned((frames, stride), np.int64),
        assignment=aligned(program.items, np.int8),
        row_scale=aligned(stride),
        activity=aligned(stride, np.int64),
        by_row=aligned((2, stride)),
        by_column=aligned((2, padded)),
        rates=aligned((2, stride)),
        slack_rates=aligned((2, stride)),
        tolerances=aligned(stride),
        passed=aligned(padded, np.int64),
    )


def _flips(most_sets: float) -> Flips:
    depths, sets = MOST_FLIPS + 1, MOST_CHEAP_SETS + SHORT_LANES
    plan = aligned(1, PLAN)
    plan["most_sets"] = plan["usual_sets"] = most_sets
    return Flips(
        plan=plan,
        rows=aligned(MOST_BASIC, np.int64),
        columns=aligned(MOST_FLIPS, np.int64),
        costs=aligned(depths, np.int64),
        shifts=aligned((MOST_FLIPS, SHORT_LANES), np.uint16),
        merged=aligned((2, MOST_CHEAP_SETS + 1), np.int64),
        cheap_costs=aligned(sets, np.uint16),
        cheap_members=aligned(sets, np.uint16),
        cheap_shifts=aligned(sets * SHORT_LANES, np.uint16),
        path=aligned(depths, np.int64),
        states=aligned((depths, SHORT_LANES), np.uint16),
    )


def _completion(size: int) -> Completion:
    return Completion(
        search=aligned(1, SEARCH),
        point=aligned(size, np.int8),
        items=aligned(MOST_CANDIDATES + 1, np.int64),
        sure=aligned(MOST_CANDIDATES + 1, np.int64),
        undecided=aligned(MOST_CANDIDATES + 1, np.int64),
        gains=aligned((MOST_CANDIDATES + 2, MOST_SIDES), np.uint16),
        lane_numbers=np.arange(SHORT_LANES, dtype=np.uint16),
        lane_gains=aligned((MOST_SIDES, SHORT_LANES), np.uint16),
    )


class LpReviewer:
    """`higher` gives for each item the next higher bit of the same integer, or -1."""

    def __init__(
        self, data: LpData, frames: int = MAX_FRAMES, higher: np.ndarray | None = None
    ) -> None:
        shared, size = data.program, data.form.size
        self._data = data
        self._program = shared._replace(
            row_lower=shared.row_lower.copy(), row_upper=shared.row_upper.copy()
        )
        self._tableau = _tableau(shared, min(frames, size + 2))
        completion = _completion(size)
        # An integer's low bits cost next to nothing, so there are too many sets of flips to try.
        has_integers = higher is not None and bool((higher >= 0).any())
        self._descent = Descent(
            cursor=aligned(1, CURSOR),
            path=empty_path(size),
            frames=aligned(size, np.int64),
            places=aligned(size, np.int64),
            fixed=data.fixed,
            head=np.zeros(0, np.int64),
            preferred=np.ones(size, np.int8),
            higher=np.full(size, -1) if higher is None else higher,
            point=completion.point,
            flips=_flips(0 if has_integers else MOST_SETS),
            completion=completion,
            roulette=Roulette(aligned(1, WHEEL), *np.zeros((2, 0, GAP_STRATA))),
        )
        self._cursor = self._descent.cursor[0]
        self._constraints = NO_CONSTRAINTS
        self._counts = self._useful_counts = (0, size)
        # Frames hold what the cutoff has ruled out, so they do not serve a lower one.
        self._cutoff = -np.inf
        self._reported: Interval | None = None  # whose cursor the frames lead to
        self._resumed: Interval | None = None  # loaded with those frames, and not yet worked on
        self._found: int | None = None  # the score of the point that the cursor has halted at
        self.steps = self.work = 0
        self.exhausted = False
        self._probed_cutoff: int | None = None

    def follow(self, order: Order, constraints: Constraints, useful_counts: Counts) -> None:
        """No point outside `useful_counts` beats the record, so the LP may leave those out."""
        head = order.items[: order.prescribed].copy()
        self._descent = self._descent._replace(head=head, preferred=order.preferred)
        self._constraints, self._useful_counts, self._reported = constraints, useful_counts, None
        self._probed_cutoff = None

    def probe(self, samples: float, cutoff: int, gap: float) -> None:
        """From now on review only a sample of the boxes, and start `estimate` from 0."""
        wheel, boxes, expected = self._descent.roulette
        empty = np.zeros((self._program.items + 2, GAP_STRATA))
        if self._probed_cutoff is None:
            boxes = expected = empty
        # What is left has shrunk since, and too large a figure would starve the sample.
        rise = cutoff - (self._probed_cutoff or 0)
        expected = np.maximum(boxes, expected) * 0.7 * (gap / (gap + abs(rise))) ** 40
        wheel[0] = samples, gap, wheel[0]["random"] ^ np.uint64(hash((samples, gap)) % 2**64)
        self._descent = self._descent._replace(roulette=Roulette(wheel, empty, expected))
        self._cursor["estimate"], self._probed_cutoff, self._reported = 0.0, cutoff, None

    @property
    def estimate(self) -> float:
        return float(self._cursor["estimate"])

    def load(self, interval: Interval) -> None:
        path, depth, cursor = self._descent.path, interval.depth, self._cursor
        path.pending[:depth] = interval.pending
        # Frames serve the same cursor, whoever has had it since.
        self._resumed = interval if self._reported and interval.carries_on(self._reported) else None
        if self._resumed:
            return
        path.items[:depth], path.values[:depth] = interval.items, interval.values
        path.bounds[:depth], path.shares[:depth] = interval.bounds[:-1], interval.shares[:-1]
        cursor["depth"], cursor["top"], cursor["pivots"] = depth, LOST, 0
        cursor["bound"], cursor["share"] = interval.bounds[-1], interval.shares[-1]
        self._counts, self._reported, self.exhausted = interval.counts, None, False
        self._found = None
        fewest = max(interval.counts[0], self._useful_counts[0])
        most = min(interval.counts[1], self._useful_counts[1])
        counts = (fewest, most) if fewest <= most else interval.counts
        count_row = self._program.rows - 1
        self._program.row_lower[count_row], self._program.row_upper[count_row] = counts

    def advance(self, cutoff: np.ndarray, max_work: int, max_steps: int) -> np.ndarray | None:
        """Work for a slice. Returns a point worth `cutoff[0]` or more, if one ended the slice."""
        point = self._descent.point
        if self._found is not None and self._found >= cutoff[0] >= self._cutoff:
            self._step_over(point)
            return point  # Again, so that it leaves the interval only together with a report of it.
        is_found = self._call(cutoff, max_work, max_steps) == RECORD
        self._found = int(self._program.profits @ point) if is_found else None
        return point if is_found else None

    def remainder(self) -> Interval | None:
        if self.exhausted:
            return None
        path, depth = self._descent.path, int(self._cursor["depth"])
        bounds, shares = np.empty(depth + 1), np.empty(depth + 1)
        bounds[:-1], bounds[-1] = path.bounds[:depth], self._cursor["bound"]
        shares[:-1], shares[-1] = path.shares[:depth], self._cursor["share"]
        levels = path.items[:depth].copy(), path.values[:depth].copy(), path.pending[:depth].copy()
        self._reported = Interval(*levels, bounds, shares, self._counts)
        return self._reported

    def relax(self, max_work: int) -> Relaxation | None:
        """Work on the LP of the loaded box; None while it is not solved."""
        status = self._call(np.array([self._data.least_score], np.int64), max_work, 0)
        if status not in (RELAXED, EXHAUSTED):
            return None
        tableau, size, rows = self._tableau, self._program.items, self._program.rows
        columns = tableau.frames[0]["columns"]
        labels, basic = tableau.labels[:columns], tableau.basic[0, :rows]
        values, gains = np.zeros(size + rows), np.zeros(size + rows)
        values[:size] = self._descent.fixed == 1
        values[labels >> 1] = labels & 1
        values[basic >> 1] = np.abs((basic & 1) - np.clip(tableau.values[0, :rows], 0, 1))
        # An item that is held has left the ratio test, and its cost may be far below 0.
        gains[labels >> 1] = np.where(labels & 1, 1, -1) * tableau.costs[:columns].clip(0)
        prices = -gains[size:-1] * tableau.row_scale[: rows - 1]
        bound = -np.inf if self.exhausted else float(self._cursor["bound"])
        return Relaxation(self._counts, bound, values[:size], gains[:size], prices)

    def _step_over(self, point: np.ndarray) -> None:
        """Go on below a point that has not raised the cutoff past itself, as in a list of the best.

        The cursor is drawn out to the point, with each free item's other value pending. An item
        that the frame has fixed needs no branch: its other value cannot reach the cutoff.
        """
        tableau, top, size = self._tableau, int(self._cursor["top"]), len(point)
        start, columns = tableau.frames[top]["start"], tableau.frames[top]["columns"]
        basic = tableau.basic[top][tableau.basic_widths[top] > 0]
        is_free = np.zeros(size + 1, bool)
        is_free[
            np.minimum(np.append(tableau.labels[start : start + columns], basic) >> 1, size)
        ] = True
        here = self.remainder()
        assert here
        is_free[here.items], head = False, self._descent.head[here.depth :]
        others = np.ones(size, bool)
        others[here.items] = others[head] = False
        # The fixed ones come first, so that the branches' LPs stay as small as this one.
        items = np.flatnonzero(others)
        items = np.append(head, items[np.argsort(is_free[items], kind="stable")])
        weight = 1 if self._probed_cutoff is not None else 1 / (len(items) + 1)
        bounds = np.full(len(items) + 1, here.bounds[-1])
        shares = np.full(len(items) + 1, here.shares[-1] * weight)
        below = Interval(items, point[items], is_free[items], bounds, shares, here.counts)
        drawn = joined(here, below)
        self._reported, self._found, self.steps, self.work = None, None, 1, 50_000
        if left := backtracked(drawn, drawn.depth):
            self.load(left)
        self.exhausted = not left

    def _call(self, cutoff: np.ndarray, max_work: int, max_steps: int) -> int:
        self._reported = None
        if self._resumed and cutoff[0] < self._cutoff:
            self.load(self._resumed)
        state = self._program, self._tableau, self._descent, self._constraints
        status = descend(*state, cutoff, max_work, max_steps)
        self._resumed, self._cutoff = None, cutoff[0]
        self.steps, self.work = int(self._cursor["steps"]), int(self._cursor["work"])
        self.exhausted = status == EXHAUSTED
        return status


def compile_kernel() -> None:
    LpReviewer(example_data()).advance(np.zeros(1, np.int64), 0, 0)
