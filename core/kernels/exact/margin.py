"""How far a frame can be from the truth. No cut, fixing or bound uses a frame without this.

Nothing here assumes that the simplex method did its job. Ties, cells too small to pivot on and
costs below 0 can only make a bound weak, since what they leave behind is measured.

Write the scaled rows as O(z) = 0 and a frame's rows as T(z) = 0, both affine in the items and
slacks z. With u = 2**-53:

1. A frame is the exact tableau of slightly other data: O - E = B T, where B is the basis of those
   data. An exact pivot keeps E. Rounding adds some D to T, and so B D to E.
2. The weights are scaled to at most 1, so B's cells are too, but for E. Each row of B D is then at
   most the sum of all of D, taking every variable at its `span`: its width, or 1 if that is more.
3. A cell's update c' = c - m r is off by at most 5u (|c| + |c'|). So a tableau pays 10u of its
   `size`, the sum of all |cells| times spans and of all |values|, for being made and being left.
   By Cauchy and Schwarz the cells' part is at most `length` times the spans' Euclidean norm. So is
   the values' part, in a box that holds any point. `error` adds these up, and bounds each row of E.
4. The slacks' columns of T are B's inverse, again but for E. At a point of the box O(z) = 0, so a
   row misses by at most `error` times the sum of its slack cells: the row's `tolerance`.
5. The objective is one more row, whose cells are the costs. Its own rounding goes into `drift`,
   as do the tie break and each cost below 0 that is dropped, times its variable's span. It misses
   by that and `error` times `price`: its slack cells, and the largest profit for B.
6. A cost below 0 could add its size times its width to the objective. Their sum is the `debt`.

The terms "but for E" are of second order. While `error` is below MOST_ERROR, twice the first-order
margin covers them, and also the few roundings of a comparison with it.

Items are held and fixed against the cutoff. So a frame, and each bound on its path, speaks only of
points that reach the cutoff, which must never fall while a frame or an interval is in use.
"""

import math
from typing import Any

import numpy as np

from core.kernels.jit import inlined
from core.kernels.simd import square_root

ROUNDOFF = 2.0**-52  # 2u
MOST_ERROR = 0.01

FRAME = np.dtype(
    [
        ("start", np.int64),  # the first slot
        ("columns", np.int64),
        ("bound", np.float64),  # holds only with its `doubt`
        ("noise", np.float64),  # a guess at a cell's error, which ends pivots long before overflow
        ("error", np.float64),
        ("drift", np.float64),  # infinite in a frame that has no margin
        ("debt", np.float64),
        ("price", np.float64),
        ("size", np.float64),
        ("objective_size", np.float64),
        # These are the same from frame 0 down.
        ("spans", np.float64),  # their Euclidean norm
        ("largest_profit", np.float64),
        ("all_profits", np.float64),  # the sum of their sizes, the fixed items' too
    ]
)


@inlined
def charge_tableau(frame: Any, rows: int, norms: float, costs: float, debt: float) -> None:
    """Enter a new tableau, with the sums of its rows' squared lengths and of its |costs|."""
    length = math.sqrt(rows * norms)
    frame.size = 2 * length * frame.spans
    frame.objective_size = frame.all_profits + 2 * costs * frame.spans
    frame.price, frame.debt = frame.largest_profit + costs, debt
    # One more than step 3 asks, for fixing basic items, which moves each value once.
    frame.error += 6 * ROUNDOFF * frame.size
    frame.drift += 6 * ROUNDOFF * frame.objective_size


@inlined
def charge_complement(frame: Any) -> None:
    """It rounds each value and the bound twice, and the ratio test's copy of one value as often."""
    frame.error += 2 * ROUNDOFF * frame.size
    frame.drift += ROUNDOFF * frame.objective_size


@inlined
def rounding_doubt(frame: Any) -> float:
    """How far the objective row can be from a point's score."""
    return 2 * (frame.drift + frame.error * frame.price) if frame.error < MOST_ERROR else math.inf


@inlined
def doubt(frame: Any) -> float:
    """No point of the box scores more than the bound and this, less its costs that are above 0."""
    return rounding_doubt(frame) + 2 * frame.debt


@inlined
def tolerance(frame: Any, rows: int, norm: float) -> float:
    """Of a row with this squared length."""
    return 2 * frame.error * math.sqrt(rows * norm)


@inlined
def tolerances(frame: Any, rows: int, norms: Any) -> Any:
    """`tolerance` for a vector of rows."""
    return square_root(norms * float(rows)) * (2 * frame.error)
