"""What a solved relaxation says about the items: which are fixed, and which comes next."""

import math

from core.kernels.exact.margin import doubt, tolerances
from core.kernels.exact.tableau import Tableau, fix_item, remove_column
from core.kernels.jit import inlined, subroutine
from core.kernels.layout import Layout
from core.kernels.simd import (
    LANES,
    absolute,
    bits,
    greatest,
    highest_bit,
    indices,
    load,
    maximum,
    minimum,
    read,
    splat,
    store,
    tag_of,
    tagged,
    where,
)

WHOLE_WITHIN = 1e-6
NO_PLACE = 1 << 60


@inlined
def fix_by_cost(program: Layout, tableau: Tableau, top: int, gap: float) -> None:
    """Remove every item whose other value alone would cost more than the gap."""
    frame = tableau.frames[top]
    start, columns = frame.start, frame.columns
    # From the end, so that the column moved into a freed slot has been looked at already.
    for at in range(columns - 1 & -LANES, -1, -LANES):
        is_item = (indices(at) < columns) & (load(tableau.labels, start + at) < 2 * program.items)
        is_dear = load(tableau.costs, start + at) > gap
        fixed = bits(is_item & (is_dear | (load(tableau.widths, start + at) == 0.0)))
        while fixed:
            lane = highest_bit(fixed)
            fixed ^= 1 << lane
            label = read(tableau.labels, start + at + lane)
            tableau.assignment[label >> 1] = label & 1
            remove_column(tableau, program.stride, top, at + lane)


@inlined
def rate_fractional_items(program: Layout, tableau: Tableau, top: int, gap: float) -> int:
    """One-pivot penalties (Driebeek): what sending each basic item down or up costs at least.

    They are left in `by_row`, 0 for rows without a fractional item, and per unit in `rates`. They
    prove something only in a frame with a margin, whose `tolerances` this also sets.
    Returns the row to branch on, or -1 when no item is fractional. That is mainly the item with
    the least play: cheap columns hardly move it, so both of its values cost several pivots. This
    takes a quarter fewer steps than the product of the penalties.
    """
    frame, stride = tableau.frames[top], program.stride
    start, columns, cheapness_at = frame.start, frame.columns, tableau.by_column.shape[1]
    per_gap = 1.0 / (gap + 1e-9)
    for at in range(0, columns + 1, LANES):
        may_move = (indices(at) < columns) & (load(tableau.widths, start + at) > 0.0)
        costs = maximum(load(tableau.costs, start + at), 0.0) + program.tie_break
        store(tableau.by_column, at, where(may_move, 1.0 / costs, 0.0))
        # An item moves by 1 or not at all, so its cost says less of how far it goes.
        is_item, shares = load(tableau.labels, start + at) < 2 * program.items, costs * per_gap
        ease = where(is_item, splat(6.0), 1.0) / (shares + where(is_item, splat(2.0), 0.4))
        store(tableau.by_column, cheapness_at + at, where(may_move, ease, 0.0))
    has_margin = doubt(frame) < math.inf
    best = splat(0.0)
    for at in range(0, stride, LANES):
        store(tableau.cells, (start + columns) * stride + at, splat(0.0))
        fall, rise, play = splat(1e-100), splat(-1e-100), splat(1e-12)
        here = start * stride + at
        for column in range(0, columns, 2):
            even, odd = load(tableau.cells, here), load(tableau.cells, here + stride)
            even_play = absolute(even) * read(tableau.by_column, cheapness_at + column)
            odd_play = absolute(odd) * read(tableau.by_column, cheapness_at + column + 1)
            play = play + (even_play + odd_play)
            even = even * read(tableau.by_column, column)
            odd = odd * read(tableau.by_column, column + 1)
            fall, rise = maximum(fall, maximum(even, odd)), minimum(rise, minimum(even, odd))
            here += 2 * stride
        values = load(tableau.values, top * stride + at)
        tolerance = splat(WHOLE_WITHIN + frame.noise * columns)
        if has_margin:
            norms = load(tableau.norms, top * stride + at)
            tolerance = tolerances(frame, program.rows, norms) + WHOLE_WITHIN
        store(tableau.tolerances, at, tolerance)
        below = values - tolerance
        above = load(tableau.basic_widths, top * stride + at) - tolerance - values
        is_item = load(tableau.basic, top * stride + at) < 2 * program.items
        fractional = is_item & (minimum(below, above) > 0.0)
        fall, rise = 1.0 / fall, -1.0 / rise
        down, up = where(fractional, below * fall, 0.0), where(fractional, above * rise, 0.0)
        store(tableau.by_row, at, down)
        store(tableau.by_row, stride + at, up)
        play = minimum(play, 1e12)
        for _ in range(3):
            play = play * play
        score = below * above * (down + up + (gap / 10 + 1e-9)) / (play * play)
        store(tableau.rates, at, fall)
        store(tableau.rates, stride + at, rise)
        best = maximum(best, where(fractional, tagged(score, at), 0.0))
    winner = greatest(best)
    return tag_of(winner) if winner > 0.0 else -1


@inlined
def fix_by_penalty(program: Layout, tableau: Tableau, top: int, gap: float) -> int:
    """Fix the items with one side beyond the gap. Returns how many, or -1 if one has both."""
    stride, count = program.stride, 0
    for at in range(0, stride, LANES):
        must_rise = bits(load(tableau.by_row, at) > gap)
        must_fall = bits(load(tableau.by_row, stride + at) > gap)
        if must_rise & must_fall:
            return -1
        fixed = must_rise | must_fall
        while fixed:
            lane = highest_bit(fixed)
            fixed ^= 1 << lane
            value = (must_rise >> lane ^ tableau.basic[top, at + lane]) & 1
            fix_item(tableau, stride, top, at + lane, value)
            count += 1
    return count


@inlined
def fix_by_repair(program: Layout, tableau: Tableau, top: int, gap: float) -> None:
    """`fix_by_cost`, counting also the first pivot that would make some row whole again."""
    frame, stride = tableau.frames[top], program.stride
    start = frame.start
    for column in range(frame.columns - 1, -1, -1):
        label = read(tableau.labels, start + column)
        room, too_dear = gap - read(tableau.costs, start + column), 0
        for at in range(0, stride, LANES):
            here = top * stride + at
            cells = load(tableau.cells, (start + column) * stride + at)
            values = load(tableau.values, here) - cells
            tolerance, over = (
                load(tableau.tolerances, at),
                values - load(tableau.basic_widths, here),
            )
            below, above = values - tolerance, 0.0 - (over + tolerance)
            fall, rise = load(tableau.rates, at), load(tableau.rates, stride + at)
            to_range = maximum((0.0 - (values + tolerance)) * rise, (over - tolerance) * fall)
            to_whole = minimum(below * fall, above * rise)
            is_item = load(tableau.basic, here) < 2 * program.items
            too_dear |= bits((to_range > room) | (is_item & (to_whole > room)))
        if too_dear and label < 2 * program.items:
            tableau.assignment[label >> 1] = label & 1
            remove_column(tableau, stride, top, column)


@subroutine
def any_free_place(program: Layout, tableau: Tableau, top: int) -> int:
    """Some free item, for when none is fractional; NO_PLACE when all are fixed."""
    frame = tableau.frames[top]
    for row in range(program.rows):
        if tableau.basic[top, row] < 2 * program.items and tableau.basic_widths[top, row] > 0.0:
            return row
    for column in range(frame.columns):
        if tableau.labels[frame.start + column] < 2 * program.items:
            return ~column
    return NO_PLACE
