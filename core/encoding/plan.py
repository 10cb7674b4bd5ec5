"""How a problem is searched. Its shape is judged here, once, and the rest reads the plan."""

from dataclasses import dataclass, field, replace
from typing import Literal, get_args
from weakref import WeakKeyDictionary

import numpy as np

from core.base.sizes import MAX_CELLS
from core.encoding.form import BinaryForm
from core.encoding.mixed import MixedForm

# With more rows than the first and less fill than the second, a tableau would be mostly zeros.
FEW_ROWS, LEAST_FILL = 12, 0.2
# Above so many cells a relaxation takes too long to solve one for every hyperplane, or for any.
LARGE, HUGE = 200_000, 1_000_000
HYPERPLANES_EACH_SIDE = 6
MOST_SMOOTHED_ROWS, MOST_MATCHED_ROWS = 300, 60
LEAST_ITEMS_TO_MATCH = 150  # With fewer, a proof ends before long lists would pay.
# A presolve is one slice, and a longer one would hold up commands.
MOST_PRESOLVED_ROWS, MOST_PRESOLVED_ENTRIES = 30_000, 500_000
SHORT_TRIAL = 3.0

Need = Literal[
    "linear",
    "cells",
    "knapsack",
    "counting",
    "few rows",
    "one row",
    "functions",
    "windows",
    "plain rows",
]
Shares = dict[str, float]  # of the hunt, by strategy


@dataclass(frozen=True)
class Team:
    """The strategies that `auto` runs, and how they share the time."""

    hunts: Shares
    later_hunts: Shares = field(default_factory=dict)  # take over once a proof has not been quick
    prover: str = "exact"
    shortcut: str | None = None  # to a proof; it has most of the time until its move ends
    # The prover's share however far off a proof is, and however near one seems.
    least_share: float = 0.12
    most_share: float = 0.98
    # A better record shortens a proof, so the hunt may cost this much of what the proof has left.
    hunt_budget: float = 0.04
    highs_trial: float = 20.0  # seconds for which HiGHS, where it joins, has its full share

    @property
    def names(self) -> list[str]:
        return [*filter(None, [self.shortcut]), self.prover, *(self.hunts | self.later_hunts)]


@dataclass(frozen=True)
class Plan:
    team: Team
    lacks: dict[Need, str]  # what a strategy may need and the problem has not, with the reason
    root_lp: Literal["tableau", "smoothing", "pricing", "highs"]
    reviewer: Literal["tableau", "compact"]  # of `exact`
    walker: Literal["plain", "functions"]  # of `deterministic`
    hyperplanes: int  # with an LP of their own, on each side of the root's count of items
    propagates_windows: bool  # That takes a kernel, and prices from HiGHS.
    presolves: bool
    opens_with_prices: bool  # from the smoothed LP, which needs no kernel
    highs: Literal["never", "joins", "proves"]  # under `auto`


_plans: WeakKeyDictionary[BinaryForm, Plan] = WeakKeyDictionary()


def plan_for(form: BinaryForm) -> Plan:
    if form not in _plans:
        _plans[form] = _for_highs(form) if isinstance(form, MixedForm) else _judge(form)
    return _plans[form]


def _for_highs(form: MixedForm) -> Plan:
    reason = "it needs bounded whole numbers"
    lacks: dict[Need, str] = {need: reason for need in get_args(Need) if need != "plain rows"}
    has_integers = not form.problem.continuous.all()
    lacks["windows"] = "it needs integer variables"
    if has_integers:
        del lacks["windows"]
    team = Team({"window": 1.0} if has_integers else {}, prover="highs")
    return Plan(team, lacks, "highs", "tableau", "plain", 0, False, False, False, highs="proves")


def _judge(form: BinaryForm) -> Plan:
    rows, entries, cells = len(form.rows), len(form.rows.values), len(form.rows) * form.size
    is_linear = not form.problem.has_functions
    is_knapsack, has_one_row = is_linear and form.is_knapsack, _has_one_row(form)
    is_sparse = rows > FEW_ROWS and entries < LEAST_FILL * cells
    # Whether it is like a knapsack in that the number of chosen items is worth fixing.
    counting_helps = is_linear and np.diff(form.owner).all() and not (form.impossible or is_sparse)
    tests: dict[Need, tuple[object, str]] = {
        "linear": (is_linear, "it needs a linear problem, without functions"),
        "windows": (is_linear, "it needs a linear problem, without functions"),
        "plain rows": (form.problem.is_linear, "it takes no functions, sets of values or tables"),
        "functions": (not is_linear and form.size, "it is for problems with functions"),
        "cells": (
            cells <= MAX_CELLS,
            f"it keeps a cell for each row and item, and there are over {MAX_CELLS:,}",
        ),
        "knapsack": (
            is_knapsack,
            "it needs a knapsack: profits to maximise, weights of 0 or more and only upper limits",
        ),
        "counting": (
            counting_helps or is_knapsack,
            "it needs a knapsack, or 0-1 variables and few sparse rows",
        ),
        "few rows": (0 < rows <= MOST_MATCHED_ROWS, f"it needs 1 to {MOST_MATCHED_ROWS} rows"),
        "one row": (form.size and has_one_row, "it needs a single row"),
    }
    if not is_linear:
        team = Team({"climb": 1.0} if form.size else {}, prover="deterministic", least_share=0.3)
    elif form.size and has_one_row:
        # Where `exact` has hyperplanes, it and `dynamic` find the records sooner than a hunt.
        team = Team({} if counting_helps else {"window": 1.0}, shortcut="dynamic", least_share=0.3)
    else:
        team = _dense_team(form) if counting_helps else _sparse_team(form)
    can_smooth = is_knapsack and 0 < rows <= MOST_SMOOTHED_ROWS and bool(form.profits.any())
    # With so many items for each row, the simplex method takes thousands of passes over them.
    is_wide = can_smooth and rows > 10 and form.size >= max(4000, 30 * rows)
    each_side = HYPERPLANES_EACH_SIDE if cells <= LARGE else int(cells <= HUGE)
    is_our_field = counting_helps and (is_knapsack or 2 * entries >= cells)
    is_small = rows <= MOST_PRESOLVED_ROWS and entries <= MOST_PRESOLVED_ENTRIES
    return Plan(
        team,
        lacks={need: reason for need, (is_met, reason) in tests.items() if not is_met},
        root_lp="pricing" if is_sparse else "smoothing" if is_wide else "tableau",
        reviewer="compact" if is_sparse else "tableau",
        walker="plain" if is_linear else "functions",
        hyperplanes=each_side if counting_helps else 0,
        propagates_windows=not (is_knapsack and counting_helps),
        presolves=is_small and not has_one_row,
        opens_with_prices=0 < rows <= MOST_SMOOTHED_ROWS and cells <= MAX_CELLS,
        highs="joins" if form.problem.is_linear and not is_our_field else "never",
    )


def _dense_team(form: BinaryForm) -> Team:
    rows = max(len(form.rows), 1)
    # An exact window is as wide as few rows let it be; with many rows swaps get further.
    hunts = _joined({"swap": 1.0}, "window", min(5 / rows - 0.25, 0.85))
    hunts = _joined(hunts, "tabu", 0.1 * (not form.is_knapsack))
    # The fewer the rows, the less slack a record leaves them, and the less a swap can aim at it.
    may_match = form.size >= LEAST_ITEMS_TO_MATCH and len(form.rows)
    return Team(hunts, _joined(hunts, "match", min((22 - rows) / 20, 0.6) if may_match else 0))


def _sparse_team(form: BinaryForm) -> Team:
    """Groups and integers' ranges mostly drop out of a window's tableau; overlapping rows stay."""
    rows, window = form.rows, 0.85 if 2 * form.is_bit.sum() > form.size else 0.55
    if rows.lengths[rows.magnitudes() == 1].sum() > 2 * form.size:
        window = 0.2
    # Hunts in boxes find their last records late, and without hyperplanes a forecast is less sure.
    hunts = {"tabu": 1 - window, "window": window}
    team = Team(hunts, least_share=0.15, most_share=0.85, hunt_budget=0.5)
    # Beside a few dense rows and simple sparse ones, HiGHS wins by its first cuts or not at all.
    weighted = rows.lengths[rows.magnitudes() > 1]
    is_near_knapsack = 0 < len(weighted) <= MOST_MATCHED_ROWS and 2 * weighted.min() >= form.size
    return replace(team, highs_trial=SHORT_TRIAL) if is_near_knapsack else team


def _joined(hunts: Shares, hunt: str, share: float) -> Shares:
    if share <= 0:
        return hunts
    return {other: each * (1 - share) for other, each in hunts.items()} | {hunt: share}


def _has_one_row(form: BinaryForm) -> bool:
    """Beside it there may be groups and the ranges of integers, which share no item."""
    rows = form.rows
    if len(rows.values) > 2 * form.size:
        return False
    owners = form.owner[rows.columns]
    is_own = rows.reduce(np.minimum, owners) == rows.reduce(np.maximum, owners)
    is_simple = is_own | ((rows.magnitudes() == 1) & (form.row_upper == 1))
    uses = np.bincount(rows.take_rows(is_simple).columns)
    return bool((~is_simple).sum() <= 1 and uses.max(initial=0) <= 1)
