"""The `swap` move: exchange two items of a window, staying above the record, until all rows fit.

After Vasquez and Hao (2001). The scan of all pairs runs on 16-bit copies of the data, scaled so
that an item's weights cannot add up to an overflow. They only guide the move: values and slacks
are kept exactly beside them.
"""

from typing import Any, NamedTuple

import numpy as np

from core.kernels.jit import inlined, kernel
from core.kernels.path import EXHAUSTED, RECORD, SLICE_OVER
from core.kernels.simd import (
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
from core.kernels.tableau import Program

SHORT_MAX = 65535
ROW_LANES = 16  # of int32
GROUP = 4  # chosen items scanned together, so that each load of weights is used four times

SWAPPER = np.dtype(
    [
        ("value", np.int64),
        ("hash", np.int64),
        ("chosen", np.int64),  # how many of the window's items are
        ("unchosen", np.int64),
        ("profit_scale", np.float64),
        ("violation", np.int64),  # of the best swap so far in a scan
        ("leaving", np.int64),
        ("entering", np.int64),
        ("steps", np.int64),  # of the last call
    ]
)


class Window(NamedTuple):
    """Arrays by member describe the window's items; those by place follow the current point."""

    swapper: np.ndarray  # SWAPPER[1]
    items: np.ndarray  # int64[members]
    profits: np.ndarray  # int64[members]
    keys: np.ndarray  # int64[members], random, for hashing points
    short_weights: np.ndarray  # int32[members, padded rows]
    row_scale: np.ndarray  # float64[rows]
    chosen: np.ndarray  # int64[places], members
    unchosen: np.ndarray  # int64[places], members
    unchosen_weights: np.ndarray  # uint16[blocks of places, rows, SHORT_LANES]
    unchosen_profits: np.ndarray  # uint16[places]; 0 only in padding
    slack: np.ndarray  # int64[rows]
    short_slack: np.ndarray  # int32[padded rows]
    room: np.ndarray  # int32[places, padded rows], a row's room without that item, in both halves
    overload: np.ndarray  # int64[places], the violation that remains without that item
    needed: np.ndarray  # uint16[places], the least profit that can replace it
    seen: np.ndarray  # uint16[2**k], fingerprints of visited points
    point: np.ndarray  # int8[items]


@inlined
def seat_unchosen(window: Window, place: int, member: int) -> None:
    block, lane = place // SHORT_LANES, place % SHORT_LANES
    window.unchosen[place] = member
    scaled_profit = window.profits[member] * window.swapper[0].profit_scale
    window.unchosen_profits[place] = 1 + int(scaled_profit)
    for row in range(len(window.slack)):
        window.unchosen_weights[block, row, lane] = window.short_weights[member, row]


@inlined
def measure_room(window: Window, least_value: int) -> None:
    swapper, padded = window.swapper[0], len(window.short_slack)
    for row in range(len(window.slack)):
        scaled = np.ceil(window.slack[row] * window.row_scale[row])
        window.short_slack[row] = max(-1e6, min(1e6, scaled))
    for place in range(swapper.chosen):
        member = read(window.chosen, place)
        overload = splat(np.int32(0))
        for at in range(0, padded, ROW_LANES):
            room = load(window.short_slack, at) + load(window.short_weights, member * padded + at)
            overload = overload - minimum(room, 0)
            store(window.room, place * padded + at, minimum(maximum(room, 0), SHORT_MAX) * 0x10001)
        window.overload[place] = total(overload)
        needed = (least_value - swapper.value + read(window.profits, member)) * swapper.profit_scale
        window.needed[place] = 1 + int(max(0.0, min(SHORT_MAX - 1.0, needed)))


@inlined
def fingerprint(point_hash: int) -> int:
    return point_hash >> 40 & SHORT_MAX | 1


@inlined
def consider(window: Window, place: int, first: int, violations: Any, least_value: int) -> None:
    """Keep the best unseen swap of the chosen item at `place` with one block of unchosen items."""
    swapper, overload = window.swapper[0], read(window.overload, place)
    to_beat = max(0, min(SHORT_MAX, swapper.violation - overload))
    profitable = load(window.unchosen_profits, first) >= read(window.needed, place)
    candidates = bits(profitable & (violations < to_beat))
    while candidates:
        lane = highest_bit(candidates)
        candidates ^= 1 << lane
        leaving, entering = read(window.chosen, place), read(window.unchosen, first + lane)
        violation = overload + lane_of(violations, lane)
        value = swapper.value - read(window.profits, leaving) + read(window.profits, entering)
        if violation < swapper.violation and value >= least_value:
            point_hash = swapper.hash ^ read(window.keys, leaving) ^ read(window.keys, entering)
            if read(window.seen, point_hash & len(window.seen) - 1) != fingerprint(point_hash):
                swapper.violation = violation
                swapper.leaving, swapper.entering = place, first + lane


@inlined
def find_best_swap(window: Window, least_value: int) -> bool:
    """The unseen swap with the least total violation among those worth `least_value`."""
    swapper, rows, padded = window.swapper[0], len(window.slack), len(window.short_slack)
    swapper.violation, swapper.leaving = 1 << 40, -1
    for place in range(0, swapper.chosen, GROUP):
        for first in range(0, swapper.unchosen, SHORT_LANES):
            one = two = three = four = splat(np.uint16(0))
            for row in range(rows):
                weights = load(window.unchosen_weights, first * rows + row * SHORT_LANES)
                at = place * padded + row
                one = one + excess(weights, as_shorts(splat(read(window.room, at))))
                two = two + excess(weights, as_shorts(splat(read(window.room, at + padded))))
                at += 2 * padded
                three = three + excess(weights, as_shorts(splat(read(window.room, at))))
                four = four + excess(weights, as_shorts(splat(read(window.room, at + padded))))
            consider(window, place, first, one, least_value)
            consider(window, place + 1, first, two, least_value)
            consider(window, place + 2, first, three, least_value)
            consider(window, place + 3, first, four, least_value)
    return swapper.leaving >= 0


@inlined
def make_swap(program: Program, window: Window) -> bool:
    """Returns whether every row fits afterwards."""
    swapper = window.swapper[0]
    leaving, entering = window.chosen[swapper.leaving], window.unchosen[swapper.entering]
    window.chosen[swapper.leaving] = entering
    seat_unchosen(window, swapper.entering, leaving)
    swapper.value += window.profits[entering] - window.profits[leaving]
    swapper.hash ^= window.keys[leaving] ^ window.keys[entering]
    window.seen[swapper.hash & len(window.seen) - 1] = fingerprint(swapper.hash)
    dropped, added = window.items[leaving], window.items[entering]
    window.point[dropped], window.point[added] = 0, 1
    signs = 0
    for row in range(len(window.slack)):
        window.slack[row] += program.weights[dropped, row] - program.weights[added, row]
        signs |= window.slack[row]
    return signs >= 0


@kernel
def swap_items(program: Program, window: Window, shared_target: np.ndarray, max_steps: int) -> int:
    """Swap until a point worth `shared_target[0]` fits, or no unseen swap is left."""
    swapper = window.swapper[0]
    swapper.steps = 0
    for place in range(swapper.unchosen):
        seat_unchosen(window, place, window.unchosen[place])
    while swapper.steps < max_steps:
        target = shared_target[0]
        # From below the record, climb.
        least_value = min(target, swapper.value + 1)
        measure_room(window, least_value)
        swapper.steps += 1
        if not find_best_swap(window, least_value):
            return EXHAUSTED
        if make_swap(program, window) and swapper.value >= target:
            return RECORD
    return SLICE_OVER
