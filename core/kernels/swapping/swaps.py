"""The `swap` move: exchange two items of a window, again and again, until every row fits.

After Vasquez and Hao (2001). "Beat the record" is the last row, and each swap is the one with the
least total violation among those that lead to a point not seen before. The scan of all pairs runs
on 16-bit copies of the rows, scaled so that an item's weights cannot add up to an overflow. They
only guide the move: slacks are kept exactly beside them.
"""

from typing import NamedTuple

import numpy as np

from core.kernels.jit import inlined, kernel, subroutine
from core.kernels.path import EXHAUSTED, RECORD, SLICE_OVER
from core.kernels.simd import (
    LANES,
    SHORT_LANES,
    as_shorts,
    bits,
    capped_sum,
    excess,
    highest_bit,
    least,
    load,
    minimum,
    read,
    splat,
    store,
)

SHORT_MAX = 65535  # as a violation: this swap is ruled out
PAIR_LANES = 16
# A pair is a short in both halves of 32 bits, because only those broadcast straight from memory.
AS_PAIR = 0x10001
GROUP = 4  # chosen items scanned together, so that each load of weights is used four times

SWAPPER = np.dtype(
    [
        ("round", np.int64),
        ("round_steps", np.int64),  # left in this round
        ("cutoff", np.int64),  # that the last row stands for
        ("hash", np.int64),
        ("least_violation", np.int64),  # in all rounds
        ("nearest", np.int64),  # a hash of the slacks at that violation
        ("violation", np.int64),  # after the chosen swap
        ("leaving", np.int64),  # its places
        ("entering", np.int64),
        ("steps", np.int64),  # of the last call
    ]
)


class Pool(NamedTuple):
    """The items that may change, called members. `taken` of them are chosen at any time."""

    weights: np.ndarray  # int64[members, padded rows]; the last row has the negated profits
    capacities: np.ndarray  # int64[padded rows], beside the other items, for a cutoff of 0
    short_weights: np.ndarray  # uint16[members, padded rows], less each row's least weight
    short_range: np.ndarray  # int64[padded rows], the largest of those
    row_scale: np.ndarray  # float64[padded rows]
    keys: np.ndarray  # int64[members], random, for hashing points
    rows: int
    taken: int


class Rounds(NamedTuple):
    """A round starts with the first `taken` members of its order, and swaps around that margin."""

    orders: np.ndarray  # int64[rounds, members]
    steps: int


class Window(NamedTuple):
    """Places and lanes are the chosen and the unchosen items, padded to whole vectors."""

    swapper: np.ndarray  # SWAPPER[1]
    chosen: np.ndarray  # int64[chosen], members
    unchosen: np.ndarray  # int64[unchosen], members
    chosen_weights: np.ndarray  # pairs[rows, places]
    unchosen_weights: np.ndarray  # uint16[blocks of lanes, rows, SHORT_LANES]
    place_padding: np.ndarray  # pairs[places], SHORT_MAX for the padding and else 0
    lane_padding: np.ndarray  # uint16[lanes], the same
    slack: np.ndarray  # int64[padded rows]
    surplus: np.ndarray  # pairs[padded rows], the slack where it is positive
    deficit: np.ndarray  # pairs[padded rows], where it is negative, as far as a swap can mend it
    room: np.ndarray  # pairs[rows, places], without that item
    overload: np.ndarray  # pairs[places], the violation that remains without that item
    violations: np.ndarray  # uint16[places, lanes], after each swap
    seen: np.ndarray  # uint16[2**k], fingerprints of visited points


@inlined
def place_chosen(pool: Pool, window: Window, place: int, member: int) -> None:
    window.chosen[place] = member
    for row in range(pool.rows):
        weight = read(pool.short_weights, member * len(window.slack) + row)
        window.chosen_weights[row, place] = weight * AS_PAIR


@inlined
def place_unchosen(pool: Pool, window: Window, lane: int, member: int) -> None:
    window.unchosen[lane] = member
    for row in range(pool.rows):
        weight = read(pool.short_weights, member * len(window.slack) + row)
        window.unchosen_weights[lane // SHORT_LANES, row, lane % SHORT_LANES] = weight


@subroutine
def begin_round(pool: Pool, rounds: Rounds, window: Window) -> None:
    swapper, padded = window.swapper[0], len(window.slack)
    swapper.round_steps, swapper.cutoff, swapper.hash = rounds.steps, 0, 0
    for row in range(padded):
        window.slack[row] = pool.capacities[row]
    for rank in range(pool.taken):
        member = rounds.orders[swapper.round, rank]
        swapper.hash ^= pool.keys[member]
        for at in range(0, padded, LANES):
            weights = load(pool.weights, member * padded + at)
            store(window.slack, at, load(window.slack, at) - weights)
    for place in range(len(window.chosen)):
        place_chosen(pool, window, place, rounds.orders[swapper.round, pool.taken - 1 - place])
    for lane in range(len(window.unchosen)):
        place_unchosen(pool, window, lane, rounds.orders[swapper.round, pool.taken + lane])


@inlined
def measure_room(pool: Pool, window: Window) -> int:
    """Returns the part of the violation that no swap can mend."""
    beyond_reach, places = 0, len(window.overload)
    for row in range(len(window.slack)):
        scaled = np.ceil(read(window.slack, row) * read(pool.row_scale, row))
        slack = int(max(-1e12, min(SHORT_MAX, scaled)))
        deficit = min(max(-slack, 0), read(pool.short_range, row))
        window.surplus[row], window.deficit[row] = max(slack, 0) * AS_PAIR, deficit * AS_PAIR
        beyond_reach += max(-slack, 0) - deficit
    for at in range(0, places, PAIR_LANES):
        overload = as_shorts(load(window.place_padding, at))
        for row in range(pool.rows):
            freed = as_shorts(load(window.chosen_weights, row * places + at))
            missing = as_shorts(splat(read(window.deficit, row)))
            spare = as_shorts(splat(read(window.surplus, row)))
            overload = capped_sum(overload, excess(missing, freed))
            store(window.room, row * places + at, capped_sum(excess(freed, missing), spare))
        store(window.overload, at, overload)
    return beyond_reach


@inlined
def scan_pairs(pool: Pool, window: Window) -> None:
    places, lanes = window.violations.shape
    for place in range(0, len(window.chosen), GROUP):
        for lane in range(0, lanes, SHORT_LANES):
            one = two = three = four = splat(np.uint16(0))
            for row in range(pool.rows):
                weights = load(window.unchosen_weights, lane * pool.rows + row * SHORT_LANES)
                at = row * places + place
                one = one + excess(weights, as_shorts(splat(read(window.room, at))))
                two = two + excess(weights, as_shorts(splat(read(window.room, at + 1))))
                three = three + excess(weights, as_shorts(splat(read(window.room, at + 2))))
                four = four + excess(weights, as_shorts(splat(read(window.room, at + 3))))
            padding = load(window.lane_padding, lane)
            for offset, added in enumerate((one, two, three, four)):
                overload = as_shorts(splat(read(window.overload, place + offset)))
                violations = capped_sum(overload, added) | padding
                store(window.violations, (place + offset) * lanes + lane, violations)


@inlined
def fingerprint(point_hash: int) -> int:
    return point_hash >> 40 & SHORT_MAX | 1


@inlined
def choose_swap(pool: Pool, window: Window) -> bool:
    """The least violating one that leads to a point not seen before; false if there is none."""
    swapper, lanes = window.swapper[0], len(window.lane_padding)
    while True:
        lowest = splat(np.uint16(SHORT_MAX))
        for at in range(0, len(window.chosen) * lanes, SHORT_LANES):
            lowest = minimum(lowest, load(window.violations, at))
        violation, at = least(lowest), 0
        if violation == SHORT_MAX:
            return False
        while not bits(load(window.violations, at) == violation):
            at += SHORT_LANES
        at += highest_bit(bits(load(window.violations, at) == violation))
        place, lane = divmod(np.uint32(at), np.uint32(lanes))
        leaving, entering = read(window.chosen, place), read(window.unchosen, lane)
        point_hash = swapper.hash ^ read(pool.keys, leaving) ^ read(pool.keys, entering)
        if read(window.seen, point_hash & len(window.seen) - 1) != fingerprint(point_hash):
            swapper.violation, swapper.leaving, swapper.entering = violation, place, lane
            return True
        window.violations[place, lane] = SHORT_MAX


@inlined
def make_swap(pool: Pool, window: Window) -> bool:
    """Returns whether every row fits afterwards."""
    swapper, padded = window.swapper[0], len(window.slack)
    leaving, entering = window.chosen[swapper.leaving], window.unchosen[swapper.entering]
    place_chosen(pool, window, swapper.leaving, entering)
    place_unchosen(pool, window, swapper.entering, leaving)
    swapper.hash ^= pool.keys[leaving] ^ pool.keys[entering]
    window.seen[swapper.hash & len(window.seen) - 1] = fingerprint(swapper.hash)
    violated = 0
    for at in range(0, padded, LANES):
        slack = load(window.slack, at) + load(pool.weights, leaving * padded + at)
        slack = slack - load(pool.weights, entering * padded + at)
        store(window.slack, at, slack)
        violated |= bits(slack < 0)
    return violated == 0


@kernel
def swap_items(
    pool: Pool, rounds: Rounds, window: Window, shared_cutoff: np.ndarray, max_steps: int
) -> int:
    """Swap until a point worth `shared_cutoff[0]` fits, or the last round is over."""
    swapper = window.swapper[0]
    swapper.steps = 0
    while swapper.steps < max_steps:
        if swapper.round_steps == 0:
            if swapper.round + 1 == len(rounds.orders):
                return EXHAUSTED
            swapper.round += 1
            begin_round(pool, rounds, window)
        cutoff = shared_cutoff[0]
        window.slack[pool.rows - 1] -= cutoff - swapper.cutoff
        swapper.cutoff = cutoff
        swapper.steps += 1
        swapper.round_steps -= 1
        beyond_reach = measure_room(pool, window)
        scan_pairs(pool, window)
        if swapper.round_steps + 1 < rounds.steps:
            window.violations[swapper.leaving, swapper.entering] = SHORT_MAX  # The way back.
        if not choose_swap(pool, window):
            swapper.round_steps = 0
            continue
        swapper.violation += beyond_reach
        fits = make_swap(pool, window)
        if swapper.violation < swapper.least_violation:
            swapper.least_violation, swapper.nearest = swapper.violation, 0
            for row in range(pool.rows - 1):
                swapper.nearest = swapper.nearest * 1_000_003 + window.slack[row]
        if fits:
            swapper.round_steps = rounds.steps
            return RECORD
    return SLICE_OVER
