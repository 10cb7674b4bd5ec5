"""LP relaxations of the whole problem and of its hyperplanes, solved once for all workers."""

import math
from collections.abc import Generator, Sequence
from threading import Condition, Lock
from typing import TYPE_CHECKING

from core.base.slices import PATIENCE, SLICE_WORK, Slice
from core.encoding.kinds import is_sparse
from core.ordering.intervals import Counts, Interval
from core.ordering.relaxation import Relaxation
from core.search.elite import Elite
from core.search.shared import SharedJob

if TYPE_CHECKING:
    from core.kernels.data import Data
    from core.kernels.duals.pricing import Pricing
    from core.kernels.dynamic.driver import DynamicProgram
    from core.kernels.exact.driver import LpReviewer
    from core.kernels.smoothing import Smoother

HYPERPLANES_EACH_SIDE = 6
# Above so many cells a relaxation takes too long to solve one for every hyperplane, or for any.
LARGE, HUGE = 200_000, 1_000_000


class Relaxations:
    """The methods are generators, so that a long LP never keeps a worker from its commands.

    All workers of a process have this in common, also on a cluster. So it keeps the hunts' `elite`
    and the one dynamic program too.
    """

    def __init__(self, data: "Data", lock: Condition) -> None:
        self._data, self._lock = data, lock
        self._solved: dict[Counts, Relaxation] = {}
        self._begun: dict[Counts, LpReviewer | Smoother] = {}
        self._spare: list[LpReviewer] = []  # Making one takes longer than a small LP.
        self._busy: set[Counts] = set()
        self._everything = (0, data.form.size)
        self._hyperplanes: list[Relaxation] | None = None
        self.bound = math.inf
        self.elite = Elite()
        self.pricing = SharedJob(self._price())
        self.counted_bound = SharedJob(self._count())
        self.dynamic, self.dynamic_turn = SharedJob(self._begin_dynamic()), Lock()

    @property
    def is_root_solved(self) -> bool:
        return self._everything in self._solved

    @property
    def solved_root(self) -> Relaxation:
        return self._solved[self._everything]

    def learn(self, bound: float, root: Relaxation | None) -> None:
        """Take over what was solved in another process."""
        self._lower_bound(bound)
        if root:
            self._solved.setdefault(self._everything, root)

    def root(self) -> Generator[Slice, None, Relaxation]:
        if is_sparse(self._data.form) and not self.is_root_solved:
            pricing = yield from self.pricing.result()
            self.learn(math.inf, pricing.for_items(self._data.integers, len(self._data.form.rows)))
        (root,) = yield from self._solve([self._everything])
        self._lower_bound(root.bound)
        return root

    def hyperplanes(self, cutoff: int) -> Generator[Slice, None, list[Relaxation]]:
        """A partition of all points by their number of chosen items, best bound first.

        Hyperplanes spread out from the LP's own count while they can hold a point worth `cutoff`;
        the counts beyond them stay together.
        """
        cells = math.prod(self._data.form.rows.shape)
        if cells > HUGE or is_sparse(self._data.form):
            return [(yield from self.root())]
        if self._hyperplanes is None:
            found = yield from self._spread(1 if cells > LARGE else HYPERPLANES_EACH_SIDE, cutoff)
            # Another worker may have got there first, and all must have the same partition.
            self._hyperplanes = self._hyperplanes or sorted(found, key=lambda each: -each.bound)
            self._lower_bound(self._hyperplanes[0].bound)
        return self._hyperplanes

    def _spread(self, reach: int, cutoff: int) -> Generator[Slice, None, list[Relaxation]]:
        """Up to `reach` single counts below and above the LP's own, and the rest of each side."""
        root, size = (yield from self.root()), self._data.form.size
        middle = min(int(root.values.sum() + 1e-9), size - 1)
        sides = [range(middle, -1, -1), range(middle + 1, size + 1)]
        found: list[Relaxation] = []
        for _ in range(reach):
            nearest = yield from self._solve([(side[0], side[0]) for side in sides])
            # The bound is concave in the count, so one more LP settles all beyond a closed one.
            closed = [hyperplane.bound < cutoff for hyperplane in nearest]
            rests = list(zip((side[1:] for side in sides), closed, strict=True))
            tails = [(min(rest), max(rest)) for rest, is_closed in rests if rest and is_closed]
            sides = [rest for rest, is_closed in rests if rest and not is_closed]
            found += nearest + (yield from self._solve(tails))
        return found + (yield from self._solve([(min(side), max(side)) for side in sides]))

    def _price(self) -> Generator[int, None, "Pricing"]:
        from core.kernels.duals.solver import find_prices

        return (yield from find_prices(self._data.integers))

    def _count(self) -> Generator[int, None, float]:
        from core.kernels.duals.solver import bound_by_counting

        return (yield from bound_by_counting(self._data.integers))

    def _begin_dynamic(self) -> Generator[int, None, "DynamicProgram | None"]:
        from core.kernels.dynamic.driver import DynamicProgram
        from core.kernels.dynamic.stages import weighted_rows

        program = self._data.integers
        yield 100 * len(program.rows.values)
        suits = program.size and not program.impossible and len(weighted_rows(program)) <= 1
        return DynamicProgram(program) if suits else None

    def _lower_bound(self, bound: float) -> None:
        with self._lock:
            self.bound = min(self.bound, bound)

    def _solve(self, wanted: Sequence[Counts]) -> Generator[Slice, None, list[Relaxation]]:
        while unsolved := [counts for counts in wanted if counts not in self._solved]:
            with self._lock:
                free = [c for c in unsolved if c not in self._busy and c not in self._solved]
                if free:
                    self._busy.add(free[0])
                elif self._busy:
                    self._lock.wait(PATIENCE)
            yield Slice(0, self._work_on(free[0]) if free else 0)
        return [self._solved[counts] for counts in wanted]

    def _begin(self, counts: Counts) -> "LpReviewer | Smoother":
        from core.kernels.exact.driver import LpReviewer
        from core.kernels.smoothing import Smoother, is_worth_smoothing

        if counts == self._everything and is_worth_smoothing(self._data.form):
            return Smoother(self._data.form)
        with self._lock:
            reviewer = self._spare.pop() if self._spare else LpReviewer(self._data, frames=1)
        reviewer.load(Interval.whole(counts))
        return reviewer

    def _work_on(self, counts: Counts) -> int:
        from core.kernels.exact.driver import LpReviewer

        # Whatever goes wrong here, another worker can then begin this LP anew.
        try:
            reviewer = self._begun.pop(counts, None) or self._begin(counts)
            relaxation, work = reviewer.relax(SLICE_WORK), reviewer.work
            with self._lock:
                if relaxation is None:
                    self._begun[counts] = reviewer
                else:
                    self._solved[counts] = relaxation
                    self._spare += [reviewer] if isinstance(reviewer, LpReviewer) else []
            return work
        finally:
            with self._lock:
                self._busy.remove(counts)
                self._lock.notify_all()
