"""Late-acceptance hill climbing on the variables' values: it needs nothing but evaluations."""

from typing import NamedTuple

import numpy as np

from core.kernels.functions.boxes import (
    CLOSE_EXCESS,
    NOBODY,
    Box,
    Functions,
    Variables,
    assign,
    at_best_corner,
    best_term,
    may_beat_record,
    propose,
)
from core.kernels.jit import inlined, kernel, subroutine
from core.kernels.layout import Charges
from core.kernels.path import EXHAUSTED, RECORD, SLICE_OVER
from core.kernels.plain.jumps import Walk, give_back, take

MOST_CHANGES = 3  # of variables, in one step

CLIMBER = np.dtype(
    [
        ("noise", np.uint64),
        ("kicks", np.int64),  # steps to take whatever they lead to
        ("memory", np.int64),  # how many steps back a point is compared
        ("idle", np.int64),  # steps since the last improvement
        ("patience", np.int64),
        ("turn", np.int64),
        ("fault", np.float64),  # how far the point is from feasible
        ("score", np.float64),
    ]
)


class Climb(NamedTuple):
    """A variable's rank counts its values from the least, which has rank 0."""

    climber: np.ndarray  # CLIMBER[1]
    movable: np.ndarray  # int64[], the variables with more than one value
    ranks: np.ndarray  # int64[n]
    top_ranks: np.ndarray  # int64[n]
    row_scales: np.ndarray  # float64[stride]
    past: np.ndarray  # float64[longest memory, 2], faults and scores
    undo: np.ndarray  # int64[MOST_CHANGES, 2], variables and their ranks before the step


@inlined
def draw(climb: Climb, limit: int) -> int:
    """A whole number below `limit`, by xorshift."""
    noise = climb.climber[0].noise
    noise ^= noise << np.uint64(13)
    noise ^= noise >> np.uint64(7)
    noise ^= noise << np.uint64(17)
    climb.climber[0].noise = noise
    return int(np.int64(noise >> np.uint64(1))) % limit


@inlined
def other_rank(climb: Climb, variable: int) -> int:
    """A neighbouring value half of the time, else one at a distance of any magnitude."""
    count, distance = climb.top_ranks[variable] + 1, 1
    if count == 2:
        return 1 - climb.ranks[variable]
    if draw(climb, 2):
        distance += draw(climb, max(1, (count - 1) >> draw(climb, int(np.log2(count)))))
    return (climb.ranks[variable] + (distance if draw(climb, 2) else -distance)) % count


@subroutine
def set_rank(
    charges: Charges, variables: Variables, walk: Walk, box: Box, variable: int, rank: int
) -> None:
    end = variables.starts[variable + 1]
    for item in range(variables.starts[variable], end):
        is_bit = np.isnan(variables.item_values[item])
        value = int(rank & int(variables.amounts[item]) != 0 if is_bit else rank == end - item)
        if value != walk.point[item]:
            give_back(charges, walk.slack, 2 * item + 1 - value)
            take(charges, walk.slack, 2 * item + value)
            walk.walker[0].ceiling += charges.loss[item, 1 - value] - charges.loss[item, value]
            assign(variables, walk, box, item, value)


@inlined
def fault_of(functions: Functions, walk: Walk, box: Box, climb: Climb) -> float:
    fault = 0.0
    for row in range(len(walk.slack)):
        fault += max(0, -walk.slack[row]) * climb.row_scales[row]
    for number in range(1, len(functions.evaluate)):
        excess = at_best_corner(functions, number, box)
        if not excess <= CLOSE_EXCESS:
            fault += np.inf if np.isnan(excess) else np.log1p(excess)
    return fault


@inlined
def is_no_worse(fault: float, score: float, other_fault: float, other_score: float) -> bool:
    return fault < other_fault or (fault == other_fault and score >= other_score)


@kernel
def climb_on(
    charges: Charges,
    variables: Variables,
    functions: Functions,
    walk: Walk,
    box: Box,
    climb: Climb,
    max_steps: int,
) -> int:
    """Change a few variables, and keep the change if it is no worse than now or a while ago."""
    walker, climber, judge = walk.walker[0], climb.climber[0], box.judge[0]
    while walker.steps < max_steps and judge.culprit == NOBODY:
        if climber.idle >= climber.patience:
            return EXHAUSTED
        walker.steps, walker.work = walker.steps + 1, walker.work + 1
        climber.idle += 1
        changes = 1 + draw(climb, MOST_CHANGES)
        for change in range(changes):
            variable = climb.movable[draw(climb, len(climb.movable))]
            climb.undo[change, 0], climb.undo[change, 1] = variable, climb.ranks[variable]
            climb.ranks[variable] = other_rank(climb, variable)
            set_rank(charges, variables, walk, box, variable, climb.ranks[variable])

        # The objective is only asked about feasible points: elsewhere it may not be defined.
        fault = fault_of(functions, walk, box, climb)
        term = best_term(functions, box, True) if fault == 0 else -np.inf
        score = judge.unit * walker.ceiling + term
        is_gain = not is_no_worse(climber.fault, climber.score, fault, score)
        climber.turn = (climber.turn + 1) % climber.memory
        past = climb.past[climber.turn]
        is_kept = is_no_worse(fault, score, climber.fault, climber.score)
        if is_kept or climber.kicks > 0 or is_no_worse(fault, score, past[0], past[1]):
            climber.fault, climber.score = fault, score
        else:
            for change in range(changes - 1, -1, -1):
                variable, rank = climb.undo[change, 0], climb.undo[change, 1]
                climb.ranks[variable] = rank
                set_rank(charges, variables, walk, box, variable, rank)
        past[0], past[1] = climber.fault, climber.score
        climber.kicks -= 1
        if climber.kicks == 0:  # The climb starts here, with no other past.
            for turn in range(climber.memory):
                climb.past[turn, 0], climb.past[turn, 1] = climber.fault, climber.score
        if is_gain:
            climber.idle = 0
            if may_beat_record(box, walker.ceiling, term):
                propose(walk, box)
                return RECORD
    return SLICE_OVER
