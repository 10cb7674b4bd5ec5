"""The `match` move: find one set of flips in each of four lists such that together they fit.

After Schroeppel and Shamir (1981), with near matches in place of equal sums. A step takes one
cell. It puts the pairs from the first two lists that lie in it into buckets, and looks up the pairs
from the other two that would complete them. So 2n pairs stand for n * n points.
"""

from typing import NamedTuple

import numpy as np

from core.kernels.jit import inlined, kernel, subroutine
from core.kernels.matching.lists import MEMBERS, MOST_FLIPS, QUARTERS, SECOND_TEST, Lists
from core.kernels.simd import LANES, bits, highest_bit, load, read, store

SLOTS = 32  # of a bucket
BATCH = 512  # pairs
SET_BITS = 32
PAIR_WORK, TEST_WORK, CHECK_WORK = 4, 20, 80


class Joins(NamedTuple):
    shifts: np.ndarray  # int64[key fields]; a bucket is the union of `key >> shift & mask`
    masks: np.ndarray  # int64[key fields]
    test_masks: np.ndarray  # int64[2], the bits of each test that a fitting point leaves 0
    filled: np.ndarray  # uint8[buckets]
    # What earlier cells have left here is harmless: it fails the tests as any other pair does.
    slot_tests: np.ndarray  # int64[buckets * SLOTS]
    slot_pairs: np.ndarray  # int64[buckets * SLOTS], two sets each
    batch: np.ndarray  # int64[4, 2 * BATCH]: keys, tests, pairs and buckets
    changes: np.ndarray  # int64[QUARTERS * MOST_FLIPS, padded rows], of the rows' use by each flip
    room: np.ndarray  # int64[padded rows], without flips; the first row is the cutoff's
    best: np.ndarray  # int64[QUARTERS], the sets of the best point that fits; -1 if none does


@inlined
def fill_batch(lists: Lists, joins: Joins, quarter: int, cell: int, own: int, at: int) -> tuple:
    """Pairs in `cell` from the set `at`, whose cell is `own`, on. Gives both anew, and how many."""
    batch, stride, count = joins.batch, joins.batch.shape[1], 0
    here, starts = quarter * lists.keys.shape[1], quarter * lists.starts.shape[1]
    there, other_starts = here + lists.keys.shape[1], starts + lists.starts.shape[1]
    while count < BATCH and own < lists.cell_count:
        if at == read(lists.starts, starts + own + 1):
            own += 1
            continue
        other = other_starts + (cell - own & lists.cell_count - 1)
        first = there + read(lists.starts, other)
        end = min(there + read(lists.starts, other + 1), first + BATCH - LANES)
        key, test = read(lists.keys, here + at), read(lists.tests, here + at)
        pair = read(lists.sets, here + at) << SET_BITS
        for lane in range(first, end, LANES):
            store(batch, count + lane - first, load(lists.keys, lane) + key)
            store(batch, stride + count + lane - first, load(lists.tests, lane) + test)
            store(batch, 2 * stride + count + lane - first, load(lists.sets, lane) + pair)
        count, at = count + end - first, at + 1
    for index in range(count):
        batch[3, index] = 0
    for field in range(len(joins.shifts)):
        shift, mask = joins.shifts[field], joins.masks[field]
        for index in range(count):
            batch[3, index] |= batch[0, index] >> shift & mask
    return own, at, count


@inlined
def put_in_buckets(joins: Joins, count: int) -> None:
    for index in range(count):
        bucket = np.uint64(joins.batch[3, index])
        slot = np.uint64(bucket * SLOTS + (joins.filled[bucket] & SLOTS - 1))
        joins.filled[bucket] += 1
        joins.slot_tests[slot] = joins.batch[1, index]
        joins.slot_pairs[slot] = joins.batch[2, index]


@subroutine
def keep_if_best(lists: Lists, joins: Joins, sets: tuple) -> None:
    """The exact check. A point that fits raises the cutoff past itself."""
    padded, excess = len(joins.room), 0
    for at in range(0, padded, LANES):
        room = load(joins.room, at)
        for quarter in range(QUARTERS):
            members = read(lists.entries, sets[quarter] * LANES + MEMBERS)
            while members:
                flip = highest_bit(members)
                members ^= 1 << flip
                change = (quarter * MOST_FLIPS + flip) * padded
                room = room - load(joins.changes, change + at)
                excess -= 0 if at else read(joins.changes, change)
        if bits(room < 0):
            return
    joins.room[0] = -excess - 1
    for quarter in range(QUARTERS):
        joins.best[quarter] = sets[quarter]


@inlined
def look_up(lists: Lists, joins: Joins, count: int) -> int:
    """Returns the work on the points that passed the first test."""
    mask, work, low = joins.test_masks[0], 0, (1 << SET_BITS) - 1
    for index in range(count):
        first, test, passed = joins.batch[3, index] * SLOTS, joins.batch[1, index], 0
        for at in range(0, SLOTS, LANES):
            passed |= bits((load(joins.slot_tests, first + at) + test & mask) == 0) << at
        while passed:
            slot = highest_bit(passed)
            passed ^= 1 << slot
            one, other = read(joins.slot_pairs, first + slot), joins.batch[2, index]
            sets, second_test = (one >> SET_BITS, one & low, other >> SET_BITS, other & low), 0
            for each in sets:
                second_test += read(lists.entries, each * LANES + SECOND_TEST)
            work += TEST_WORK
            if not second_test & joins.test_masks[1]:
                keep_if_best(lists, joins, sets)
                work += CHECK_WORK
    return work


@kernel
def join_cell(lists: Lists, joins: Joins, cell: int, most_work: int) -> int:
    """Returns its work. A crowded cell is left once that passes `most_work`."""
    work = 0
    for quarter in range(0, QUARTERS, 2):
        own = at = 0
        while own < lists.cell_count and work < most_work * (quarter + 2) // QUARTERS:
            own, at, count = fill_batch(lists, joins, quarter, -cell if quarter else cell, own, at)
            work += PAIR_WORK * count
            if quarter:
                work += look_up(lists, joins, count)
            else:
                put_in_buckets(joins, count)
    return work
