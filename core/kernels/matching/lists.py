"""The four lists that `match` joins: the cheapest sets of flips among a quarter of the items each.

All that is known of a set is the sum of its flips' entries, so one addition extends it.
"""

from typing import NamedTuple

import numpy as np

from core.kernels.jit import inlined, kernel
from core.kernels.simd import LANES, load, read, store

QUARTERS, MOST_FLIPS = 4, 62
# The lanes of an entry. The last two are its places along the two directions that make its cell.
COST, MEMBERS, KEY, FIRST_TEST, SECOND_TEST, COUNT, ALONG = range(7)
CELL_WIDTH_BITS = 20
COUNT_BITS = 2
COSTS = 1024  # No set costs more.


class Lists(NamedTuple):
    """`keys`, `tests` and `sets` are in the order of the cells."""

    flips: np.ndarray  # int64[QUARTERS, flips, LANES], entries
    entries: np.ndarray  # int64[QUARTERS, length, LANES]; the first, the empty set's, is given
    cells: np.ndarray  # int64[QUARTERS, length], of the entries
    starts: np.ndarray  # int64[QUARTERS, cells + 2]
    keys: np.ndarray  # int64[QUARTERS, length + LANES]
    tests: np.ndarray  # int64[QUARTERS, length + LANES]
    sets: np.ndarray  # int64[QUARTERS, length + LANES], indices of entries, over all quarters
    by_cost: np.ndarray  # float64[COSTS], scratch
    first_bits: int  # of a cell, that the first direction gives
    cell_count: int


@inlined
def dearest_cost(lists: Lists, quarter: int) -> int:
    """The least cost at which the sets fill a list."""
    by_cost = lists.by_cost
    for cost in range(COSTS):
        by_cost[cost] = cost == 0
    for flip in range(lists.flips.shape[1]):
        added = lists.flips[quarter, flip, COST]
        for cost in range(COSTS - 1, added - 1, -1):
            by_cost[cost] += read(by_cost, cost - added)
    cost, sets = 0, by_cost[0]
    while cost + 1 < COSTS and sets < lists.entries.shape[1]:
        cost += 1
        sets += by_cost[cost]
    return cost


@inlined
def list_sets(lists: Lists, quarter: int) -> int:
    """Returns how many there are."""
    dearest = dearest_cost(lists, quarter)
    flips, length = lists.flips.shape[1], lists.cells.shape[1]
    first, count = quarter * length * LANES, 1
    for flip in range(flips):
        entry = load(lists.flips, (quarter * flips + flip) * LANES)
        affordable = dearest - lists.flips[quarter, flip, COST]
        for at in range(first, first + count * LANES, LANES):
            if read(lists.entries, at + COST) <= affordable and count < length:
                store(lists.entries, first + count * LANES, load(lists.entries, at) + entry)
                count += 1
    return count


@inlined
def cell_of(lists: Lists, entry: int) -> int:
    """Cells add up as the sets do, but for rounding."""
    first = read(lists.entries, entry * LANES + ALONG) >> CELL_WIDTH_BITS
    second = read(lists.entries, entry * LANES + ALONG + 1) >> CELL_WIDTH_BITS
    along = first + (second << lists.first_bits)
    return (along << COUNT_BITS) + read(lists.entries, entry * LANES + COUNT) & lists.cell_count - 1


@kernel
def fill_lists(lists: Lists) -> None:
    length = lists.cells.shape[1]
    for quarter in range(QUARTERS):
        count, starts = list_sets(lists, quarter), lists.starts[quarter]
        for index in range(count):
            lists.cells[quarter, index] = cell = cell_of(lists, quarter * length + index)
            starts[cell + 2] += 1
        for cell in range(lists.cell_count):
            starts[cell + 2] += starts[cell + 1]
        for index in range(count):
            at = starts[lists.cells[quarter, index] + 1]
            starts[lists.cells[quarter, index] + 1] += 1
            lists.keys[quarter, at] = lists.entries[quarter, index, KEY]
            lists.tests[quarter, at] = lists.entries[quarter, index, FIRST_TEST]
            lists.sets[quarter, at] = quarter * length + index
