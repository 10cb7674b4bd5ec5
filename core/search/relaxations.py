"""Relaxations of the whole problem and of its hyperplanes, solved once for all workers."""

import math
from collections.abc import Callable, Generator, Sequence
from functools import partial
from threading import Lock
from typing import TYPE_CHECKING

from core.base.slices import SLICE_WORK, Slice
from core.encoding import BinaryForm
from core.encoding.plan import plan_for
from core.kernels.smoothing import smoothed_root
from core.ordering.intervals import Counts, Interval
from core.ordering.relaxation import Relaxation
from core.search.shared import Job, SharedJob, finish

if TYPE_CHECKING:
    from core.kernels.data import Data
    from core.kernels.duals.pricing import Pricing
    from core.kernels.dynamic.driver import DynamicProgram
    from core.kernels.exact.driver import LpReviewer


class Relaxations:
    """The methods are generators, so that a long LP never keeps a worker from its commands.

    All workers of a process have this in common, also on a cluster.
    """

    def __init__(self, form: BinaryForm) -> None:
        self._form, self._plan, self._lock = form, plan_for(form), Lock()
        self._data: Data | None = None
        self._spare: list[LpReviewer] = []  # Making one takes longer than a small LP.
        self._hyperplanes: list[Relaxation] | None = None
        everything = 0, form.size
        root_lps: dict[str, Callable[[], Job[Relaxation]]] = {
            "tableau": partial(self._by_tableau, everything),
            "smoothing": partial(smoothed_root, form),
            "pricing": self._by_pricing,
            "highs": _awaited,
        }
        self._root = SharedJob(root_lps[self._plan.root_lp])
        self._jobs = {everything: self._root}
        self.bound = math.inf
        self.pricing, self.counted_bound = SharedJob(self._price), SharedJob(self._count)
        self.dynamic, self.dynamic_turn = SharedJob(self._begin_dynamic), Lock()

    @property
    def data(self) -> "Data":
        """Made on first use, as it imports numba."""
        if self._data is None:
            from core.kernels.data import Data

            self._data = Data(self._form)
        return self._data

    @property
    def is_root_solved(self) -> bool:
        return bool(self._root.results)

    @property
    def solved_root(self) -> Relaxation:
        return self._root.results[0]

    def learn(self, bound: float, root: Relaxation | None = None) -> None:
        """Take over what was solved elsewhere."""
        with self._lock:
            self.bound = min(self.bound, bound)
            if root and not self.is_root_solved:
                self._root.results.append(root)

    def root(self) -> Generator[Slice, None, Relaxation]:
        root = yield from self._root.result()
        self.learn(root.bound)
        return root

    def hyperplanes(self, cutoff: int) -> Generator[Slice, None, list[Relaxation]]:
        """A partition of all points by their number of chosen items, best bound first.

        Hyperplanes spread out from the LP's own count while they can hold a point worth `cutoff`;
        the counts beyond them stay together.
        """
        if not self._plan.hyperplanes:
            return [(yield from self.root())]
        if self._hyperplanes is None:
            found = yield from self._spread(self._plan.hyperplanes, cutoff)
            # Another worker may have got there first, and all must have the same partition.
            self._hyperplanes = self._hyperplanes or sorted(found, key=lambda each: -each.bound)
            self.learn(self._hyperplanes[0].bound)
        return self._hyperplanes

    def _spread(self, reach: int, cutoff: int) -> Generator[Slice, None, list[Relaxation]]:
        """Up to `reach` single counts below and above the LP's own, and the rest of each side."""
        root, size = (yield from self.root()), self._form.size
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

    def _price(self) -> Job["Pricing"]:
        from core.kernels.duals.solver import find_prices

        return (yield from find_prices(self.data.integers))

    def _count(self) -> Job[float]:
        from core.kernels.duals.solver import bound_by_counting

        return (yield from bound_by_counting(self.data.integers))

    def _begin_dynamic(self) -> Job["DynamicProgram | None"]:
        from core.kernels.dynamic.driver import DynamicProgram
        from core.kernels.dynamic.stages import weighted_rows

        program = self.data.integers
        yield 100 * len(program.rows.values)
        suits = program.size and not program.impossible and len(weighted_rows(program)) <= 1
        return DynamicProgram(program) if suits else None

    def _solve(self, wanted: Sequence[Counts]) -> Generator[Slice, None, list[Relaxation]]:
        jobs = [self._jobs.setdefault(c, SharedJob(partial(self._by_tableau, c))) for c in wanted]
        yield from finish(jobs)
        return [job.results[0] for job in jobs]

    def _by_tableau(self, counts: Counts) -> Job[Relaxation]:
        from core.kernels.exact.driver import LpReviewer

        with self._lock:
            reviewer = self._spare.pop() if self._spare else LpReviewer(self.data, frames=1)
        reviewer.load(Interval.whole(counts))
        while not (relaxation := reviewer.relax(SLICE_WORK)):
            yield reviewer.work
        self._spare.append(reviewer)
        return relaxation

    def _by_pricing(self) -> Job[Relaxation]:
        yield from (done.work for done in self.pricing.result())
        return self.pricing.results[0].for_items(self.data.integers, len(self._form.rows))


def _awaited() -> Job[Relaxation]:
    """A window's HiGHS process solves it, and its worker enters it by `learn`."""
    while True:
        yield 0
