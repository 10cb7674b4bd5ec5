"""Ends a small box without further LPs, by trying every affordable set of flips at once.

A flip moves a non-basic item to its other value, at its reduced cost. What a set of flips leaves
of the gap is all that the slacks may spend, and that lets each basic item move only so far. Few
sets leave every basic item within reach of 0 or 1; those go to `completion`.

The test runs on 16-bit numbers that are rounded outwards and may wrap around. Both can only let
too many sets through.
"""

import math

import numpy as np

from core.kernels.exact.completion import Completion, complete, list_sides
from core.kernels.exact.reaches import (
    BUDGET,
    GROUP,
    MOST_BASIC,
    MOST_CHEAP_SETS,
    ONE,
    Flips,
    add_up_cheap_shifts,
    list_basic,
    list_flips,
    merge_cheap_sets,
    rate_slacks,
)
from core.kernels.exact.tableau import Tableau
from core.kernels.jit import inlined, subroutine
from core.kernels.layout import Layout
from core.kernels.simd import (
    LANES,
    SHORT_LANES,
    bits,
    excess,
    highest_bit,
    indices,
    load,
    minimum,
    product,
    read,
    splat,
    store,
    total,
    where,
)

NOTHING, UNSUITED, FOUND = 0, 1, 4  # FOUND is also an outcome of a step, as BRANCHED is.

# With more basic items, too many sets leave most of them undecided.
USEFUL_BASIC = 12
CHEAP_PER_ROOT = 6  # cheap sets, for the square root of `affordable_sets`
# A box that takes more work than this, at first and for each affordable set, is better branched.
PATIENCE, PATIENCE_PER_SET = 30_000, 20


@inlined
def affordable_sets(program: Layout, tableau: Tableau, top: int, gap: float) -> float:
    """Grows with the number of sets of flips that cost less than the gap."""
    frame, sets, scale = tableau.frames[top], splat(1.0), 1.0 / (gap + 1e-9)
    for at in range(0, frame.columns, LANES):
        is_item = load(tableau.labels, frame.start + at) < 2 * program.items
        left = 1.0 - load(tableau.costs, frame.start + at) * scale
        left = left * left
        sets = where(is_item & (indices(at) < frame.columns), sets + sets * (left * left), sets)
    return product(sets)


@inlined
def count_basic(program: Layout, tableau: Tableau, top: int) -> int:
    counts = splat(0)
    for at in range(top * program.stride, (top + 1) * program.stride, LANES):
        counts = where(load(tableau.basic, at) < 2 * program.items, counts + 1, counts)
    return total(counts)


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
        here, state = first + 2 * lane * SHORT_LANES, depth * SHORT_LANES + lane
        row = read(flips.rows, lane)
        highest = read(flips.cheap_shifts, here) + read(flips.states, state)
        cheap_reach = read(flips.cheap_shifts, here + SHORT_LANES)
        reach = cheap_reach + read(flips.states, state + MOST_BASIC)
        may_be_0 = np.uint16(highest) <= np.uint16(reach)
        may_be_1 = np.uint16(highest - np.uint16(ONE)) <= np.uint16(reach)
        completion.sure[sure] = completion.undecided[undecided] = plan.flips + lane
        undecided += int(may_be_0 & may_be_1)
        sure += (may_be_0 ^ may_be_1) & (may_be_1 ^ (tableau.values[top, row] > 0.5))
    search.sure, search.undecided = sure, undecided


@inlined
def try_sets(
    program: Layout,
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
def is_small(program: Layout, tableau: Tableau, top: int, gap: float, flips: Flips) -> bool:
    return (
        count_basic(program, tableau, top) <= USEFUL_BASIC
        and affordable_sets(program, tableau, top, gap) < flips.plan[0].most_sets
    )


@subroutine
def try_all_flips(
    program: Layout,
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
