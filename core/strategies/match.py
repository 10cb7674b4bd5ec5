"""`match`: joins lists of likely flips, so as to try the product of their lengths in points."""

import math
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from core.strategies.base import Move, MoveContext, Strategy, needs
from core.strategies.guides import (
    Oddsmaker,
    digits_of_window,
    held,
    in_order,
    open_hyperplanes,
    pick_hyperplane,
)
from core.strategies.hunting import Round

if TYPE_CHECKING:
    from core.kernels.odds import Odds


@dataclass(frozen=True)
class MatchSettings:
    """A round fills four lists with sets of flips, and joins them."""

    odds_bits: int = 46  # of entropy
    uncooled: float = 1.05  # With this many times those bits, cooling has failed.
    least_blur: float = 0.1  # of the gains, against the odds' temperature
    shortest_list: int = 30
    first_list: int = 1000
    longest_list: int = 8000
    useful_spread: tuple[float, float] = (0.5, 1.1)  # lognormal, as some records are unlikely
    least_length_share: float = 0.5  # A list has from this much of its length to all of it.
    round_share: float = 1 / 15  # of the work so far, so a long run reaches less likely points
    pair_work: int = 8
    idle_work: int = 1_000_000  # of a round with nothing to match


SETTINGS = MatchSettings()


def move(context: MoveContext) -> Move:
    oddsmaker = Oddsmaker(context, "match", SETTINGS.odds_bits)
    while True:
        choices = yield from oddsmaker.odds_on((yield from open_hyperplanes(context)))
        if choices:
            yield from _round(context, in_order(context, pick_hyperplane(context, choices)))
        else:
            yield Round(context, "match").report(1, SETTINGS.idle_work)


def _round(context: MoveContext, odds: "Odds") -> Move:
    from core.kernels.matching.driver import Matcher

    search, turn, aim = context.search, Round(context, "match"), context.search.cutoff
    gains, length = held(context, _blurred(context, odds)), _list_length(context, odds)
    if not np.isfinite(gains).any():
        yield turn.report(1, SETTINGS.idle_work)
        return
    matcher = Matcher(search.data, gains, odds.values, odds.slacks, aim, length, context.rng)
    turn.digits = partial(digits_of_window, odds, matcher.centre, matcher.items, matcher.centre)
    yield turn.report(0, matcher.work)
    # The lists are matched for points just above `aim`, so a much higher cutoff ends the round.
    yield from turn.run(matcher, is_stale=lambda: search.cutoff > aim + odds.slacks[-1])


def _blurred(context: MoveContext, odds: "Odds") -> np.ndarray:
    """Where no cooling tells the items apart, each round starts from another random point."""
    blur = 1.0 if odds.bits > SETTINGS.uncooled * SETTINGS.odds_bits else SETTINGS.least_blur
    return odds.gains + context.rng.logistic(0, blur * odds.dual.temperature, len(odds.gains))


def _list_length(context: MoveContext, odds: "Odds") -> int:
    """Four lists need hold no more than the points that are likely before any cooling."""
    rng, shortest = context.rng, SETTINGS.shortest_list
    affordable = math.sqrt(context.search.work["match"] * SETTINGS.round_share / SETTINGS.pair_work)
    useful = max(2 ** min((odds.bits / odds.dual.temperature**0.5 - 2) / 4, 20), shortest)
    useful *= rng.lognormal(*SETTINGS.useful_spread)
    length = min(max(affordable, SETTINGS.first_list), useful, SETTINGS.longest_list)
    return max(int(length * rng.uniform(SETTINGS.least_length_share, 1)), shortest)


MATCH = Strategy(
    "match",
    "Joins lists of likely flips until their weights cancel. Finds records; proves nothing.",
    move,
    needs("linear", "counting", "cells", "few rows"),
    drivers=lambda form: ("matching.driver",),
)
