"""The `swap` move: exchange two items of a window, again and again, until every row fits.

After Vasquez and Hao (2001). "Beat the record" is the last row. Each step scans the swaps from one
point, puts the best that lead to points not seen before on a short list, and goes on from the
least strained point of that list.
"""

from typing import NamedTuple

import numpy as np

from core.kernels.jit import inlined, kernel, subroutine
from core.kernels.path import EXHAUSTED, RECORD, SLICE_OVER
from core.kernels.simd import (
    LANES,
    SHORT_LANES,
    bits,
    greatest,
    highest_bit,
    indices,
    least,
    load,
    minimum,
    read,
    splat,
    store,
    tag_of,
    tagged,
    where,
)
from core.kernels.swapping.window import (
    SHORT_MAX,
    ItemPool,
    Window,
    charge,
    measure_room,
    measure_rows,
    place_chosen,
    place_unchosen,
    scan_pairs,
)

VACANT = 2.0**80  # in place of a strain
ALL_LANES = (1 << SHORT_LANES) - 1

PROGRESS = np.dtype(
    [
        ("round", np.int64),
        ("round_steps", np.int64),  # left in this round
        ("cutoff", np.int64),  # that the last row stands for
        ("steps", np.int64),  # of the last call
    ]
)


class Rounds(NamedTuple):
    """A round starts with the first `taken` members of its order, and swaps around that margin."""

    progress: np.ndarray  # PROGRESS[1]
    orders: np.ndarray  # int64[rounds, members]
    least_violations: np.ndarray  # int64[rounds]
    nearest: np.ndarray  # int64[rounds], a hash of the slacks at that violation
    steps: int


class Shortlist(NamedTuple):
    strains: np.ndarray  # float64[LANES]
    members: np.ndarray  # uint16[LANES, 2, lanes], as in the window
    seen: np.ndarray  # uint16[2**k], fingerprints of the points that were ever on it
    length: int


@inlined
def is_new(shortlist: Shortlist, point_hash: int) -> bool:
    """From now on it is not."""
    slot = np.uint64(point_hash & len(shortlist.seen) - 1)
    fingerprint = point_hash >> 40 & SHORT_MAX | 1
    was_seen, shortlist.seen[slot] = shortlist.seen[slot] == fingerprint, fingerprint
    return not was_seen


@inlined
def set_strain(shortlist: Shortlist, slot: int, strain: float) -> None:
    """As a whole vector, since loading one right after storing a lane would stall."""
    store(shortlist.strains, 0, where(indices(0) == slot, strain, load(shortlist.strains, 0)))


@subroutine
def begin_round(pool: ItemPool, rounds: Rounds, window: Window, shortlist: Shortlist) -> None:
    progress, point = rounds.progress[0], window.point[0]
    progress.round_steps, progress.cutoff, point.hash, point.forgone = rounds.steps, 0, 0, 0
    for row in range(len(window.slack)):
        window.slack[row] = pool.capacities[row]
    for rank in range(pool.taken):
        charge(pool, window, rounds.orders[progress.round, rank], True)
    for place in range(window.chosen):
        place_chosen(pool, window, place, rounds.orders[progress.round, pool.taken - 1 - place])
    for lane in range(window.unchosen):
        place_unchosen(pool, window, lane, rounds.orders[progress.round, pool.taken + lane])
        point.forgone += pool.merits[window.members[1, lane]]
    store(shortlist.strains, 0, splat(VACANT))
    is_new(shortlist, point.hash)


@inlined
def list_best_swaps(pool: ItemPool, window: Window, shortlist: Shortlist) -> None:
    """For as long as they beat the worst point on the list."""
    point, lanes = window.point[0], len(window.best_strains)
    while True:
        lowest = splat(np.uint16(SHORT_MAX))
        for at in range(0, lanes, SHORT_LANES):
            lowest = minimum(lowest, load(window.best_strains, at))
        strain, lane = least(lowest), 0
        listed = tagged(load(shortlist.strains, 0), 0)
        worst = greatest(where(indices(0) < shortlist.length, listed, 0.0))
        total = 1.0 + point.beyond_reach + point.forgone + strain
        if strain == SHORT_MAX or total + 0.5 >= worst:
            return
        for at in range(0, lanes, SHORT_LANES):
            found = bits(load(window.best_strains, at) == strain)
            lane = at + highest_bit(found) if found else lane
        window.best_strains[lane] = SHORT_MAX
        place, slot = read(window.best_places, lane), tag_of(worst)
        leaving, entering = read(window.members, place), read(window.members, lanes + lane)
        if is_new(shortlist, point.hash ^ read(pool.keys, leaving) ^ read(pool.keys, entering)):
            set_strain(shortlist, slot, total)
            for at in range(0, 2 * lanes, SHORT_LANES):
                store(shortlist.members, 2 * slot * lanes + at, load(window.members, at))
            shortlist.members[slot, 0, place], shortlist.members[slot, 1, lane] = entering, leaving


@inlined
def go_to_best(pool: ItemPool, window: Window, shortlist: Shortlist) -> bool:
    """False if the list is empty."""
    best, lanes = least(tagged(load(shortlist.strains, 0), 0)), len(window.best_strains)
    if best >= VACANT:
        return False
    slot = tag_of(best)
    set_strain(shortlist, slot, VACANT)
    for at in range(0, 2 * lanes, SHORT_LANES):
        listed = 2 * slot * lanes + at
        changed = bits(load(shortlist.members, listed) == load(window.members, at)) ^ ALL_LANES
        while changed:
            lane = highest_bit(changed)
            changed ^= 1 << lane
            old, new = read(window.members, at + lane), read(shortlist.members, listed + lane)
            if at < lanes:
                charge(pool, window, old, False)
                charge(pool, window, new, True)
                place_chosen(pool, window, at + lane, new)
            else:
                window.point[0].forgone += read(pool.merits, new) - read(pool.merits, old)
                place_unchosen(pool, window, at + lane - lanes, new)
    return True


@inlined
def note_violation(pool: ItemPool, rounds: Rounds, window: Window) -> None:
    violation, current = window.point[0].violation, rounds.progress[0].round
    if violation < read(rounds.least_violations, current):
        nearest = 0
        for row in range(pool.rows - 1):
            nearest = nearest * 1_000_003 + window.slack[row]
        rounds.least_violations[current], rounds.nearest[current] = violation, nearest


@inlined
def fits(window: Window) -> bool:
    violated = 0
    for at in range(0, len(window.slack), LANES):
        violated |= bits(load(window.slack, at) < 0)
    return violated == 0


@kernel
def swap_items(
    pool: ItemPool,
    rounds: Rounds,
    window: Window,
    shortlist: Shortlist,
    shared_cutoff: np.ndarray,
    max_steps: int,
) -> int:
    """Swap until a point worth `shared_cutoff[0]` fits, or the last round is over."""
    progress = rounds.progress[0]
    progress.steps = 0
    while progress.steps < max_steps:
        if progress.round_steps == 0:
            if progress.round + 1 == len(rounds.orders):
                return EXHAUSTED
            progress.round += 1
            begin_round(pool, rounds, window, shortlist)
        cutoff = shared_cutoff[0]
        if cutoff != progress.cutoff:
            window.slack[pool.rows - 1] -= cutoff - progress.cutoff
            progress.cutoff = cutoff
            if fits(window):  # as a round's first point may
                return RECORD
        progress.steps += 1
        progress.round_steps -= 1
        measure_rows(pool, window)
        note_violation(pool, rounds, window)
        measure_room(window)
        scan_pairs(pool, window)
        list_best_swaps(pool, window, shortlist)
        if not go_to_best(pool, window, shortlist):
            progress.round_steps = 0
        elif fits(window):
            progress.round_steps = rounds.steps
            return RECORD
    return SLICE_OVER
