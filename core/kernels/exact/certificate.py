"""Bounds and points checked against the whole-number data, whatever rounding did to a tableau."""

import math

import numpy as np

from core.kernels.exact.margin import ROUNDOFF
from core.kernels.exact.tableau import Tableau, mark_free
from core.kernels.jit import inlined, subroutine
from core.kernels.layout import FREE, Layout
from core.kernels.simd import LANES, load, read, splat, store

INFEASIBLE = -(1 << 63)


@subroutine
def certified_bound(program: Layout, tableau: Tableau, top: int, row: int, step: float) -> float:
    """A bound that holds for any multipliers (Neumaier and Shcherbina, 2004).

    They are taken from the frame after a dual step along `row`, whose ratio test left its
    signed cells in `by_column[0]`; a row of -1 takes them as they are. Leaves the items' reduced
    profits in `by_column[1]`.
    """
    frame = tableau.frames[top]
    mark_free(program, tableau, top)
    for other in range(program.stride):
        tableau.by_row[0, other] = 0.0
    for column in range(frame.columns):
        label = tableau.labels[frame.start + column]
        if label >= 2 * program.items:
            cost = tableau.costs[frame.start + column]
            if row >= 0:
                cost -= step * tableau.by_column[0, column]
            tableau.by_row[0, (label >> 1) - program.items] = -cost if label & 1 else cost
    if row >= 0 and tableau.basic[top, row] >= 2 * program.items:
        label = tableau.basic[top, row] ^ (tableau.values[top, row] > 0.0)
        tableau.by_row[0, (label >> 1) - program.items] = -step if label & 1 else step

    bound, magnitude = 0.0, 0.0
    for other in range(program.rows):
        multiplier = tableau.by_row[0, other] * tableau.row_scale[other]
        tableau.by_row[0, other] = multiplier
        side = program.row_upper[other] if multiplier > 0.0 else program.row_lower[other]
        bound += multiplier * side
        magnitude += abs(multiplier * side)
    for item in range(program.items):
        if tableau.assignment[item] == 0:
            continue
        reduced = float(program.profits[item])
        magnitude += abs(reduced)
        for other in range(program.rows):
            charge = tableau.by_row[0, other] * program.weights[item, other]
            reduced -= charge
            magnitude += abs(charge)
        tableau.by_column[1, item] = reduced
        if tableau.assignment[item] == 1 or reduced > 0.0:
            bound += reduced
    # Each product and each addition is off by at most half of ROUNDOFF times `magnitude`. The
    # other half covers the same errors in one reduced profit, which `certify_frame` fixes by.
    bound += (program.items + 2 * program.rows + 4) * ROUNDOFF * magnitude
    return bound if magnitude < math.inf else math.inf


@subroutine
def certify_frame(program: Layout, tableau: Tableau, top: int) -> float:
    """`certified_bound`, with the items' costs rewritten so that fixing by them is safe too."""
    frame = tableau.frames[top]
    no_row = int(np.int64(-1))  # A literal would make numba compile the function a second time.
    bound = certified_bound(program, tableau, top, no_row, 0.0)
    frame.drift = math.inf  # The new costs are no longer this tableau's objective row.
    for slot in range(frame.start, frame.start + frame.columns):
        label = tableau.labels[slot]
        if label < 2 * program.items:
            reduced = tableau.by_column[1, label >> 1]
            cost = reduced if label & 1 else -reduced
            tableau.costs[slot] = cost if 0.0 < cost < math.inf else 0.0
    return bound


@subroutine
def weigh_rounding(program: Layout, tableau: Tableau, top: int, point: np.ndarray) -> int:
    """Round the frame's LP solution into `point`. Returns its score, and sets `activity`."""
    frame = tableau.frames[top]
    mark_free(program, tableau, top)
    for slot in range(frame.start, frame.start + frame.columns):
        if tableau.labels[slot] < 2 * program.items:
            point[tableau.labels[slot] >> 1] = tableau.labels[slot] & 1
    for row in range(program.rows):
        label = tableau.basic[top, row]
        if label < 2 * program.items:
            point[label >> 1] = (label & 1) ^ (tableau.values[top, row] > 0.5)
    value = 0
    for item in range(program.items):
        assigned = read(tableau.assignment, item)
        point[item] = read(point, item) if assigned == FREE else assigned
        value += read(program.profits, item) * read(point, item)
    for at in range(0, program.stride, LANES):
        activity = splat(0)
        for item in range(program.items):
            weights = load(program.weights, item * program.stride + at)
            activity = activity + (weights & -read(point, item))
        store(tableau.activity, at, activity)
    return value


@inlined
def round_relaxation(program: Layout, tableau: Tableau, top: int, point: np.ndarray) -> int:
    """The score of the rounded LP solution, or INFEASIBLE."""
    value = weigh_rounding(program, tableau, top, point)
    for row in range(program.rows):
        if not program.row_lower[row] <= tableau.activity[row] <= program.row_upper[row]:
            return INFEASIBLE
    return value
