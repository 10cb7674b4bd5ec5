"""`highs`: HiGHS's branch and cut as a worker of the run, and when `auto` gives it one."""

import time
from functools import partial

import numpy as np

from core.base.slices import PATIENCE, Slice
from core.search.digits import UNDECIDED, IntervalDigits, digits_of_box
from core.search.highs_link import HighsError
from core.strategies.base import Move, MoveContext, Strategy, needs

# Beside our own proof it joins after the first time, or the second if ours seems about to end.
JOINS_AT, JOINS_AT_LATEST, ABOUT_TO_END = 1.0, 4.0, 2.0
# After its trial, a HiGHS whose bound is not the better one has only one turn in so many.
TURNS_IF_BEHIND, TURN_SECONDS = 4, 1.0


def has_turn(context: MoveContext) -> bool:
    """Whether this worker of `auto` is to run HiGHS now."""
    search = context.search
    if context.number > 1 or not search.may_ask_highs or search.highs_verdict:
        return False
    if search.plan.highs != "joins":
        return search.plan.highs == "proves"
    seconds = search.clock.seconds - search.began
    if seconds < JOINS_AT_LATEST and not search.highs.has_begun:
        forecast = seconds >= JOINS_AT and search.sweeps.forecast(context.threads)
        return forecast is None or bool(forecast and forecast.seconds > ABOUT_TO_END)
    is_behind = seconds > search.plan.team.highs_trial and search.open_bound() <= search.highs_bound
    turns = (TURNS_IF_BEHIND if is_behind else 1) * (2 if context.threads == 1 else 1)
    return int(seconds / TURN_SECONDS) % turns == turns - 1


def take_turn(context: MoveContext) -> Slice:
    search = context.search
    heard = search.highs.advance(context.max_steps)
    done = context.report("highs", context.order, heard.done, heard.point, partial(_whole, context))
    try:
        search.highs.conclude(heard)
    except HighsError as error:
        if search.plan.highs == "proves":
            raise
        search.give_up_highs(str(error))
    return done


def rest(context: MoveContext) -> Move:
    """For a worker that has nothing to do."""
    while True:
        time.sleep(4 * PATIENCE)
        context.part, context.shown = None, ("idle", context.order, None)
        yield Slice(0, 0)


def move(context: MoveContext) -> Move:
    while context.number == 1 and not context.search.highs_verdict:
        yield take_turn(context)
    yield from rest(context)


def _whole(context: MoveContext) -> IntervalDigits:
    """HiGHS does not say where it is, so its interval is that of all points."""
    form = context.search.form
    items = np.flatnonzero(~form.problem.continuous[form.owner])
    ones = np.ones(len(items), np.int8)
    return digits_of_box(items, ones, UNDECIDED * ones, 0, None)


HIGHS = Strategy(
    "highs",
    "HiGHS alone, with its points and its proof checked. It follows no order.",
    move,
    needs("plain rows"),
    needs_root=False,
)
