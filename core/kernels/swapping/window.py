"""The items that `swap` is moving, laid out so that all their pairs can be scanned at once.

The scan runs on 16-bit copies of the rows, scaled so that an item's weights cannot add up to an
overflow. They only guide the move: slacks are kept exactly beside them.
"""

from typing import NamedTuple

import numpy as np

from core.kernels.jit import inlined
from core.kernels.simd import (
    LANES,
    SHORT_LANES,
    as_shorts,
    capped_sum,
    excess,
    load,
    minimum,
    read,
    splat,
    store,
    where,
)

SHORT_MAX = 65535  # as a strain: this swap is ruled out
PAIR_LANES = 16
# A pair is a short in both halves of 32 bits, because only those broadcast straight from memory.
AS_PAIR = 0x10001
GROUP = 4  # chosen items scanned together, so that each load of weights is used four times

POINT = np.dtype(
    [
        ("hash", np.int64),
        ("forgone", np.int64),  # the merit of the window's unchosen items
        ("violation", np.int64),  # of all rows, by their scales
        ("beyond_reach", np.int64),  # the strain that no swap can mend
        ("tight", np.int64),  # how many rows a swap can strain
    ]
)


class ItemPool(NamedTuple):
    """The items that may change, called members. `taken` of them are chosen at any time.

    A point's strain is how far it cuts into the rows' margins, plus the merit that it forgoes.
    """

    weights: np.ndarray  # int64[members, padded rows]; the last row has the negated profits
    capacities: np.ndarray  # int64[padded rows], beside the other items, for a cutoff of 0
    short_weights: np.ndarray  # uint16[members, padded rows], less each row's least weight
    short_range: np.ndarray  # int64[padded rows], the largest of those
    short_margins: np.ndarray  # int64[padded rows]
    row_scale: np.ndarray  # float64[padded rows]
    merits: np.ndarray  # int64[members], from 0 to `most_merit`
    keys: np.ndarray  # int64[members], random, for hashing points
    rows: int
    taken: int
    most_merit: int


class Window(NamedTuple):
    """Places and lanes are the chosen and the unchosen items, padded to whole vectors."""

    point: np.ndarray  # POINT[1]
    members: np.ndarray  # uint16[2, lanes]: by place, and by lane
    chosen_weights: np.ndarray  # pairs[rows, lanes]
    unchosen_weights: np.ndarray  # uint16[blocks of lanes, rows, SHORT_LANES]
    place_strains: np.ndarray  # pairs[lanes], of dropping that merit; SHORT_MAX for the padding
    lane_strains: np.ndarray  # uint16[lanes], of not gaining the most merit; the same
    slack: np.ndarray  # int64[padded rows]
    surplus: np.ndarray  # pairs[padded rows], the slack beyond the margin
    deficit: np.ndarray  # pairs[padded rows], short of the margin, as far as a swap can mend it
    tight_rows: np.ndarray  # int64[padded rows]
    room: np.ndarray  # pairs[tight rows, lanes], without that item
    overload: np.ndarray  # pairs[lanes], the strain that remains without that item
    best_strains: np.ndarray  # uint16[lanes], after the best swap that takes that item
    best_places: np.ndarray  # uint16[lanes], of that swap
    chosen: int
    unchosen: int


@inlined
def place_chosen(pool: ItemPool, window: Window, place: int, member: int) -> None:
    window.members[0, place] = member
    window.place_strains[place] = read(pool.merits, member) * AS_PAIR
    for row in range(pool.rows):
        weight = read(pool.short_weights, member * len(window.slack) + row)
        window.chosen_weights[row, np.uint64(place)] = weight * AS_PAIR


@inlined
def place_unchosen(pool: ItemPool, window: Window, lane: int, member: int) -> None:
    window.members[1, lane] = member
    window.lane_strains[lane] = pool.most_merit - read(pool.merits, member)
    block, offset = divmod(np.uint64(lane), np.uint64(SHORT_LANES))
    for row in range(pool.rows):
        weight = read(pool.short_weights, member * len(window.slack) + row)
        window.unchosen_weights[block, row, offset] = weight


@inlined
def charge(pool: ItemPool, window: Window, member: int, is_taken: bool) -> None:
    """Enter in the slacks and the hash that the member is now taken, or now left out."""
    window.point[0].hash ^= read(pool.keys, member)
    padded = len(window.slack)
    for at in range(0, padded, LANES):
        slack, weights = load(window.slack, at), load(pool.weights, member * padded + at)
        store(window.slack, at, slack - weights if is_taken else slack + weights)


@inlined
def measure_rows(pool: ItemPool, window: Window) -> None:
    point, violation, beyond_reach, tight = window.point[0], 0, 0, 0
    for row in range(len(window.slack)):
        scaled = np.floor(read(window.slack, row) * read(pool.row_scale, row))
        slack = int(max(-1e12, min(SHORT_MAX, scaled)))
        spare = slack - read(pool.short_margins, row)
        deficit = min(max(-spare, 0), read(pool.short_range, row))
        window.surplus[row], window.deficit[row] = max(spare, 0) * AS_PAIR, deficit * AS_PAIR
        violation += max(-slack, 0)
        beyond_reach += max(-spare, 0) - deficit
    for row in range(pool.rows):
        # Few pairs differ by more than this, and skipping the row saves a share of the scan.
        window.tight_rows[np.uint64(tight)] = row
        tight += 4 * (read(window.surplus, row) & SHORT_MAX) < 3 * read(pool.short_range, row)
    point.violation, point.beyond_reach, point.tight = violation, beyond_reach, tight


@inlined
def measure_room(window: Window) -> None:
    lanes = len(window.overload)
    for at in range(0, window.chosen, PAIR_LANES):
        overload = as_shorts(load(window.place_strains, at))
        for tight in range(window.point[0].tight):
            row = read(window.tight_rows, tight)
            freed = as_shorts(load(window.chosen_weights, row * lanes + at))
            missing = as_shorts(splat(read(window.deficit, row)))
            spare = as_shorts(splat(read(window.surplus, row)))
            overload = capped_sum(overload, excess(missing, freed))
            store(window.room, tight * lanes + at, capped_sum(excess(freed, missing), spare))
        store(window.overload, at, overload)


@inlined
def scan_pairs(pool: ItemPool, window: Window) -> None:
    """For each unchosen item, the chosen one that it replaces with the least strain."""
    lanes, tight_rows = len(window.overload), window.point[0].tight
    for lane in range(0, lanes, SHORT_LANES):
        best, best_places = splat(np.uint16(SHORT_MAX)), splat(np.uint16(0))
        for place in range(0, window.chosen, GROUP):
            one = two = three = four = splat(np.uint16(0))
            for tight in range(tight_rows):
                at = lane * pool.rows + read(window.tight_rows, tight) * SHORT_LANES
                weights, at = load(window.unchosen_weights, at), tight * lanes + place
                one = one + excess(weights, as_shorts(splat(read(window.room, at))))
                two = two + excess(weights, as_shorts(splat(read(window.room, at + 1))))
                three = three + excess(weights, as_shorts(splat(read(window.room, at + 2))))
                four = four + excess(weights, as_shorts(splat(read(window.room, at + 3))))
            for offset, added in enumerate((one, two, three, four)):
                strains = capped_sum(as_shorts(splat(read(window.overload, place + offset))), added)
                best_places = where(strains < best, place + offset, best_places)
                best = minimum(best, strains)
        store(window.best_strains, lane, capped_sum(best, load(window.lane_strains, lane)))
        store(window.best_places, lane, best_places)
