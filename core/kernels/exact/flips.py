"""Ends a small box without further LPs, by trying every affordable set of flips at once.

A flip moves a non-basic item to its other value, at its reduced cost. What a set of flips leaves
of the gap is all that the slacks may spend, and that lets each basic item move only so far. Few
sets leave every basic item within reach of 0 or 1; those go to `completion`.

The test runs on 16-bit numbers that are rounded outwards and may wrap around. Both can only let
too many sets through.
"""

import math
from typing import NamedTuple

import numpy as np

from core.kernels.exact.branching import whole_within
from core.kernels.exact.completion import Completion, complete, list_sides
from core.kernels.exact.tableau import Tableau
from core.kernels.jit import inlined, subroutine
from core.kernels.layout import Program
from core.kernels.simd import (
    LANES,
    SHORT_LANES,
    bits,
    excess,
    highest_bit,
    indices,
    load,
    maximum,
    minimum,
    product,
    read,
    splat,
    store,
    total,
    where,
)

NOTHING, UNSUITED, FOUND = 0, 1, 4

ONE = 2048  # a basic item's range, in 16 bits
BUDGET = 65535  # the gap, in 16 bits
WIDEST_REACH = 31  # in ranges, so that it fits 16 bits
GROUP = 4  # of basic items, tested together
MOST_BASIC, MOST_FLIPS = SHORT_LANES // 2, 96
# With more basic items, too many sets leave most of them undecided.
USEFUL_BASIC = 12
MOST_NOISE = 1e-8  # of a cell: far below the rounding to 16 bits
CHEAP_PER_ROOT = 6  # cheap sets, for the square root of `affordable_sets`
# A box that takes more work than this, at first and for each affordable set, is better branched.
PATIENCE, PATIENCE_PER_SET = 30_000, 20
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
def affordable_sets(program: Program, tableau: Tableau, top: int, gap: float) -> float:
    """Grows with the number of sets of flips that cost less than the gap."""
    frame, sets, scale = tableau.frames[top], splat(1.0), 1.0 / (gap + 1e-9)
    for at in range(0, frame.columns, LANES):
        is_item = load(tableau.labels, frame.start + at) < 2 * program.items
        left = 1.0 - load(tableau.costs, frame.start + at) * scale
        left = left * left
        sets = where(is_item & (indices(at) < frame.columns), sets + sets * (left * left), sets)
    return product(sets)


@inlined
def count_basic(program: Program, tableau: Tableau, top: int) -> int:
    counts = splat(0)
    for at in range(top * program.stride, (top + 1) * program.stride, LANES):
        counts = where(load(tableau.basic, at) < 2 * program.items, counts + 1, counts)
    return total(counts)


@inlined
def rate_slacks(program: Program, tableau: Tableau, top: int) -> None:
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
def list_basic(program: Program, tableau: Tableau, top: int, gap: float, flips: Flips) -> bool:
    """The shortest reach first. False if one is too wide."""
    tolerance, state = whole_within(tableau.frames[top]) + 1 / ONE, flips.states[0]
    count = 0
    for row in range(program.rows):
        if tableau.basic[top, row] >= 2 * program.items or tableau.basic_widths[top, row] == 0.0:
            continue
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
def list_flips(program: Program, tableau: Tableau, top: int, gap: float, flips: Flips) -> bool:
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


@inlined
def within_reach(flips: Flips, basic: int, depth: int, budget: int, at: int) -> int:
    """As bits: which sets of this block, with the dear flips, leave every item near 0 or 1."""
    misses = excess(load(flips.cheap_costs, at), budget)
    for first in range(0, basic, GROUP):
        for offset in range(GROUP):
            here = 2 * (at * MOST_BASIC + (first + offset) * SHORT_LANES)
            state = depth * SHORT_LANES + first + offset
            tops = load(flips.cheap_shifts, here) + read(flips.states, state)
            reaches = load(flips.cheap_shifts, here + SHORT_LANES)
            reaches = reaches + read(flips.states, state + MOST_BASIC)
            misses = misses | excess(minimum(tops, tops - ONE), reaches)
        if not bits(misses == 0):
            return 0
    return bits(misses == 0)


@inlined
def name_candidates(tableau: Tableau, top: int, flips: Flips, completion: Completion) -> None:
    """The flips, and after them the basic items."""
    plan, start = flips.plan[0], tableau.frames[top].start
    for flip in range(plan.flips):
        completion.items[flip] = read(tableau.labels, start + read(flips.columns, flip)) >> 1
    for lane in range(plan.basic):
        completion.items[plan.flips + lane] = tableau.basic[top, read(flips.rows, lane)] >> 1
    completion.search[0].candidates = plan.flips + plan.basic


@inlined
def describe_set(
    tableau: Tableau, top: int, flips: Flips, depth: int, cheap_set: int, completion: Completion
) -> None:
    """Lists which candidates this set is sure to change, and which it may."""
    plan, search = flips.plan[0], completion.search[0]
    members, sure, undecided = read(flips.cheap_members, cheap_set), depth, 0
    for level in range(depth):
        completion.sure[level] = read(flips.path, level)
    for flip in range(plan.cheap):
        completion.sure[sure] = flip
        sure += members >> flip & 1
    first = 2 * (cheap_set & -SHORT_LANES) * MOST_BASIC + cheap_set % SHORT_LANES
    for lane in range(plan.basic):
        here, state, row = (
            first + 2 * lane * SHORT_LANES,
            depth * SHORT_LANES + lane,
            read(flips.rows, lane),
        )
        highest = read(flips.cheap_shifts, here) + read(flips.states, state)
        reach = read(flips.cheap_shifts, here + SHORT_LANES) + read(
            flips.states, state + MOST_BASIC
        )
        may_be_0 = np.uint16(highest) <= np.uint16(reach)
        may_be_1 = np.uint16(highest - np.uint16(ONE)) <= np.uint16(reach)
        completion.sure[sure] = completion.undecided[undecided] = plan.flips + lane
        undecided += int(may_be_0 & may_be_1)
        sure += (may_be_0 ^ may_be_1) & (may_be_1 ^ (tableau.values[top, row] > 0.5))
    search.sure, search.undecided = sure, undecided


@inlined
def try_sets(
    program: Program,
    tableau: Tableau,
    top: int,
    cutoff: int,
    flips: Flips,
    completion: Completion,
    most_work: float,
) -> int:
    """Each set of dear flips in turn, with all the cheap sets that it can afford."""
    plan, search = flips.plan[0], completion.search[0]
    is_prepared, depth, flip = False, 0, plan.cheap
    basic, cheap_sets, budget = plan.basic, plan.cheap_sets, BUDGET
    while True:
        at = 0
        while at < cheap_sets and read(flips.cheap_costs, at) <= budget:
            passed = within_reach(flips, basic, depth, budget, at)
            while passed:
                lane = highest_bit(passed)
                passed ^= 1 << lane
                if at + lane >= plan.cheap_sets:
                    continue
                if not is_prepared:
                    name_candidates(tableau, top, flips, completion)
                    list_sides(program, tableau, top, completion, cutoff)
                    is_prepared = True
                describe_set(tableau, top, flips, depth, at + lane, completion)
                if complete(program, tableau, completion, cutoff):
                    return FOUND
                if search.work > most_work:
                    return UNSUITED
            at += SHORT_LANES
        search.work += 10 + (at >> 3)
        while read(flips.costs, flip) > budget:
            if depth == 0:
                return NOTHING
            depth -= 1
            flip = read(flips.path, depth)
            budget, flip = budget + read(flips.costs, flip), flip + 1
        state = load(flips.states, depth * SHORT_LANES) + load(flips.shifts, flip * SHORT_LANES)
        store(flips.states, (depth + 1) * SHORT_LANES, state)
        budget -= read(flips.costs, flip)
        flips.path[depth], depth, flip = flip, depth + 1, flip + 1


@inlined
def is_small(program: Program, tableau: Tableau, top: int, gap: float, flips: Flips) -> bool:
    return (
        count_basic(program, tableau, top) <= USEFUL_BASIC
        and tableau.frames[top].noise < MOST_NOISE
        and affordable_sets(program, tableau, top, gap) < flips.plan[0].most_sets
    )


@subroutine
def try_all_flips(
    program: Program,
    tableau: Tableau,
    top: int,
    gap: float,
    cutoff: int,
    flips: Flips,
    completion: Completion,
) -> int:
    """In a box that `is_small`. With FOUND the point is in `completion`, as the work always is."""
    plan, search = flips.plan[0], completion.search[0]
    search.work = 200
    rate_slacks(program, tableau, top)
    if not list_basic(program, tableau, top, gap, flips):
        return UNSUITED
    if not list_flips(program, tableau, top, gap, flips):
        return UNSUITED
    sets = affordable_sets(program, tableau, top, gap)
    merge_cheap_sets(flips, min(int(CHEAP_PER_ROOT * math.sqrt(sets)), MOST_CHEAP_SETS // 2))
    add_up_cheap_shifts(flips)
    search.work += 14 * plan.cheap_sets + plan.flips * (15 + 2 * plan.basic)
    most_work = PATIENCE + PATIENCE_PER_SET * sets
    outcome = try_sets(program, tableau, top, cutoff, flips, completion, most_work)
    changed = plan.most_sets * (0.7 if outcome == UNSUITED else 1.01)
    plan.most_sets = min(max(changed, 4.0), plan.usual_sets)
    return outcome
