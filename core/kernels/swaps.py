"""The `swap` move: exchange two items of a window, again and again, until every row fits.

After Vasquez and Hao (2001). "Beat the record" is the last row, and each swap is the one with the
least total violation among those that lead to a point not seen before. The scan of all pairs runs
on 16-bit copies of the rows, scaled so that an item's weights cannot add up to an overflow. They
only guide the move: slacks are kept exactly beside them.
"""

from typing import Any, NamedTuple

import numpy as np

from core.kernels.jit import inlined, kernel, subroutine
from core.kernels.path import EXHAUSTED, RECORD, SLICE_OVER
from core.kernels.simd import (
    LANES,
    SHORT_LANES,
    as_shorts,
    bits,
    excess,
    highest_bit,
    lane_of,
    load,
    maximum,
    minimum,
    read,
    splat,
    store,
    total,
)

SHORT_MAX = 65535
ROW_LANES = 16  # of int32
GROUP = 4  # chosen items scanned together, so that each load of weights is used four times
UNSCANNED = 1 << 40

SWAPPER = np.dtype(
    [
        ("round", np.int64),
        ("round_steps", np.int64),  # left in this round
        ("target", np.int64),  # that the last row stands for
        ("hash", np.int64),
        ("least_violation", np.int64),  # in all rounds
        ("nearest", np.int64),  # a hash of the slacks at that violation
        ("violation", np.int64),  # of the best swap so far in a scan
        ("leaving", np.int64),  # its places
        ("entering", np.int64),
        ("steps", np.int64),  # of the last call
    ]
)


class Pool(NamedTuple):
    """The items that may change, called members. `taken` of them are chosen at any time."""

    weights: np.ndarray  # int64[members, padded rows]; the last row has the negated profits
    capacities: np.ndarray  # int64[padded rows], beside the other items, for a target of 0
    short_weights: np.ndarray  # int32[members, padded rows], less each row's least weight
    row_scale: np.ndarray  # float64[padded rows]
    keys: np.ndarray  # int64[members], random, for hashing points
    rows: int
    taken: int


class Rounds(NamedTuple):
    """A round starts with the first `taken` members of its order, and swaps around that margin."""

    orders: np.ndarray  # int64[rounds, members]
    steps: int


class Window(NamedTuple):
    swapper: np.ndarray  # SWAPPER[1]
    chosen: np.ndarray  # int64[chosen places], members
    unchosen: np.ndarray  # int64[unchosen places], members
    unchosen_weights: np.ndarray  # uint16[blocks of places, rows, SHORT_LANES]
    slack: np.ndarray  # int64[padded rows]
    short_slack: np.ndarray  # int32[padded rows]
    room: np.ndarray  # int32[places, padded rows], a row's room without that item, in both halves
    overload: np.ndarray  # int64[places], the violation that remains without that item
    seen: np.ndarray  # uint16[2**k], fingerprints of visited points


@inlined
def seat_unchosen(pool: Pool, window: Window, place: int, member: int) -> None:
    block, lane, padded = place // SHORT_LANES, place % SHORT_LANES, len(window.slack)
    window.unchosen[place] = member
    for row in range(pool.rows):
        window.unchosen_weights[block, row, lane] = read(pool.short_weights, member * padded + row)


@subroutine
def begin_round(pool: Pool, rounds: Rounds, window: Window) -> None:
    swapper, padded = window.swapper[0], len(window.slack)
    swapper.round_steps, swapper.target, swapper.hash = rounds.steps, 0, 0
    for row in range(padded):
        window.slack[row] = pool.capacities[row]
    for rank in range(pool.taken):
        member = rounds.orders[swapper.round, rank]
        swapper.hash ^= pool.keys[member]
        for at in range(0, padded, LANES):
            weights = load(pool.weights, member * padded + at)
            store(window.slack, at, load(window.slack, at) - weights)
    for place in range(len(window.chosen)):
        window.chosen[place] = rounds.orders[swapper.round, pool.taken - 1 - place]
    for place in range(len(window.unchosen)):
        seat_unchosen(pool, window, place, rounds.orders[swapper.round, pool.taken + place])


@inlined
def measure_room(pool: Pool, window: Window) -> None:
    padded = len(window.slack)
    for row in range(padded):
        scaled = np.ceil(read(window.slack, row) * read(pool.row_scale, row))
        window.short_slack[row] = max(-1e6, min(1e6, scaled))
    for place in range(len(window.chosen)):
        member = read(window.chosen, place)
        overload = splat(np.int32(0))
        for at in range(0, padded, ROW_LANES):
            room = load(window.short_slack, at) + load(pool.short_weights, member * padded + at)
            overload = overload - minimum(room, 0)
            store(window.room, place * padded + at, minimum(maximum(room, 0), SHORT_MAX) * 0x10001)
        window.overload[place] = total(overload)


@inlined
def fingerprint(point_hash: int) -> int:
    return point_hash >> 40 & SHORT_MAX | 1


@inlined
def consider(pool: Pool, window: Window, place: int, first: int, violations: Any) -> None:
    """Keep the best unseen swap of the chosen item at `place` with one block of unchosen items."""
    swapper, overload = window.swapper[0], read(window.overload, place)
    candidates = bits(violations < max(0, min(SHORT_MAX, swapper.violation - overload)))
    while candidates:
        lane = highest_bit(candidates)
        candidates ^= 1 << lane
        violation = overload + lane_of(violations, lane)
        if violation < swapper.violation and first + lane < len(window.unchosen):
            leaving, entering = read(window.chosen, place), read(window.unchosen, first + lane)
            point_hash = swapper.hash ^ read(pool.keys, leaving) ^ read(pool.keys, entering)
            if read(window.seen, point_hash & len(window.seen) - 1) != fingerprint(point_hash):
                swapper.violation = violation
                swapper.leaving, swapper.entering = place, first + lane


@inlined
def find_best_swap(pool: Pool, window: Window) -> bool:
    swapper, padded = window.swapper[0], len(window.slack)
    swapper.violation = UNSCANNED
    for place in range(0, len(window.chosen), GROUP):
        for first in range(0, len(window.unchosen), SHORT_LANES):
            one = two = three = four = splat(np.uint16(0))
            for row in range(pool.rows):
                weights = load(window.unchosen_weights, first * pool.rows + row * SHORT_LANES)
                at = place * padded + row
                one = one + excess(weights, as_shorts(splat(read(window.room, at))))
                two = two + excess(weights, as_shorts(splat(read(window.room, at + padded))))
                at += 2 * padded
                three = three + excess(weights, as_shorts(splat(read(window.room, at))))
                four = four + excess(weights, as_shorts(splat(read(window.room, at + padded))))
            consider(pool, window, place, first, one)
            consider(pool, window, place + 1, first, two)
            consider(pool, window, place + 2, first, three)
            consider(pool, window, place + 3, first, four)
    return swapper.violation < UNSCANNED


@inlined
def make_swap(pool: Pool, window: Window) -> bool:
    """Returns whether every row fits afterwards."""
    swapper, padded = window.swapper[0], len(window.slack)
    leaving, entering = window.chosen[swapper.leaving], window.unchosen[swapper.entering]
    window.chosen[swapper.leaving] = entering
    seat_unchosen(pool, window, swapper.entering, leaving)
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
    pool: Pool, rounds: Rounds, window: Window, shared_target: np.ndarray, max_steps: int
) -> int:
    """Swap until a point worth `shared_target[0]` fits, or the last round is over."""
    swapper = window.swapper[0]
    swapper.steps = 0
    while swapper.steps < max_steps:
        if swapper.round_steps == 0:
            if swapper.round + 1 == len(rounds.orders):
                return EXHAUSTED
            swapper.round += 1
            begin_round(pool, rounds, window)
        target = shared_target[0]
        window.slack[pool.rows - 1] -= target - swapper.target
        swapper.target = target
        swapper.steps += 1
        swapper.round_steps -= 1
        measure_room(pool, window)
        if not find_best_swap(pool, window):
            swapper.round_steps = 0
            continue
        fits = make_swap(pool, window)
        if swapper.violation < swapper.least_violation:
            swapper.least_violation, swapper.nearest = swapper.violation, 0
            for row in range(pool.rows - 1):
                swapper.nearest = swapper.nearest * 1_000_003 + window.slack[row]
        if fits:
            swapper.round_steps = rounds.steps
            return RECORD
    return SLICE_OVER
