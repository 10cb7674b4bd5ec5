"""The `tabu` move: flip the item that gains most, against penalties for the rows that it breaks.

Every row is an upper limit. Where no flip gains, the broken rows' penalties grow, and profit
counts for more or less as the point lies below or above the cutoff. Dense rows are rated afresh
for all items at each step; sparse ones are kept in `merits`, at the cost of their nonzeros.
An item of a group that needs exactly one is flipped together with its mate, the group's choice.
Floats only guide the move: slacks and the score are whole numbers.
"""

from typing import NamedTuple

import numpy as np

from core.kernels.jit import inlined, kernel, subroutine
from core.kernels.nonzeros import Nonzeros
from core.kernels.path import RECORD, SLICE_OVER
from core.kernels.simd import LANES, greatest, load, maximum, read, splat, tag_of, tagged, where

WALK = np.dtype(
    [
        ("clock", np.int64),  # all steps so far
        ("score", np.int64),
        ("broken", np.int64),  # how many rows are
        ("profit_weight", np.float64),  # what a unit of profit counts for
        ("weight_growth", np.float64),
        ("tenure", np.int64),  # the most steps for which a flip is not undone
        ("random", np.uint64),
        ("steps", np.int64),  # of the last call
        ("work", np.int64),
    ]
)
NOTHING, NEVER = -1e300, 1 << 62
BLOCK = 4 * LANES  # items rated together, so that a row's figures are loaded once for all


class Limits(NamedTuple):
    """The sparse rows come after the dense ones."""

    by_row: Nonzeros
    by_item: Nonzeros
    profits: np.ndarray  # int64[items]
    swings: np.ndarray  # int64[rows], the largest weight
    raises: np.ndarray  # float64[rows], by which a penalty grows
    dense_rows: int
    grouped: int  # how many items are in groups; they come first, group by group
    group_ends: np.ndarray  # int64[grouped, 2], the first item of the group and the one after it


class FlipState(NamedTuple):
    """`signs` and the arrays of floats by item say what flipping the item would add."""

    walk: np.ndarray  # WALK[1]
    signs: np.ndarray  # int64[items]: 1 for an item at 0, and -1 for one at 1
    best: np.ndarray  # int8[items]
    gains: np.ndarray  # float64[padded items]
    uses: np.ndarray  # float64[blocks of items, dense rows, BLOCK]
    merits: np.ndarray  # float64[padded items], the fall in the sparse rows' penalties
    mates: np.ndarray  # int64[grouped]
    mates_merits: np.ndarray  # float64[padded items]
    free_at: np.ndarray  # int64[padded items], the clock from which it may be flipped
    slacks: np.ndarray  # int64[rows]
    penalties: np.ndarray  # float64[rows], per unit of violation
    broken: np.ndarray  # int64[rows], a list
    places: np.ndarray  # int64[rows], in that list


@inlined
def draw(state: FlipState, count: int) -> int:
    walk = state.walk[0]
    walk.random = walk.random * np.uint64(6364136223846793005) + np.uint64(1)
    return int(np.int64(walk.random >> np.uint64(33))) * count >> 31


@inlined
def relief(slack: int, use: int) -> int:
    return min(slack - use, 0) - min(slack, 0)


@inlined
def change_row(limits: Limits, state: FlipState, row: int, slack: int, penalty: float) -> None:
    walk, old_slack, old_penalty = state.walk[0], state.slacks[row], state.penalties[row]
    state.slacks[row], state.penalties[row] = slack, penalty
    if slack < 0 <= old_slack:
        state.broken[walk.broken], state.places[row] = row, walk.broken
        walk.broken += 1
    elif old_slack < 0 <= slack:
        walk.broken -= 1
        last = state.broken[walk.broken]
        state.broken[state.places[row]], state.places[last] = last, state.places[row]
    if row >= limits.dense_rows and min(slack, old_slack) < limits.swings[row]:
        first, end = limits.by_row.starts[row], limits.by_row.starts[row + 1]
        for entry in range(first, end):
            item = np.uint32(read(limits.by_row.indices, entry))
            use = read(limits.by_row.weights, entry) * state.signs[item]
            change = penalty * relief(slack, use) - old_penalty * relief(old_slack, use)
            state.merits[item] += change
        walk.work += 2 * (end - first)


@subroutine
def flip(limits: Limits, state: FlipState, item: int) -> None:
    walk, sign, merit = state.walk[0], state.signs[item], state.merits[item]
    first, end = limits.by_item.starts[item], limits.by_item.starts[item + 1]
    for entry in range(first, end):
        row = limits.by_item.indices[entry]
        slack = state.slacks[row] - sign * limits.by_item.weights[entry]
        change_row(limits, state, row, slack, state.penalties[row])
    state.signs[item], state.merits[item] = -sign, -merit
    walk.score += sign * limits.profits[item]
    walk.work += 5 * (end - first)


@inlined
def count_from(
    limits: Limits, state: FlipState, item: int, first: int, end: int, times: int
) -> None:
    """Take `times` what flipping `item` adds off what flipping each from `first` to `end` does."""
    for row in range(limits.dense_rows):
        use = times * state.uses[item // BLOCK, row, item % BLOCK]
        for other in range(first, end):
            state.uses[other // BLOCK, row, other % BLOCK] -= use
    gain = times * state.gains[item]
    for other in range(first, end):
        state.gains[other] -= gain


@subroutine
def make_move(limits: Limits, state: FlipState, item: int) -> None:
    walk, left = state.walk[0], item
    flip(limits, state, item)
    if item < limits.grouped:
        left, first, end = state.mates[item], limits.group_ends[item, 0], limits.group_ends[item, 1]
        flip(limits, state, left)
        count_from(limits, state, item, first, end, 1)
        for member in range(first, end):
            state.mates[member] = item
        state.free_at[item] = NEVER
    else:
        count_from(limits, state, item, item, item + 1, 2)
    state.free_at[left] = walk.clock + 2 + draw(state, walk.tenure)


@inlined
def rate_dense_rows(limits: Limits, state: FlipState, first: int) -> tuple:
    """The penalties that each flip in a block of items would leave, as four vectors."""
    one = two = three = four = splat(0.0)
    for row in range(limits.dense_rows):
        slack, penalty = float(read(state.slacks, row)), read(state.penalties, row)
        at = first * limits.dense_rows + row * BLOCK
        one = one + maximum(load(state.uses, at) - slack, 0.0) * penalty
        two = two + maximum(load(state.uses, at + LANES) - slack, 0.0) * penalty
        three = three + maximum(load(state.uses, at + 2 * LANES) - slack, 0.0) * penalty
        four = four + maximum(load(state.uses, at + 3 * LANES) - slack, 0.0) * penalty
    return one, two, three, four


@inlined
def best_flip(limits: Limits, state: FlipState) -> float:
    """Its worth, tagged with the item; NOTHING if every item is tabu."""
    walk, standing, best = state.walk[0], 0.0, splat(NOTHING)
    for row in range(limits.dense_rows):
        standing += max(-state.slacks[row], 0) * state.penalties[row]
    for item in range(limits.grouped):
        state.mates_merits[item] = read(state.merits, read(state.mates, item))
    for first in range(0, len(state.gains), BLOCK):
        at = first
        for left in rate_dense_rows(limits, state, first):
            worth = load(state.merits, at) + load(state.mates_merits, at) + (standing - left)
            worth = worth + load(state.gains, at) * walk.profit_weight
            is_free = load(state.free_at, at) <= walk.clock
            best = maximum(best, where(is_free, tagged(worth, at), NOTHING))
            at += LANES
    walk.work += 40 + len(state.gains) * (limits.dense_rows + 4) // 16 + limits.grouped // 2
    return greatest(best)


@subroutine
def best_repair(limits: Limits, state: FlipState, row: int, best: int) -> int:
    """The best flip that eases a sparse row, or else `best`."""
    walk, by_row, best_worth = state.walk[0], limits.by_row, NOTHING
    for entry in range(by_row.starts[row], by_row.starts[row + 1]):
        item = by_row.indices[entry]
        if by_row.weights[entry] * state.signs[item] < 0 and state.free_at[item] <= walk.clock:
            merit = state.merits[item] + state.mates_merits[item]
            worth = merit + state.gains[item] * walk.profit_weight
            for dense in range(limits.dense_rows):
                use = state.uses[item // BLOCK, dense, item % BLOCK]
                worth -= max(use - state.slacks[dense], 0.0) * state.penalties[dense]
            if worth > best_worth:
                best, best_worth = item, worth
    return best


@subroutine
def reweigh(limits: Limits, state: FlipState, cutoff: int) -> None:
    walk = state.walk[0]
    for row in state.broken[: walk.broken]:
        change_row(limits, state, row, state.slacks[row], state.penalties[row] + limits.raises[row])
    factor = walk.weight_growth if walk.score < cutoff else 1 / walk.weight_growth
    walk.profit_weight = min(max(walk.profit_weight * factor, 1e-6), 1e9)
    walk.work += 5 * walk.broken


@kernel
def flip_items(limits: Limits, state: FlipState, cutoff: int, max_work: int, max_steps: int) -> int:
    """Flip for a slice. On RECORD, `state.best` is the best point worth `cutoff` that fitted."""
    walk, status = state.walk[0], SLICE_OVER
    walk.steps = walk.work = 0
    while walk.work < max_work and walk.steps < max_steps:
        walk.clock += 1
        walk.steps += 1
        worth = best_flip(limits, state)
        item = tag_of(worth) if worth > NOTHING else -1
        if worth <= 1e-9:
            reweigh(limits, state, cutoff)
            row = state.broken[draw(state, walk.broken)] if walk.broken else -1
            if row >= limits.dense_rows and walk.score >= cutoff:
                item = best_repair(limits, state, row, item)
        if item >= 0:
            make_move(limits, state, item)
        if not walk.broken and walk.score >= cutoff:
            status, cutoff = RECORD, walk.score + 1
            for item in range(len(state.best)):
                state.best[item] = read(state.signs, item) < 0
            walk.work += len(state.best) // 4
    return status
