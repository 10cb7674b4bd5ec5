"""The paper's deterministic move: alternate a jump that beats the record with one that fits."""

from typing import NamedTuple

import numpy as np

from core.kernels.jit import inlined, kernel, subroutine
from core.kernels.layout import FREE, Charges
from core.kernels.path import EXHAUSTED, RECORD, SLICE_OVER, Constraints, Path, is_reviewed
from core.kernels.simd import LANES, bits, load, read, store

WALKER = np.dtype(
    [
        ("depth", np.int64),
        ("ceiling", np.int64),  # the value of the path plus all remaining profits
        ("shallowest", np.int64),  # the first level that the last call changed
        ("steps", np.int64),  # of the last call
        ("work", np.int64),  # of the last call, roughly in nanoseconds
    ]
)


class Walk(NamedTuple):
    """`path.items` holds the whole order."""

    walker: np.ndarray  # WALKER[1]
    path: Path
    preferred: np.ndarray  # int8[items], by level
    slack: np.ndarray  # int64[stride]
    point: np.ndarray  # int8[items], the path by item; filled for a record or a constraint


@inlined
def fits(charges: Charges, slack: np.ndarray, choice: int) -> bool:
    """A choice is 2 * item + value."""
    for at in range(0, charges.stride, LANES):
        if bits(load(charges.use, choice * charges.stride + at) > load(slack, at)):
            return False
    return True


@inlined
def take(charges: Charges, slack: np.ndarray, choice: int) -> None:
    for at in range(0, charges.stride, LANES):
        store(slack, at, load(slack, at) - load(charges.use, choice * charges.stride + at))


@inlined
def give_back(charges: Charges, slack: np.ndarray, choice: int) -> None:
    for at in range(0, charges.stride, LANES):
        store(slack, at, load(slack, at) + load(charges.use, choice * charges.stride + at))


@inlined
def jump_to_feasible(charges: Charges, walk: Walk, cutoff: int) -> None:
    """The paper's y: the largest feasible point not above z.

    It stops where the record is out of reach, since the next z would discard the rest anyway.
    """
    walker, path = walk.walker[0], walk.path
    depth, ceiling = walker.depth, walker.ceiling
    while depth < len(path.items) and ceiling >= cutoff:
        choice = 2 * read(path.items, depth) + read(walk.preferred, depth)
        takes_preferred = ceiling - read(charges.loss, choice) >= cutoff
        takes_preferred = takes_preferred and fits(charges, walk.slack, choice)
        if takes_preferred:
            take(charges, walk.slack, choice)
        else:
            choice ^= 1
            if not read(charges.is_free, choice):
                if not fits(charges, walk.slack, choice):
                    break
                take(charges, walk.slack, choice)
        ceiling -= read(charges.loss, choice)
        path.values[depth], path.pending[depth] = choice & 1, takes_preferred
        depth += 1
    walker.work += (depth - walker.depth + 2) * (4 + charges.stride // 4)
    walker.depth, walker.ceiling = depth, ceiling


@inlined
def jump_to_better(charges: Charges, walk: Walk, cutoff: int) -> bool:
    """The paper's z: the largest point below y that beats the record. False if there is none."""
    walker, path = walk.walker[0], walk.path
    ceiling = walker.ceiling
    for level in range(walker.depth - 1, -1, -1):
        choice = 2 * read(path.items, level) + read(path.values, level)
        if not read(charges.is_free, choice):
            give_back(charges, walk.slack, choice)
        ceiling += read(charges.loss, choice)
        lowered = ceiling - read(charges.loss, choice ^ 1)
        if path.pending[level] and lowered >= cutoff:
            take(charges, walk.slack, choice ^ 1)
            path.values[level], path.pending[level] = ~choice & 1, False
            walker.depth, walker.ceiling = level + 1, lowered
            walker.shallowest = min(walker.shallowest, level)
            return True
    walker.depth, walker.ceiling = 0, ceiling
    return False


@subroutine
def write_point(walk: Walk) -> None:
    for level in range(len(walk.point)):
        is_decided = level < walk.walker[0].depth
        walk.point[walk.path.items[level]] = walk.path.values[level] if is_decided else FREE


@inlined
def is_record(walk: Walk, cutoff: int) -> bool:
    if walk.walker[0].depth < len(walk.point) or walk.walker[0].ceiling < cutoff:
        return False
    for slack in walk.slack:
        if slack < 0:
            return False
    write_point(walk)
    return True


@inlined
def others_reviewed(constraints: Constraints, walk: Walk) -> bool:
    if len(constraints.counts) == 0:
        return False
    write_point(walk)
    depth, chosen = walk.walker[0].depth, 0
    for level in range(depth):
        chosen += walk.path.values[level]
    walk.walker[0].work += len(walk.point)
    return is_reviewed(constraints, walk.point, chosen, chosen + len(walk.point) - depth)


@kernel
def walk_down(
    charges: Charges,
    walk: Walk,
    constraints: Constraints,
    shared_cutoff: np.ndarray,
    max_work: int,
    max_steps: int,
) -> int:
    """Review the interval for a slice, looking for points worth `shared_cutoff[0]` or more."""
    walker = walk.walker[0]
    walker.steps, walker.work, walker.shallowest = 0, 0, len(walk.point)
    while walker.work < max_work and walker.steps < max_steps:
        cutoff = shared_cutoff[0]
        if not others_reviewed(constraints, walk):
            jump_to_feasible(charges, walk, cutoff)
            if is_record(walk, cutoff):
                return RECORD
        walker.steps += 1
        if not jump_to_better(charges, walk, cutoff):
            return EXHAUSTED
    return SLICE_OVER
