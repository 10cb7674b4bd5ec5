"""The `exact` move: a cursor that descends an order and jumps over what LP bounds rule out."""

from typing import NamedTuple

import numpy as np

from core.kernels.exact.branching import (
    NO_PLACE,
    any_free_place,
    fix_by_cost,
    fix_by_penalty,
    fix_by_repair,
    rate_fractional_items,
)
from core.kernels.exact.certificate import INFEASIBLE, certify_frame, round_relaxation
from core.kernels.exact.completion import Completion
from core.kernels.exact.flips import FOUND, UNSUITED, is_small, try_all_flips
from core.kernels.exact.margin import doubt
from core.kernels.exact.reaches import Flips
from core.kernels.exact.roulette import Roulette, weight_after_draw
from core.kernels.exact.simplex import CUT, PIVOTED, SLIGHT_DOUBT, SOLVED, leaving_row, pivot
from core.kernels.exact.tableau import (
    Tableau,
    copy_frame,
    fix_item,
    has_room,
    mark_free,
    next_start,
    place_of,
    rebuild,
    value_in_relaxation,
)
from core.kernels.jit import inlined, kernel, subroutine
from core.kernels.layout import FREE, Layout
from core.kernels.path import EXHAUSTED, RECORD, RELAXED, SLICE_OVER, Constraints, Path, is_reviewed

BRANCHED = 3  # An outcome of a step, distinct from PIVOTED, SOLVED, CUT and FOUND.
# Other orders' reviewed boxes come in runs, so after a miss some steps go by unchecked.
UNCHECKED_STEPS = 24
# A margin within this share of the gap costs fewer steps than certificates would cost time.
SLIGHT_SHARE = 0.02
# A frame is made again when small pivots have spoilt it: past these, and a hundredfold.
HARMLESS_NOISE, HARMLESS_ERROR = 1e-8, 1e-5
LOST = -1  # in place of a frame that has to be made from the data again

CURSOR = np.dtype(
    [
        ("depth", np.int64),
        ("top", np.int64),  # the frame of the box at the end of the path
        ("bound", np.float64),  # of that box
        ("share", np.float64),
        ("saved_from", np.int64),  # levels above this one have lost their frames
        ("pivots", np.int64),  # since the last step
        ("noise_limit", np.float64),  # 0 until a rebuilt frame has been solved
        ("error_limit", np.float64),
        ("unchecked", np.int64),  # steps until the direct constraints are looked at again
        ("estimate", np.float64),  # a probe's work, each part of it times its box's share
        ("steps", np.int64),  # of the last call
        ("work", np.int64),  # of the last call, roughly in nanoseconds
    ]
)


class Descent(NamedTuple):
    cursor: np.ndarray  # CURSOR[1]
    path: Path
    frames: np.ndarray  # int64[items], each level's frame as it was before branching
    places: np.ndarray  # int64[items], where the level's item is in that frame
    fixed: np.ndarray  # int8[items], the assignment that the path starts from
    head: np.ndarray  # int64[], the items that the order prescribes; the rest are chosen
    preferred: np.ndarray  # int8[items]
    higher: np.ndarray  # int64[items], the next higher bit of the same integer, or -1
    point: np.ndarray  # int8[items], a new record
    roulette: Roulette
    flips: Flips
    completion: Completion  # whose point is `point`


@inlined
def spend(descent: Descent, work: int) -> None:
    cursor = descent.cursor[0]
    cursor.work += work
    cursor.estimate += work * cursor.share


@subroutine
def restart_frames(program: Layout, tableau: Tableau, descent: Descent) -> None:
    cursor, path = descent.cursor[0], descent.path
    for item in range(program.items):
        tableau.assignment[item] = descent.fixed[item]
    for level in range(cursor.depth):
        tableau.assignment[path.items[level]] = path.values[level]
    rebuild(program, tableau)
    cursor.top, cursor.saved_from, cursor.noise_limit = 0, cursor.depth, 0.0
    spend(descent, 4 * program.items * program.stride)


@inlined
def backtrack(program: Layout, tableau: Tableau, descent: Descent, cutoff: float) -> bool:
    """Move to the next branch below the cursor; false when the interval has none left."""
    cursor, path = descent.cursor[0], descent.path
    level = cursor.depth - 1
    while level >= 0 and not (path.pending[level] and path.bounds[level] >= cutoff):
        level -= 1
    cursor.depth = level + 1
    if level < 0:
        return False
    path.pending[level] = False
    path.values[level] ^= 1
    cursor.bound, cursor.share = path.bounds[level], path.shares[level]
    if level < cursor.saved_from:
        cursor.top = LOST
    else:
        cursor.top = descent.frames[level]
        fix_item(tableau, program.stride, cursor.top, descent.places[level], path.values[level])
    return True


@inlined
def branch(
    program: Layout, tableau: Tableau, descent: Descent, place: int, value: int, other_bound: float
) -> None:
    """Add a level to the path, keeping a copy of the frame for the other value."""
    cursor, path = descent.cursor[0], descent.path
    level, top = cursor.depth, cursor.top
    start = tableau.frames[top].start
    label = tableau.basic[top, place] if place >= 0 else tableau.labels[start + ~place]
    path.items[level], path.values[level], path.pending[level] = label >> 1, value, True
    path.bounds[level] = other_bound
    descent.frames[level], descent.places[level] = top, place
    cursor.depth = level + 1
    if has_room(tableau, top):
        cursor.top, start = top + 1, next_start(tableau, top)
    else:
        cursor.top, start, cursor.saved_from = 0, 0, cursor.depth
    copy_frame(tableau, program.stride, top, cursor.top, start)
    fix_item(tableau, program.stride, cursor.top, place, value)


@inlined
def divide_share(descent: Descent, gap: float, other_gap: float) -> None:
    """Split the box's share between the last level's branches, by a guess at their sizes."""
    cursor = descent.cursor[0]
    if descent.roulette.wheel[0].samples:  # A probe's shares are weights, which both inherit.
        descent.path.shares[cursor.depth - 1] = cursor.share
        return
    ratio = (max(other_gap, 0.0) + 1e-9) / (max(gap, 0.0) + 1e-9)
    ratio *= ratio
    ratio *= ratio
    kept = cursor.share / (1.0 + ratio)
    descent.path.shares[cursor.depth - 1] = cursor.share - kept
    # The floor keeps deep paths out of slow subnormal arithmetic.
    cursor.share = max(kept, 1e-200)


@subroutine
def next_prescribed_item(tableau: Tableau, descent: Descent) -> int:
    """Fixed items join the path too, so that it stays a true prefix of the order."""
    cursor, path = descent.cursor[0], descent.path
    while cursor.depth < len(descent.head):
        level, item = cursor.depth, descent.head[cursor.depth]
        if tableau.assignment[item] == FREE:
            return item
        path.items[level], path.values[level] = item, tableau.assignment[item]
        path.pending[level] = False
        cursor.depth += 1
    return -1


@subroutine
def highest_free_bit(tableau: Tableau, descent: Descent, item: int) -> int:
    """Branching on it halves the integer's range; a lower bit would leave the LP where it is."""
    higher = descent.higher[item]
    while higher >= 0:
        if tableau.assignment[higher] == FREE:
            item = higher
        higher = descent.higher[higher]
    return item


@inlined
def is_passed_over(
    program: Layout, tableau: Tableau, descent: Descent, constraints: Constraints, gap: float
) -> bool:
    """Whether another order has reviewed the box, or a probe leaves it out of its sample."""
    cursor, count_row = descent.cursor[0], program.rows - 1
    cursor.unchecked -= 1
    if len(constraints.counts) and cursor.unchecked < 0:
        mark_free(program, tableau, cursor.top)
        fewest, most = program.row_lower[count_row], program.row_upper[count_row]
        if is_reviewed(constraints, tableau.assignment, fewest, most):
            return True
        cursor.unchecked = UNCHECKED_STEPS
    if descent.roulette.wheel[0].samples:
        cursor.share = weight_after_draw(descent.roulette, cursor.depth, gap, cursor.share)
        return cursor.share == 0.0
    return False


@inlined
def narrow(program: Layout, tableau: Tableau, descent: Descent, gap: float, cutoff: int) -> int:
    """Do without a branch where a trusted, fractional frame allows it; else it stays SOLVED."""
    top, completion = descent.cursor[0].top, descent.completion
    fixed = fix_by_penalty(program, tableau, top, gap)
    if fixed:
        return CUT if fixed < 0 else BRANCHED
    fix_by_repair(program, tableau, top, gap)
    if not is_small(program, tableau, top, gap, descent.flips):
        return SOLVED
    outcome = try_all_flips(program, tableau, top, gap, cutoff, descent.flips, completion)
    spend(descent, completion.search[0].work)
    if outcome == UNSUITED:
        return SOLVED
    return FOUND if outcome == FOUND else CUT


@inlined
def overruling_branch(
    program: Layout, tableau: Tableau, descent: Descent, place: int
) -> tuple[int, int]:
    """The place and value that the order, or a higher bit, puts before `place`; or NO_PLACE."""
    top = descent.cursor[0].top
    if descent.cursor[0].depth < len(descent.head):
        mark_free(program, tableau, top)
        item = next_prescribed_item(tableau, descent)
        if item >= 0:
            return place_of(tableau, program.rows, top, item), descent.preferred[item]
    if place >= 0 and descent.higher[tableau.basic[top, place] >> 1] >= 0:
        mark_free(program, tableau, top)
        item = highest_free_bit(tableau, descent, tableau.basic[top, place] >> 1)
        if item != tableau.basic[top, place] >> 1:
            place = place_of(tableau, program.rows, top, item)
            return place, value_in_relaxation(tableau, top, place)
    return NO_PLACE, 0


@inlined
def expand(
    program: Layout, tableau: Tableau, descent: Descent, bound: float, cutoff: int, trusted: bool
) -> int:
    """Take one step from a solved frame whose `bound` leaves room for `cutoff`."""
    cursor = descent.cursor[0]
    top, gap = cursor.top, bound - cutoff
    fix_by_cost(program, tableau, top, gap)
    place = rate_fractional_items(program, tableau, top, gap)
    value, penalty, other_penalty, misled = 1, 0.0, 0.0, False
    if place >= 0:
        outcome = narrow(program, tableau, descent, gap, cutoff) if trusted else SOLVED
        if outcome != SOLVED:
            return outcome
        down, up = tableau.by_row[0, place], tableau.by_row[1, place]
        value = (up < down) ^ (tableau.basic[top, place] & 1)
        penalty, other_penalty = min(down, up), max(down, up)
    else:
        score = round_relaxation(program, tableau, top, descent.point)
        if score >= cutoff:
            return FOUND
        place, misled = any_free_place(program, tableau, top), score == INFEASIBLE
        if place == NO_PLACE:
            return CUT
    first_place, first_value = overruling_branch(program, tableau, descent, place)
    if first_place != NO_PLACE:
        place, value, penalty, other_penalty = first_place, first_value, 0.0, 0.0
    other_bound = min(cursor.bound, bound - other_penalty if trusted else bound)
    branch(program, tableau, descent, place, value, other_bound)
    divide_share(descent, gap - penalty, gap - other_penalty)
    frame = tableau.frames[top]
    if misled or frame.noise > cursor.noise_limit or frame.error > cursor.error_limit:
        cursor.top = LOST
    return BRANCHED


@kernel
def descend(
    program: Layout,
    tableau: Tableau,
    descent: Descent,
    constraints: Constraints,
    shared_cutoff: np.ndarray,
    max_work: int,
    max_steps: int,
) -> int:
    """Review the interval for a slice, looking for points worth `shared_cutoff[0]` or more.

    With `max_steps` 0 it only solves the relaxation of the box at the cursor.
    """
    cursor, stride = descent.cursor[0], program.stride
    cursor.steps, cursor.work = 0, 0
    while cursor.work < max_work:
        if cursor.top == LOST:
            restart_frames(program, tableau, descent)
            continue
        top, cutoff = cursor.top, shared_cutoff[0]
        frame = tableau.frames[top]
        cells = frame.columns * (stride + 12)
        # A cell costs up to eight times as much once the frame outgrows the caches.
        pass_work = cells * min(1 + (cells >> 18), 8) >> 3
        spend(descent, 80 + pass_work)
        row = leaving_row(tableau, stride, top)
        outcome = SOLVED
        # Branching on an unfinished relaxation is sound, and it ends any cycle of pivots.
        if row >= 0 and cursor.pivots < 50 + 30 * program.rows + frame.columns:
            cursor.pivots += 1
            outcome = pivot(program, tableau, top, row, cutoff)
            if outcome == PIVOTED:
                continue
        cursor.pivots = 0
        if outcome == SOLVED:
            if cursor.noise_limit == 0.0:
                cursor.noise_limit = max(HARMLESS_NOISE, 100 * frame.noise)
                cursor.error_limit = max(HARMLESS_ERROR, 100 * frame.error)
            margin = doubt(frame)
            # The first LP's bound is shown and kept, so it is worth being tight.
            gap = abs(frame.bound - cutoff) if max_steps else 0.0
            trusted = margin < SLIGHT_DOUBT + SLIGHT_SHARE * gap
            bound = frame.bound + margin if trusted else certify_frame(program, tableau, top)
            cursor.bound = min(cursor.bound, bound)
            if bound < cutoff:
                outcome = CUT
            elif max_steps == 0:
                return RELAXED
            elif is_passed_over(program, tableau, descent, constraints, bound - cutoff):
                outcome = CUT
            if outcome == SOLVED:
                spend(descent, 2 * pass_work)
                outcome = expand(program, tableau, descent, bound, cutoff, trusted)
        if outcome == FOUND:
            return RECORD
        cursor.steps += 1
        if outcome == CUT and not backtrack(program, tableau, descent, cutoff):
            return EXHAUSTED
        if cursor.steps >= max_steps:
            break
    return SLICE_OVER
