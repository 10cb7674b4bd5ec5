"""The deterministic move for a problem with functions: a walk that judges each box on its way."""

from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from core.kernels.jit import inlined, kernel
from core.kernels.layout import FREE, Charges
from core.kernels.path import EXHAUSTED, RECORD, SLICE_OVER, Constraints, is_reviewed
from core.kernels.plain.jumps import Walk, give_back, take

# Compiled code and Python may round differently. Python decides whatever comes this close.
# The share covers our own few operations on a score, of 2**-53 each. For a user's function no
# margin can be derived: its two values are taken to agree that well, and its promises to hold.
CLOSE_SHARE, CLOSE_EXCESS = 1e-12, 1e-9
EXACT_BELOW = 2.0**53
NOBODY = -1

JUDGE = np.dtype(
    [
        ("offset", np.float64),  # score == offset + unit * profit + term
        ("unit", np.float64),
        ("record_profit", np.int64),
        ("record_term", np.float64),
        ("bound", np.float64),  # on the score in the box at the cursor
        ("has_candidate", np.bool_),
        ("culprit", np.int64),  # the address of the function that raised, or NOBODY
    ],
    align=True,
)


class Functions(NamedTuple):
    """Function 0 is the objective and the others are constraints. An address of 0 means none."""

    evaluate: np.ndarray  # int64[functions], addresses
    bound: np.ndarray  # int64[functions], addresses
    is_monotone: np.ndarray  # bool[functions]
    best_is_high: np.ndarray  # bool[functions, n], the corner where a monotone one is best
    sense: float  # 1 to maximise the objective, -1 to minimise it


class Variables(NamedTuple):
    """As in `BinaryForm`."""

    owner: np.ndarray  # int64[items]
    starts: np.ndarray  # int64[n + 1], each variable's first item
    amounts: np.ndarray  # float64[items]
    item_values: np.ndarray  # float64[items]
    base: np.ndarray  # float64[n]
    top: np.ndarray  # float64[n]


class Box(NamedTuple):
    """The values that the path leaves each variable. `Walk.point` holds the path by item."""

    judge: np.ndarray  # JUDGE[1]
    low: np.ndarray  # float64[n]
    high: np.ndarray  # float64[n]
    arguments: np.ndarray  # float64[2 * n + 1]: copies that a function may spoil, and its result
    candidate: np.ndarray  # int8[items]


@intrinsic
def call_address(typing: Any, address: Any, arguments: Any, count: Any) -> Any:
    """Calls a `compiled.SIGNATURE`. By address, so that the kernel stays cached."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = context.make_array(signature.args[1])(context, builder, values[1]).data
        kind = ir.FunctionType(ir.IntType(64), [data.type, ir.IntType(64)])
        return builder.call(builder.inttoptr(values[0], kind.as_pointer()), [data, values[2]])

    return types.int64(types.int64, arguments, types.int64), generate


@inlined
def call(address: int, box: Box) -> float:
    judge = box.judge[0]
    if judge.culprit != NOBODY:
        return np.nan  # The arguments stay as they were, for the message.
    if call_address(address, box.arguments, len(box.low)):  # type: ignore[call-arg]
        judge.culprit = address
        return np.nan
    return box.arguments[-1]


@inlined
def at_best_corner(functions: Functions, number: int, box: Box) -> float:
    for variable in range(len(box.low)):
        is_high = functions.best_is_high[number, variable]
        box.arguments[variable] = box.high[variable] if is_high else box.low[variable]
    return call(functions.evaluate[number], box)


@inlined
def promised_most(functions: Functions, number: int, sense: float, box: Box) -> float:
    """The most that `sense` times a function can be in the box. A NaN promises nothing."""
    most, count = np.inf, len(box.low)
    if functions.bound[number]:
        for variable in range(count):
            box.arguments[variable] = box.low[variable]
            box.arguments[count + variable] = box.high[variable]
        value = sense * call(functions.bound[number], box)
        most = value if value < most else most
    if functions.is_monotone[number]:
        value = sense * at_best_corner(functions, number, box)
        most = value if value < most else most
    return most


@inlined
def best_term(functions: Functions, box: Box, is_point: bool) -> float:
    if not functions.evaluate[0]:
        return 0.0
    if not is_point:
        return promised_most(functions, 0, functions.sense, box)
    term = functions.sense * at_best_corner(functions, 0, box)
    return term if np.isfinite(term) else -np.inf


@inlined
def may_be_feasible(functions: Functions, box: Box, is_point: bool) -> bool:
    for number in range(1, len(functions.evaluate)):
        if is_point:
            least = at_best_corner(functions, number, box)
        else:
            least = -promised_most(functions, number, -1.0, box)
        if not least <= CLOSE_EXCESS:
            return False
    return True


@inlined
def doubt(unit: float, first: float, second: float, size: float) -> float:
    """How far rounding may move a sum of this size: not at all if its parts are whole."""
    are_whole = unit == np.floor(unit) and first == np.floor(first) and second == np.floor(second)
    return 0.0 if are_whole and size < EXACT_BELOW else CLOSE_SHARE * size


@inlined
def may_beat_record(box: Box, profit: int, term: float) -> bool:
    judge = box.judge[0]
    if not (np.isfinite(term) and np.isfinite(judge.record_term)):
        return term > judge.record_term
    if term == judge.record_term:
        return profit > judge.record_profit
    lead = judge.unit * (profit - judge.record_profit)
    size = abs(lead) + abs(term) + abs(judge.record_term)
    return lead + (term - judge.record_term) > -doubt(judge.unit, term, judge.record_term, size)


@inlined
def score_bound(box: Box, profit: int, term: float) -> float:
    judge = box.judge[0]
    linear = judge.unit * profit
    size = abs(judge.offset) + abs(linear) + abs(term)
    score = judge.offset + linear + term + doubt(judge.unit, term, judge.offset, size)
    return min(judge.bound, score)


@inlined
def assign(variables: Variables, walk: Walk, box: Box, item: int, value: int) -> None:
    """Set an item to 0, 1 or FREE, and work out its variable's range again."""
    walk.point[item] = value
    variable = variables.owner[item]
    low = high = variables.base[variable]
    for other in range(variables.starts[variable], variables.starts[variable + 1]):
        state, listed = walk.point[other], variables.item_values[other]
        if np.isnan(listed):
            low += variables.amounts[other] * (state == 1)
            high += variables.amounts[other] * (state != 0)
        elif state == 1:
            low = high = listed
            break
        elif state == FREE:
            high = max(high, listed)
    box.low[variable], box.high[variable] = low, min(high, variables.top[variable])


@inlined
def propose(walk: Walk, box: Box) -> None:
    box.judge[0].has_candidate = True
    for item in range(len(walk.point)):
        box.candidate[item] = walk.point[item]


@inlined
def fits_rows(walk: Walk) -> bool:
    least = 0
    for slack in walk.slack:
        least = min(least, slack)
    return least >= 0


@inlined
def descend(charges: Charges, variables: Variables, walk: Walk, box: Box, term: float) -> None:
    """Into the preferred half of the box. Both halves inherit its bound `term`."""
    walker, path = walk.walker[0], walk.path
    level = walker.depth
    item, value = path.items[level], walk.preferred[level]
    path.values[level], path.pending[level] = value, True
    path.bounds[level] = score_bound(box, walker.ceiling - charges.loss[item, 1 - value], term)
    take(charges, walk.slack, 2 * item + value)
    assign(variables, walk, box, item, value)
    walker.depth, walker.ceiling = level + 1, walker.ceiling - charges.loss[item, value]
    box.judge[0].bound = score_bound(box, walker.ceiling, term)


@inlined
def next_box(charges: Charges, variables: Variables, walk: Walk, box: Box) -> bool:
    """On to the largest box below the cursor. False if the interval has none."""
    walker, path = walk.walker[0], walk.path
    for level in range(walker.depth - 1, -1, -1):
        item, value = path.items[level], path.values[level]
        give_back(charges, walk.slack, 2 * item + value)
        walker.ceiling += charges.loss[item, value]
        if path.pending[level]:
            path.values[level], path.pending[level] = 1 - value, False
            take(charges, walk.slack, 2 * item + 1 - value)
            assign(variables, walk, box, item, 1 - value)
            walker.depth, walker.ceiling = level + 1, walker.ceiling - charges.loss[item, 1 - value]
            walker.shallowest = min(walker.shallowest, level)
            box.judge[0].bound = path.bounds[level]
            return True
        assign(variables, walk, box, item, FREE)
    return False


@kernel
def walk_boxes(
    charges: Charges,
    variables: Variables,
    functions: Functions,
    walk: Walk,
    box: Box,
    constraints: Constraints,
    max_boxes: int,
    max_steps: int,
) -> int:
    """Review the interval until a point may beat the record, and leave the cursor past that point.

    Adds to the walker's steps, and counts each box as one unit of its work.
    """
    walker, judge, size = walk.walker[0], box.judge[0], len(walk.point)
    while walker.work < max_boxes and walker.steps < max_steps:
        walker.work += 1
        is_point, term = walker.depth == size, -np.inf
        is_open = fits_rows(walk)
        if is_open and len(constraints.counts):
            is_open = not is_reviewed(constraints, walk.point, 0, size)
        if is_open and may_be_feasible(functions, box, is_point):
            term = best_term(functions, box, is_point)
        if judge.culprit != NOBODY:
            break
        is_open = may_beat_record(box, walker.ceiling, term)
        if is_open and not is_point:
            descend(charges, variables, walk, box, term)
            continue
        if is_open:
            propose(walk, box)
        walker.steps += 1
        if not next_box(charges, variables, walk, box):
            return EXHAUSTED
        if is_open:
            return RECORD
    return SLICE_OVER
