"""What passes between a run and a HiGHS process. A worth is `costs @ point`, and is maximised."""

from typing import Literal, NamedTuple

import numpy as np

from core.base.sparse import SparseRows

OF_TERMS, OF_LEAST_COST, OF_EXACT_TERMS = 1e-8, 1e-5, 1e-13


class LinearModel(NamedTuple):
    """The user's own numbers. It is the first message."""

    costs: np.ndarray
    rows: SparseRows
    row_lower: np.ndarray
    row_upper: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    continuous: np.ndarray
    step: float  # of the worth in the 0-1 form, where that is exact; else inf
    seed: int

    def tolerance(self, point: np.ndarray | None) -> float:
        """Within this, a bound meets the point.

        The terms of whole and fixed variables are exact. They may be a priority's weight or a
        constant, so their part stays below the least cost.
        """
        costs, is_loose = np.abs(self.costs), self.continuous & (self.lower < self.upper)
        terms = costs * (0.0 if point is None else np.abs(point))
        loose, exact = terms.sum(where=is_loose), terms.sum(where=~is_loose)
        least = costs.min(where=costs > 0, initial=costs.max())
        of_exact = min(OF_TERMS * exact, least / 4 + OF_EXACT_TERMS * exact)
        return float(min(OF_TERMS * loose + of_exact + OF_LEAST_COST * least, self.step / 4))


class Prove(NamedTuple):
    """Asks for a `Verdict`."""


class Relax(NamedTuple):
    """Asks for the LP relaxation, as `Relaxed`; or for where a dive from it ends."""

    dive_seconds: float = 0.0


class SearchWindow(NamedTuple):
    """Asks for better points with the `held` variables at `values`, and last for `Searched`."""

    held: np.ndarray
    values: np.ndarray
    seconds: float


class Found(NamedTuple):
    """A checked point. It goes both ways."""

    point: np.ndarray


class Advanced(NamedTuple):
    steps: int  # since the last one
    bound: float  # on the worth, by HiGHS's word


class Relaxed(NamedTuple):
    values: np.ndarray
    gains: np.ndarray


class Searched(NamedTuple):
    is_complete: bool


class Verdict(NamedTuple):
    """If it is "proved", no point is worth more than `worth`, which is -inf if there is none."""

    kind: Literal["proved", "unbounded", "unproved"]
    worth: float = 0.0
    why: str = ""
    is_refuted: bool = False  # so the bounds that came before it are in doubt too


class Ended(NamedTuple):
    """The process is gone."""

    why: str
