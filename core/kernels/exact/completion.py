"""Tries both values of the few items that a set of flips leaves undecided.

The objective and the rows' sides are first tested on 16-bit copies that are rounded in a point's
favour, for 32 subsets at once. What passes is checked in whole numbers.
"""

import math
from typing import NamedTuple

import numpy as np

from core.kernels.exact.certificate import weigh_rounding
from core.kernels.exact.tableau import Tableau
from core.kernels.jit import inlined, subroutine
from core.kernels.layout import Layout
from core.kernels.simd import LANES, SHORT_LANES, bits, highest_bit, load, read, splat, store, where

MOST_SIDES, MOST_CANDIDATES = SHORT_LANES, 128
LANE_BITS = 5
# All changes together move a side's room by this much, so that no sum reaches NEGATIVE by mistake.
SPAN, NEGATIVE = 16_000, 1 << 15

SEARCH = np.dtype(
    [
        ("candidates", np.int64),
        ("sides", np.int64),
        ("score", np.int64),  # of `point`
        ("sure", np.int64),
        ("undecided", np.int64),
        ("work", np.int64),
    ]
)


class Completion(NamedTuple):
    """The candidates are the items that may change from `point`, the rounded LP point."""

    search: np.ndarray  # SEARCH[1]
    point: np.ndarray  # int8[items]
    items: np.ndarray  # int64[MOST_CANDIDATES]
    sure: np.ndarray  # int64[MOST_CANDIDATES + 1], the candidates that change
    undecided: np.ndarray  # int64[MOST_CANDIDATES], those that may
    # uint16[MOST_CANDIDATES + 2, MOST_SIDES]: what each adds to the sides' room; then the room at
    # `point`, and the room at the subset that is being tried.
    gains: np.ndarray
    lane_numbers: np.ndarray  # uint16[SHORT_LANES]: 0, 1, 2 and so on
    lane_gains: np.ndarray  # uint16[MOST_SIDES, SHORT_LANES], of each subset of the first undecided


AT_POINT, AT_SUBSET = MOST_CANDIDATES * MOST_SIDES, (MOST_CANDIDATES + 1) * MOST_SIDES


@inlined
def change_of(completion: Completion, amounts: np.ndarray, stride: int, at: int, item: int) -> int:
    return read(amounts, item * stride + at) * (1 - 2 * read(completion.point, item))


@inlined
def add_side(
    completion: Completion, amounts: np.ndarray, stride: int, at: int, sign: int, room: int
) -> None:
    """Unless no changes can use up its room. A change gains `sign` times its amount."""
    search, span, most_lost = completion.search[0], 1.0, 0
    for candidate in range(search.candidates):
        gain = sign * change_of(completion, amounts, stride, at, read(completion.items, candidate))
        span, most_lost = span + abs(gain), most_lost + max(-gain, 0)
    if room >= most_lost or search.sides == MOST_SIDES:
        return
    scale, side = SPAN / span, search.sides
    for candidate in range(search.candidates):
        gain = sign * change_of(completion, amounts, stride, at, read(completion.items, candidate))
        completion.gains[candidate, side] = math.ceil(gain * scale) & 0xFFFF
    completion.gains[MOST_CANDIDATES, side] = math.ceil(max(room * scale, -SPAN)) + 1 & 0xFFFF
    search.sides = side + 1


@subroutine
def list_sides(
    program: Layout, tableau: Tableau, top: int, completion: Completion, cutoff: int
) -> None:
    search, stride = completion.search[0], program.stride
    search.sides = 0
    search.score = weigh_rounding(program, tableau, top, completion.point)
    add_side(completion, program.profits, 1, 0, 1, search.score - cutoff)
    for row in range(program.rows - 1, -1, -1):
        activity = tableau.activity[row]
        for sign in (-1, 1):
            side = program.row_lower[row] if sign > 0 else program.row_upper[row]
            add_side(completion, program.weights, stride, row, sign, sign * (activity - side))
    search.work += program.items * stride // 16 + 3 * program.rows * search.candidates


@subroutine
def take_if_record(
    program: Layout, tableau: Tableau, completion: Completion, subset: int, cutoff: int
) -> bool:
    """The exact check of the sure changes with a subset of the undecided ones."""
    search, point = completion.search[0], completion.point
    changes, score = search.sure, search.score
    for member in range(search.undecided):
        completion.sure[changes] = completion.undecided[member]
        changes += subset >> member & 1
    for change in range(changes):
        item = completion.items[completion.sure[change]]
        score += change_of(completion, program.profits, 1, 0, item)
    broken = score < cutoff
    for at in range(0, program.stride, LANES):
        activity = load(tableau.activity, at)
        for change in range(changes):
            item = completion.items[completion.sure[change]]
            weights = load(program.weights, item * program.stride + at)
            activity = activity + weights * (1 - 2 * point[item])
        broken |= bits(activity > load(program.row_upper, at)) != 0
        broken |= bits(activity < load(program.row_lower, at)) != 0
    search.work += 60 + changes * program.stride // 8
    for change in range(0 if broken else changes):
        point[completion.items[completion.sure[change]]] ^= 1
    return not broken


@inlined
def add_up_lanes(completion: Completion, members: int) -> None:
    numbers = load(completion.lane_numbers, 0)
    for side in range(completion.search[0].sides):
        gains = splat(np.uint16(0))
        for member in range(members):
            gain = read(completion.gains, read(completion.undecided, member) * MOST_SIDES + side)
            gains = where((numbers & (1 << member)) > 0, gains + gain, gains)
        store(completion.lane_gains, side * SHORT_LANES, gains)


@inlined
def complete(program: Layout, tableau: Tableau, completion: Completion, cutoff: int) -> bool:
    """Whether `point` is now a record. The subsets beyond the lanes go by in Gray code."""
    search, room = completion.search[0], load(completion.gains, AT_POINT)
    for change in range(search.sure):
        room = room + load(completion.gains, read(completion.sure, change) * MOST_SIDES)
    in_lanes, sides = min(search.undecided, LANE_BITS), search.sides
    add_up_lanes(completion, in_lanes)
    turns, subset = 1 << search.undecided - in_lanes, 0
    search.work += 80 + turns * (2 + sides // 4)
    for turn in range(turns):
        if turn:
            member = LANE_BITS + highest_bit(turn & -turn)
            gains = load(completion.gains, read(completion.undecided, member) * MOST_SIDES)
            subset ^= 1 << member
            room = room + gains if subset >> member & 1 else room - gains
        store(completion.gains, AT_SUBSET, room)
        signs = splat(np.uint16(0))
        for side in range(sides):
            rooms = load(completion.lane_gains, side * SHORT_LANES)
            signs = signs | (rooms + read(completion.gains, AT_SUBSET + side))
        likely = bits(signs < NEGATIVE) & (1 << (1 << in_lanes)) - 1
        while likely:
            lane = highest_bit(likely)
            likely ^= 1 << lane
            if take_if_record(program, tableau, completion, subset | lane, cutoff):
                return True
    return False
