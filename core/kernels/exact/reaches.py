"""The 16-bit tables that `flips` tests: how far each flip and the slacks move the basic items."""

import math
from typing import NamedTuple

import numpy as np

from core.kernels.exact.tableau import Tableau
from core.kernels.jit import inlined
from core.kernels.layout import Layout
from core.kernels.simd import (
    LANES,
    SHORT_LANES,
    load,
    maximum,
    minimum,
    read,
    splat,
    store,
    where,
)

ONE = 2048  # a basic item's range, in 16 bits
BUDGET = 65535  # the gap, in 16 bits
WIDEST_REACH = 31  # in ranges, so that it fits 16 bits
GROUP = 4  # of basic items, tested together
MOST_BASIC, MOST_FLIPS = SHORT_LANES // 2, 96
MOST_CHEAP, MOST_CHEAP_SETS = 16, 2048

PLAN = np.dtype(
    [
        ("most_sets", np.float64),  # a box with more `affordable_sets` is branched
        ("usual_sets", np.float64),  # what that returns to while no box takes too long
        ("basic", np.int64),  # items, each with a lane in `shifts` and `states`
        ("flips", np.int64),
        ("cheap", np.int64),  # the first flips, whose sets are the lanes of `cheap_shifts`
        ("cheap_sets", np.int64),
    ]
)


class Flips(NamedTuple):
    """A state is one vector: each basic item's top, and from lane MOST_BASIC each one's reach.

    The top is the greatest value that the slacks can give it. Its least lies the reach below.
    """

    plan: np.ndarray  # PLAN[1]
    rows: np.ndarray  # int64[MOST_BASIC], of the basic items
    columns: np.ndarray  # int64[MOST_FLIPS], the cheapest first
    costs: np.ndarray  # int64[MOST_FLIPS + 1]
    shifts: np.ndarray  # uint16[MOST_FLIPS, SHORT_LANES], what each flip adds to a state
    merged: np.ndarray  # int64[2, MOST_CHEAP_SETS + 1]: cost << MOST_CHEAP | members
    cheap_costs: np.ndarray  # uint16[MOST_CHEAP_SETS + SHORT_LANES], rising
    cheap_members: np.ndarray  # uint16[the same]
    cheap_shifts: np.ndarray  # uint16[blocks of sets, basic items, 2, SHORT_LANES]
    # The set of dear flips that is being tried, by depth.
    path: np.ndarray  # int64[MOST_FLIPS + 1]
    states: np.ndarray  # uint16[MOST_FLIPS + 1, SHORT_LANES]


@inlined
def rate_slacks(program: Layout, tableau: Tableau, top: int) -> None:
    frame, stride = tableau.frames[top], program.stride
    for at in range(0, frame.columns, LANES):
        here = frame.start + at
        is_slack = load(tableau.labels, here) >= 2 * program.items
        costs = maximum(load(tableau.costs, here), 0.0) + program.tie_break
        may_move = is_slack & (load(tableau.widths, here) > 0.0)
        store(tableau.by_column, at, where(may_move, 1.0 / costs, 0.0))
    for at in range(0, stride, LANES):
        fall, rise = splat(0.0), splat(0.0)
        for column in range(frame.columns):
            cells = load(tableau.cells, (frame.start + column) * stride + at)
            moves = cells * read(tableau.by_column, column)
            fall, rise = maximum(fall, moves), minimum(rise, moves)
        store(tableau.slack_rates, at, fall)
        store(tableau.slack_rates, stride + at, 0.0 - rise)


@inlined
def list_basic(program: Layout, tableau: Tableau, top: int, gap: float, flips: Flips) -> bool:
    """The shortest reach first. False if one is too wide."""
    state, count = flips.states[0], 0
    for row in range(program.rows):
        if tableau.basic[top, row] >= 2 * program.items or tableau.basic_widths[top, row] == 0.0:
            continue
        # One more unit of 16 bits covers the roundings in floats, here and in `list_flips`.
        tolerance = tableau.tolerances[row] + 1 / ONE
        fall = gap * tableau.slack_rates[0, row] + tolerance
        rise = gap * tableau.slack_rates[1, row] + tolerance
        if not fall + rise < WIDEST_REACH:
            return False
        highest = math.ceil((tableau.values[top, row] + rise) * ONE)
        reach = highest - math.floor((tableau.values[top, row] - fall) * ONE)
        lane, count = count, count + 1
        while lane and state[MOST_BASIC + lane - 1] > reach:
            state[lane], state[MOST_BASIC + lane] = state[lane - 1], state[MOST_BASIC + lane - 1]
            flips.rows[lane], lane = flips.rows[lane - 1], lane - 1
        state[lane], state[MOST_BASIC + lane], flips.rows[lane] = highest, reach, row
    for lane in range(count, MOST_BASIC):
        state[MOST_BASIC + lane] = 0xFFFF  # Spare lanes pass every test.
    flips.plan[0].basic = count
    return True


@inlined
def list_flips(program: Layout, tableau: Tableau, top: int, gap: float, flips: Flips) -> bool:
    """False if there are too many."""
    frame, plan, count = tableau.frames[top], flips.plan[0], 0
    for column in range(frame.columns):
        if read(tableau.labels, frame.start + column) >= 2 * program.items:
            continue
        if count == MOST_FLIPS:
            return False
        cost = int(max(read(tableau.costs, frame.start + column), 0.0) / (gap + 1e-9) * BUDGET)
        place, count = count, count + 1
        while place and read(flips.costs, place - 1) > cost:
            flips.costs[place] = read(flips.costs, place - 1)
            flips.columns[place] = read(flips.columns, place - 1)
            place -= 1
        flips.costs[place], flips.columns[place] = cost, column
    plan.flips, flips.costs[count] = count, BUDGET + 1
    for flip in range(count):
        slot, stride = frame.start + read(flips.columns, flip), program.stride
        worth = max(read(tableau.costs, slot), 0.0)
        store(flips.shifts, flip * SHORT_LANES, splat(np.uint16(0)))
        for lane in range(plan.basic):
            row = read(flips.rows, lane)
            cell = read(tableau.cells, slot * stride + row)
            highest = math.ceil((-cell - worth * read(tableau.slack_rates, stride + row)) * ONE)
            least = math.floor((-cell + worth * read(tableau.slack_rates, row)) * ONE)
            flips.shifts[flip, lane] = highest & 0xFFFF
            flips.shifts[flip, MOST_BASIC + lane] = highest - least & 0xFFFF
    return True


@inlined
def merge_cheap_sets(flips: Flips, wanted: int) -> None:
    """All affordable sets of the cheapest flips, by rising cost (Horowitz and Sahni 1974)."""
    plan, merged, past = flips.plan[0], flips.merged, BUDGET + 1 << MOST_CHEAP
    merged[0, 0], merged[0, 1], count, flip = 0, past, 1, 0
    while flip < min(plan.flips, MOST_CHEAP) and count < wanted:
        source = (flip & 1) * merged.shape[1]
        added, without, with_it, count = read(flips.costs, flip) << MOST_CHEAP | 1 << flip, 0, 0, 0
        flip += 1
        while True:
            one, other = read(merged, source + without), read(merged, source + with_it) + added
            merged[flip & 1, count] = min(one, other)
            if min(one, other) >= past:
                break
            without, with_it, count = without + (one < other), with_it + (one >= other), count + 1
    plan.cheap, plan.cheap_sets = flip, count
    for at in range(count):
        flips.cheap_costs[at] = merged[flip & 1, at] >> MOST_CHEAP
        flips.cheap_members[at] = merged[flip & 1, at] & 0xFFFF
    store(flips.cheap_costs, count, splat(np.uint16(BUDGET)))


@inlined
def add_up_cheap_shifts(flips: Flips) -> None:
    plan = flips.plan[0]
    for at in range(0, plan.cheap_sets, SHORT_LANES):
        members = load(flips.cheap_members, at)
        for lane in range(plan.basic + GROUP - 1 & -GROUP):
            tops = reaches = splat(np.uint16(0))
            for flip in range(plan.cheap):
                is_member, here = (members & (1 << flip)) > 0, flip * SHORT_LANES + lane
                tops = where(is_member, tops + read(flips.shifts, here), tops)
                reaches = where(is_member, reaches + read(flips.shifts, here + MOST_BASIC), reaches)
            here = 2 * (at * MOST_BASIC + lane * SHORT_LANES)
            store(flips.cheap_shifts, here, tops)
            store(flips.cheap_shifts, here + SHORT_LANES, reaches)
