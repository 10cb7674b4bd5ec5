"""The LP relaxations along a cursor's path, as a stack of condensed simplex tableaus.

In a frame every non-basic variable sits at 0 in a range [0, width], so that

    basic variable of row i = values[i] - sum(cells[j, i] * column j)
    objective               = bound     - sum(costs[j]    * column j),   costs >= 0,

as far as `margin` says.

A variable that sits at its upper end is replaced by its complement. A label is 2 * variable + 1
for a complement and 2 * variable otherwise; items come first and the rows' slacks after them.
A column is stored as whole vectors, so row operations need no horizontal steps and a fixed item
is removed by moving the last column into its slot.
"""

import math
from typing import NamedTuple

import numpy as np

from core.kernels.exact.margin import ROUNDOFF, charge_complement, charge_tableau
from core.kernels.jit import inlined, subroutine
from core.kernels.layout import FREE, Layout
from core.kernels.simd import LANES, load, store

NO_LABEL = 1 << 60


class Tableau(NamedTuple):
    frames: np.ndarray  # FRAME[frames]
    cells: np.ndarray  # float64[slots, stride]
    costs: np.ndarray  # float64[slots]
    widths: np.ndarray  # float64[slots]
    labels: np.ndarray  # int64[slots]
    values: np.ndarray  # float64[frames, stride]
    basic_widths: np.ndarray  # float64[frames, stride]
    norms: np.ndarray  # float64[frames, stride], 1 + the squared length of each row
    basic: np.ndarray  # int64[frames, stride], labels
    assignment: np.ndarray  # int8[items]; stale for free items until `mark_free`
    row_scale: np.ndarray  # float64[stride]
    activity: np.ndarray  # int64[stride], scratch
    by_row: np.ndarray  # float64[2, stride], scratch
    by_column: np.ndarray  # float64[2, padded items], scratch
    rates: np.ndarray  # float64[2, stride], the least cost of lowering and raising a row by 1
    slack_rates: np.ndarray  # float64[2, stride], the most that slacks move a row for a cost of 1
    tolerances: np.ndarray  # float64[stride], within which a solved frame's rows hold
    passed: np.ndarray  # int64[padded items], scratch


@subroutine
def rebuild(program: Layout, tableau: Tableau) -> None:
    """Make frame 0 from the data: every free item at its more profitable value, slacks basic."""
    frame = tableau.frames[0]
    for row in range(program.stride):
        tableau.activity[row] = 0
        tableau.row_scale[row] = 1.0
    columns, value, costs = 0, 0, 0.0
    frame.all_profits = frame.largest_profit = 1.0
    for item in range(program.items):
        profit = program.profits[item]
        taken = tableau.assignment[item] == 1
        if tableau.assignment[item] == FREE:
            taken = profit > 0
            tableau.labels[columns] = 2 * item + taken
            tableau.costs[columns] = abs(profit)
            tableau.widths[columns] = 1.0
            columns, costs = columns + 1, costs + abs(profit)
            frame.largest_profit = max(frame.largest_profit, abs(profit))
            for row in range(program.stride):
                size = float(abs(program.weights[item, row]))
                if size > tableau.row_scale[row]:
                    tableau.row_scale[row] = size
        frame.all_profits += abs(profit)
        if taken:
            value += profit
            for row in range(program.stride):
                tableau.activity[row] += program.weights[item, row]
    all_widths, squared_spans, norms = float(columns), float(columns), float(program.stride)
    for row in range(program.stride):
        # Scaling by the free items alone keeps small ones visible once huge ones are fixed.
        scale = 1.0 / tableau.row_scale[row]
        tableau.row_scale[row] = scale
        tableau.values[0, row] = (program.row_upper[row] - tableau.activity[row]) * scale
        # Rounded upwards, so that it holds every value of the slack.
        width = (program.row_upper[row] - program.row_lower[row]) * scale * (1 + 2 * ROUNDOFF)
        tableau.basic_widths[0, row] = width
        all_widths, squared_spans = all_widths + width, squared_spans + max(width, 1.0) ** 2
        tableau.basic[0, row] = 2 * (program.items + row) if row < program.rows else NO_LABEL
        tableau.norms[0, row] = 1.0
    for column in range(columns):
        item = tableau.labels[column] >> 1
        sign = -1.0 if tableau.labels[column] & 1 else 1.0
        for row in range(program.stride):
            cell = sign * program.weights[item, row] * tableau.row_scale[row]
            tableau.cells[column, row] = cell
            tableau.norms[0, row] += cell * cell
            norms += cell * cell
    frame.start, frame.columns, frame.bound = 0, columns, value
    frame.noise = ROUNDOFF * (16 + math.sqrt(columns))
    frame.error, frame.spans = 0.0, math.sqrt(squared_spans)
    # Penalties and reaches take each cost to be a tie break higher than it is.
    frame.drift = program.tie_break * all_widths if program.is_well_scaled else math.inf
    charge_tableau(frame, program.rows, norms, costs, 0.0)


@inlined
def next_start(tableau: Tableau, top: int) -> int:
    """The slot after frame `top`. One spare column lets loops take two columns at a time."""
    frame = tableau.frames[top]
    return frame.start + (frame.columns + LANES & -LANES)


@inlined
def has_room(tableau: Tableau, top: int) -> bool:
    end = next_start(tableau, top) + tableau.frames[top].columns + 2 * LANES
    return end <= len(tableau.costs) and top + 1 < len(tableau.frames)


@inlined
def copy_frame(tableau: Tableau, stride: int, source: int, copy: int, start: int) -> None:
    first, columns = tableau.frames[source].start, tableau.frames[source].columns
    for at in range(0, columns * stride, LANES):
        store(tableau.cells, start * stride + at, load(tableau.cells, first * stride + at))
    for at in range(0, columns, LANES):
        store(tableau.costs, start + at, load(tableau.costs, first + at))
        store(tableau.widths, start + at, load(tableau.widths, first + at))
        store(tableau.labels, start + at, load(tableau.labels, first + at))
    for at in range(0, stride, LANES):
        here, there = source * stride + at, copy * stride + at
        store(tableau.values, there, load(tableau.values, here))
        store(tableau.basic_widths, there, load(tableau.basic_widths, here))
        store(tableau.norms, there, load(tableau.norms, here))
        store(tableau.basic, there, load(tableau.basic, here))
    tableau.frames[copy] = tableau.frames[source]
    tableau.frames[copy].start = start


@inlined
def remove_column(tableau: Tableau, stride: int, top: int, column: int) -> None:
    frame = tableau.frames[top]
    frame.columns -= 1
    slot, last = frame.start + column, frame.start + frame.columns
    for at in range(0, stride, LANES):
        store(tableau.cells, slot * stride + at, load(tableau.cells, last * stride + at))
    tableau.costs[slot] = tableau.costs[last]
    tableau.widths[slot] = tableau.widths[last]
    tableau.labels[slot] = tableau.labels[last]


@inlined
def complement_column(tableau: Tableau, stride: int, top: int, column: int) -> None:
    """Move a non-basic variable to the other end of its range."""
    frame = tableau.frames[top]
    slot = frame.start + column
    width = tableau.widths[slot]
    for at in range(0, stride, LANES):
        cells = load(tableau.cells, slot * stride + at)
        values = load(tableau.values, top * stride + at)
        store(tableau.values, top * stride + at, values - cells * width)
        store(tableau.cells, slot * stride + at, 0.0 - cells)
    frame.bound -= tableau.costs[slot] * width
    tableau.costs[slot] = -tableau.costs[slot]
    tableau.labels[slot] ^= 1
    charge_complement(frame)


@inlined
def fix_item(tableau: Tableau, stride: int, top: int, place: int, value: int) -> None:
    """`place` is the row of a basic item, or ~column of a non-basic one."""
    if place >= 0:
        label = tableau.basic[top, place]
        tableau.values[top, place] -= value ^ (label & 1)
        tableau.basic_widths[top, place] = 0.0
    else:
        label = tableau.labels[tableau.frames[top].start + ~place]
        if value != label & 1:
            complement_column(tableau, stride, top, ~place)
        remove_column(tableau, stride, top, ~place)
    tableau.assignment[label >> 1] = value


@inlined
def place_of(tableau: Tableau, rows: int, top: int, item: int) -> int:
    """Where a free item is, as `fix_item` takes it."""
    for row in range(rows):
        if tableau.basic[top, row] >> 1 == item:
            return row
    slot = start = tableau.frames[top].start
    while tableau.labels[slot] >> 1 != item:
        slot += 1
    return ~(slot - start)


@inlined
def value_in_relaxation(tableau: Tableau, top: int, place: int) -> int:
    """A free item's value, rounded."""
    if place >= 0:
        return (tableau.basic[top, place] & 1) ^ (tableau.values[top, place] > 0.5)
    return tableau.labels[tableau.frames[top].start + ~place] & 1


@subroutine
def mark_free(program: Layout, tableau: Tableau, top: int) -> None:
    """Bring the assignment up to date. Backtracking leaves it stale, as few steps read it."""
    frame = tableau.frames[top]
    for slot in range(frame.start, frame.start + frame.columns):
        if tableau.labels[slot] < 2 * program.items:
            tableau.assignment[tableau.labels[slot] >> 1] = FREE
    for row in range(program.rows):
        if tableau.basic[top, row] < 2 * program.items and tableau.basic_widths[top, row] > 0.0:
            tableau.assignment[tableau.basic[top, row] >> 1] = FREE
