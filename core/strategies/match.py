"""`match`: joins lists of likely flips, so as to try the product of their lengths in points."""

import math
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from core.base.slices import Slice
from core.strategies.base import Move, MoveContext, Strategy, needs
from core.strategies.guides import (
    Oddsmaker,
    digits_of_window,
    held,
    in_order,
    open_hyperplanes,
    pick_hyperplane,
)

if TYPE_CHECKING:
    from core.kernels.odds import Odds

ODDS_BITS = 46
SHORTEST_LIST, FIRST_LIST, LONGEST_LIST = 30, 1000, 8000
ROUND_SHARE = 1 / 15  # of the work so far, so that a long run reaches ever less likely points
WORK_PER_PAIR = 8
LEAST_BLUR = 0.1
IDLE_WORK = 1_000_000


def move(context: MoveContext) -> Move:
    from core.kernels.matching.driver import Matcher

    search, oddsmaker = context.search, Oddsmaker(context, "match", ODDS_BITS)
    while True:
        hyperplanes = yield from open_hyperplanes(context)
        choices, order = (yield from oddsmaker.odds_on(hyperplanes)), context.order
        if not choices:
            yield context.report("match", order, Slice(1, IDLE_WORK))
            continue
        odds, aim = in_order(context, pick_hyperplane(context, choices, choices)), search.cutoff
        gains, length = held(context, _blurred(context, odds)), _list_length(context, odds)
        if not np.isfinite(gains).any():
            yield context.report("match", order, Slice(1, IDLE_WORK))
            continue
        matcher = Matcher(search.data, gains, odds.values, odds.slacks, aim, length, context.rng)
        digits = partial(digits_of_window, odds, matcher.centre, matcher.items, matcher.centre)
        yield context.report("match", order, Slice(0, matcher.work), None, digits)
        # The lists are matched for points just above `aim`, so a much higher cutoff ends the round.
        highest = aim + odds.slacks[-1]
        while not matcher.exhausted and context.order == order and search.cutoff <= highest:
            point = matcher.advance(search.shared_cutoff, context.max_work, context.max_steps)
            yield context.report("match", order, Slice(matcher.steps, matcher.work), point, digits)


def _blurred(context: MoveContext, odds: "Odds") -> np.ndarray:
    """Where no cooling tells the items apart, each round starts from another random point."""
    blur = 1.0 if odds.bits > 1.05 * ODDS_BITS else LEAST_BLUR
    return odds.gains + context.rng.logistic(0, blur * odds.dual.temperature, len(odds.gains))


def _list_length(context: MoveContext, odds: "Odds") -> int:
    """Four lists need hold no more than the points that are likely before any cooling."""
    affordable = math.sqrt(context.search.work["match"] * ROUND_SHARE / WORK_PER_PAIR)
    useful = max(2 ** min((odds.bits / odds.dual.temperature**0.5 - 2) / 4, 20), SHORTEST_LIST)
    useful *= context.rng.lognormal(0.5, 1.1)  # Some records are far from likely.
    length = min(max(affordable, FIRST_LIST), useful, LONGEST_LIST)
    return max(int(length * context.rng.uniform(0.5, 1)), SHORTEST_LIST)


MATCH = Strategy(
    "match",
    "Joins lists of likely flips until their weights cancel. Finds records; reviews nothing.",
    move,
    needs("linear", "counting", "cells", "few rows"),
    drivers=lambda form: ("matching.driver",),
)
