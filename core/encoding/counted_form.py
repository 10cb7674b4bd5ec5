"""The 0-1 form of a problem whose continuous variables are counted in grid steps."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from core.base.decimals import Exact, exact
from core.base.errors import InputError
from core.encoding.counted import Counted
from core.encoding.form import BinaryForm


@dataclass(frozen=True, eq=False, repr=False)
class CountedForm(BinaryForm):
    """`base`, `top`, `amounts` and `witness` are in counts, as the kernels need them."""

    counted: Counted
    whole: BinaryForm  # the same items, for `counted.whole`

    @property
    def has_exact_objective(self) -> bool:
        return True

    @cached_property
    def units(self) -> np.ndarray:
        return np.array([float(self._step(variable)) for variable in range(self.problem.n)])

    def decode(self, bits: ArrayLike) -> np.ndarray:
        values = self.whole.decode(bits).astype(np.float64)
        for variable, step in self.counted.steps.items():
            values[variable] = float(int(values[variable]) * step)
        return values

    def encode(self, values: ArrayLike) -> np.ndarray:
        """A point off the grid keeps its integers, and gets the best continuous values for them.

        Integers that fit only by the tolerance of `check` give the bits of the witness.
        """
        point = self.problem.point(values, "point")
        counts = point.copy()
        for variable, step in self.counted.steps.items():
            count = round(exact(point[variable]) / step)
            counts[variable] = min(max(count, self.base[variable]), self.top[variable])
        bits = self.bits_for(counts[self.owner])
        if self.fits(bits) and np.array_equal(self.decode(bits), point):
            return bits
        completed = self.counted.complete(counts)
        nearest = self.witness if completed is None else completed
        if nearest is None:
            raise InputError("the point meets the rows only within their tolerance, not exactly")
        return self.whole.encode(nearest)

    def _step(self, variable: int) -> Exact:
        return self.counted.steps.get(variable, 1)
