"""One pivot of the bounded dual simplex method, with a long-step ratio test."""

import math

import numpy as np

from core.kernels.exact.certificate import certified_bound
from core.kernels.exact.margin import ROUNDOFF, charge_tableau, doubt, rounding_doubt, tolerance
from core.kernels.exact.tableau import Tableau, complement_column, remove_column
from core.kernels.jit import inlined, subroutine
from core.kernels.layout import Layout
from core.kernels.simd import (
    LANES,
    absolute,
    greatest,
    indices,
    least,
    load,
    load_strided,
    maximum,
    minimum,
    read,
    splat,
    store,
    tag_of,
    tagged,
    total,
    where,
)

PIVOTED, SOLVED, CUT = 0, 1, 2

# A wider margin than this, in units of the objective, is worth the time of a certificate.
SLIGHT_DOUBT = 0.05
MAX_NOISE = 1e-4
FEASIBLE_WITHIN = 1e-9
SMALLEST_PIVOT = 1e-9
NEVER = 1e300
# Rescanning for each breakpoint is quickest for a few; a heap keeps many from going quadratic.
RESCANS = 24


@inlined
def leaving_row(tableau: Tableau, stride: int, top: int) -> int:
    """The most violated row for its length (steepest edge), or -1 when the frame is feasible."""
    tolerance = FEASIBLE_WITHIN + tableau.frames[top].noise
    best = splat(0.0)
    for at in range(0, stride, LANES):
        values = load(tableau.values, top * stride + at)
        violation = maximum(0.0 - values, values - load(tableau.basic_widths, top * stride + at))
        score = violation * violation / load(tableau.norms, top * stride + at)
        best = maximum(best, where(violation > tolerance, tagged(score, at), 0.0))
    winner = greatest(best)
    return tag_of(winner) if winner > 0.0 else -1


@inlined
def first_breakpoint(
    program: Layout, tableau: Tableau, top: int, row: int, sign: float, tiny: float, gap: float
) -> float:
    """Fill `by_column` with the row's signed cells and tagged ratios; returns the least ratio.

    An item that has come to cost more than the gap is held where it is, until it is removed.
    """
    frame, stride = tableau.frames[top], program.stride
    start, columns, ratios_at = frame.start, frame.columns, tableau.by_column.shape[1]
    best = splat(NEVER)
    for at in range(0, columns, LANES):
        cells = load_strided(tableau.cells, (start + at) * stride + row, stride)
        cells = where(indices(at) < columns, cells, 0.0) * sign
        costs = maximum(load(tableau.costs, start + at), 0.0) + program.tie_break
        is_dear = (costs > gap) & (load(tableau.labels, start + at) < 2 * program.items)
        widths = where(is_dear, 0.0, load(tableau.widths, start + at))
        store(tableau.widths, start + at, widths)
        may_enter = (cells > tiny) & (widths > 0.0)
        ratios = where(may_enter, tagged(costs / cells, at), NEVER)
        store(tableau.by_column, at, cells)
        store(tableau.by_column, ratios_at + at, ratios)
        best = minimum(best, ratios)
    return least(best)


@inlined
def next_breakpoint(tableau: Tableau, columns: int, previous: float) -> float:
    best = splat(NEVER)
    for at in range(0, columns, LANES):
        ratios = load(tableau.by_column, tableau.by_column.shape[1] + at)
        best = minimum(best, where(ratios > previous, ratios, NEVER))
    return least(best)


@subroutine
def sift_down(by_column: np.ndarray, size: int, node: int) -> None:
    ratio = by_column[1, node]
    while 2 * node + 1 < size:
        child = 2 * node + 1
        if child + 1 < size and by_column[1, child + 1] < by_column[1, child]:
            child += 1
        if ratio <= by_column[1, child]:
            break
        by_column[1, node] = by_column[1, child]
        node = child
    by_column[1, node] = ratio


@subroutine
def next_from_heap(by_column: np.ndarray, columns: int, previous: float, is_heap: bool) -> float:
    if is_heap:
        by_column[1, 0] = NEVER
        sift_down(by_column, columns, 0)
    else:
        for node in range(columns - 1, -1, -1):
            if by_column[1, node] <= previous:
                by_column[1, node] = NEVER
            sift_down(by_column, columns, node)
    return by_column[1, 0]


@inlined
def exchange(
    program: Layout,
    tableau: Tableau,
    top: int,
    row: int,
    is_above: bool,
    column: int,
    step: float,
    rise: float,
) -> float:
    """Let `column` enter the basis at the value `rise` in place of `row`'s variable.

    That leaves at its upper end if it `is_above` it. The row's value cannot tell, as flips may
    have rounded it across 0.

    Returns the largest cell of the entering column, for the guess at the noise.
    """
    frame, stride = tableau.frames[top], program.stride
    start, slot = frame.start, frame.start + column
    inverse = 1.0 / read(tableau.by_column, column)
    # A cost below 0 is dropped when its column enters, as the step is never backwards.
    frame.drift += max(-tableau.costs[slot], 0.0) * max(tableau.widths[slot], 1.0)
    all_costs, debts, norms = splat(0.0), splat(0.0), splat(0.0)
    for at in range(0, frame.columns, LANES):
        cells = load(tableau.by_column, at)
        entering = indices(at) == column
        costs = where(entering, step, load(tableau.costs, start + at) - cells * step)
        costs = where(indices(at) < frame.columns, costs, 0.0)
        store(tableau.costs, start + at, costs)
        all_costs = all_costs + absolute(costs)
        debts = debts - minimum(costs, 0.0) * load(tableau.widths, start + at)
        store(tableau.by_column, at, where(entering, 0.0, cells * inverse))

    leaving = tableau.basic[top, row] ^ is_above
    leaving_width, entering_width = tableau.basic_widths[top, row], tableau.widths[slot]
    tableau.basic[top, row] = tableau.labels[slot]
    tableau.labels[slot], tableau.widths[slot] = leaving, leaving_width
    largest = splat(1.0)
    for at in range(0, stride, LANES):
        is_row = indices(at) == row
        cells = load(tableau.cells, slot * stride + at)
        largest = maximum(largest, cells * cells)
        store(tableau.by_row, at, where(is_row, cells - 1.0, cells))
        store(tableau.cells, slot * stride + at, where(is_row, -1.0, cells) * inverse)
        here = top * stride + at
        store(tableau.values, here, where(is_row, rise, load(tableau.values, here) - cells * rise))
        widths = load(tableau.basic_widths, here)
        store(tableau.basic_widths, here, where(is_row, entering_width, widths))
    if leaving_width == 0.0 and leaving < 2 * program.items:
        remove_column(tableau, stride, top, column)
        tableau.by_column[0, column] = tableau.by_column[0, frame.columns]

    columns = frame.columns
    tableau.by_column[0, columns] = 0.0
    for at in range(0, stride, LANES):
        pivot_column = load(tableau.by_row, at)
        store(tableau.cells, (start + columns) * stride + at, splat(0.0))
        even_norms, odd_norms = splat(1.0), splat(0.0)
        here = start * stride + at
        for other in range(0, columns, 2):
            even = load(tableau.cells, here) - pivot_column * read(tableau.by_column, other)
            odd = load(tableau.cells, here + stride)
            odd = odd - pivot_column * read(tableau.by_column, other + 1)
            store(tableau.cells, here, even)
            store(tableau.cells, here + stride, odd)
            even_norms, odd_norms = even_norms + even * even, odd_norms + odd * odd
            here += 2 * stride
        store(tableau.norms, top * stride + at, even_norms + odd_norms)
        norms = norms + (even_norms + odd_norms)
    charge_tableau(frame, program.rows, total(norms), total(all_costs), total(debts))
    return math.sqrt(greatest(largest)) * inverse


@inlined
def bound_after_step(
    program: Layout, tableau: Tableau, top: int, row: int, violation: float, step: float
) -> float:
    """The objective plus `step` times the broken row, with each column at its better end.

    That is a bound for any step of 0 or more, however the ratio test came by it.
    """
    frame, gains = tableau.frames[top], splat(0.0)
    for at in range(0, frame.columns, LANES):
        gain = load(tableau.by_column, at) * step - load(tableau.costs, frame.start + at)
        gain = maximum(gain, 0.0) * load(tableau.widths, frame.start + at)
        gains = gains + where(indices(at) < frame.columns, gain, 0.0)
    fall = step * (violation - tolerance(frame, program.rows, tableau.norms[top, row]))
    rise = total(gains) * (1 + frame.columns * ROUNDOFF)
    return frame.bound + rounding_doubt(frame) + (rise - fall)


@inlined
def pivot(program: Layout, tableau: Tableau, top: int, row: int, cutoff: float) -> int:
    """Repair `row`. CUT proves that the frame holds no point worth `cutoff`.

    SOLVED here means that rounding leaves no safe way on; the frame is still a relaxation.
    """
    frame = tableau.frames[top]
    value, columns = tableau.values[top, row], frame.columns
    sign = 1.0 if value > 0.0 else -1.0
    slope = violation = value - tableau.basic_widths[top, row] if value > 0.0 else -value
    length = math.sqrt(tableau.norms[top, row])
    tiny = (SMALLEST_PIVOT + frame.noise) * length
    # The costs that meet this gap in `first_breakpoint` include the tie break, so it does too.
    gap = frame.bound + doubt(frame) - cutoff + program.tie_break
    ratio = first_breakpoint(program, tableau, top, row, sign, tiny, gap)

    # Pass breakpoints, flipping their columns, for as long as the bound goes on falling.
    bound, step, passed, entering = frame.bound, 0.0, 0, -1
    while ratio < NEVER:
        bound -= slope * (ratio - step)
        step, entering = ratio, tag_of(ratio)
        drop = read(tableau.by_column, entering) * read(tableau.widths, frame.start + entering)
        if drop >= slope - FEASIBLE_WITHIN or bound + SLIGHT_DOUBT < cutoff:
            break
        slope -= drop
        tableau.passed[passed] = entering
        passed += 1
        entering = -1
        if passed < RESCANS:
            ratio = next_breakpoint(tableau, columns, ratio)
        else:
            ratio = next_from_heap(tableau.by_column, columns, ratio, passed > RESCANS)
    if entering < 0:
        # Nothing can repair the row, so the bound falls as far as one cares to go.
        further = 2.0 * (max(bound - cutoff, 0.0) + 1.0) / slope
        bound, step = bound - slope * further, step + further

    if bound < cutoff:
        proved = bound_after_step(program, tableau, top, row, violation, step)
        if not (proved < cutoff or proved < bound + SLIGHT_DOUBT):
            proved = certified_bound(program, tableau, top, row, step)
        if proved < cutoff:
            return CUT
    if entering < 0 or not frame.noise < MAX_NOISE:
        return SOLVED

    for index in range(passed):
        column = tableau.passed[index]
        complement_column(tableau, program.stride, top, column)
        tableau.by_column[0, column] = -tableau.by_column[0, column]
    cell = read(tableau.by_column, entering)
    step = max(tableau.costs[frame.start + entering], 0.0) / cell
    growth = exchange(program, tableau, top, row, value > 0.0, entering, step, slope / cell)
    frame.bound -= slope * step
    frame.noise += 4 * ROUNDOFF * growth * length
    return PIVOTED
