"""The search without kernels: all of a tiny problem's, and any other's while they compile."""

import itertools
import time
from collections.abc import Callable, Generator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from core.base.errors import FunctionError
from core.base.slices import Slice
from core.kernels import compiling
from core.ordering.relaxation import Relaxation
from core.search.state import Search
from core.strategies.base import Move, MoveContext, Strategy
from core.strategies.highs import rest, take_turn
from core.strategies.opening.blocks import review_all
from core.strategies.opening.prices import rough_root, unpriced_root
from core.strategies.opening.repair import Repair
from core.strategies.swap import SWAP, hunt
from core.strategies.tabu import TABU

TINY_ITEMS, TINY_ROWS = 64, 200
TINY_WORK = 60_000_000  # well under what it takes to load the kernels
MOST_REVIEWED_CELLS = 10_000  # The review keeps a block for each item.
EPISODE_STEPS = 100  # of the repair, between returns to the record
TURN_WORK = 8_000_000
REST_SECONDS = 0.015  # after a turn, so that the compile keeps most of the machine


def is_tiny(search: Search) -> bool:
    is_small = search.form.size <= TINY_ITEMS and len(search.form.rows) <= TINY_ROWS
    return is_small and "linear" not in search.plan.lacks


def search_tiny(search: Search, finished: Callable[[], bool]) -> None:
    """Until the search is proved, has `finished` otherwise, or has had `TINY_WORK`."""

    def move() -> Move:
        yield from review_all(search, (yield from rough_root(search.form)))

    context, left = MoveContext(search, np.random.default_rng(search.seed)), TINY_WORK
    began = search.clock.seconds
    for done in move():
        left -= context.report("opening", "lp", done).work
        if left < 0 or finished():
            break
    search.spend("opening", search.clock.seconds - began)


def opening_for(wanted: Strategy, *, may_join: bool) -> Strategy:
    """What stands in for a strategy until it is compiled. HiGHS `may_join` it."""
    return replace(wanted, name="opening", move=partial(_move, may_join), proves=False)


def _move(may_join: bool, context: MoveContext) -> Move:
    search, work = context.search, 0
    may_join = may_join and search.plan.highs == "joins" and not search.pool.ranking
    for done in _search(context) if context.number == 1 else rest(context):
        yield done
        work += done.work
        if work >= TURN_WORK:
            work = 0
            if may_join and search.may_ask_highs and not search.highs_verdict:
                yield take_turn(context)
            else:
                time.sleep(REST_SECONDS)


def _search(context: MoveContext) -> Move:
    """Repairs beside the pricing, then beside the review, until a hunt's kernels are ready."""
    search, form = context.search, context.search.form
    roots: list[Relaxation] = []

    def price() -> Move:
        roots.append((yield from rough_root(form)))

    yield from _in_turns(context, [price(), _repair(context, unpriced_root(form))])
    root, cells = roots[0], form.size * (len(form.rows) + 5)
    search.lower_ceiling(search.scoring.bound_from(root.bound))
    moves = [_repair(context, root)]
    if "linear" not in search.plan.lacks and cells <= MOST_REVIEWED_CELLS:
        moves.append(review_all(search, root))
    for done in _in_turns(context, moves):
        yield done
        if ready := _ready_hunt(context, root):
            yield from ready
    yield from rest(context)


def _in_turns(context: MoveContext, moves: list[Move]) -> Move:
    """With equal work for each, until one of them ends."""
    spent = [0] * len(moves)
    while done := next(moves[turn := spent.index(min(spent))], None):
        spent[turn] += done.work
        yield context.report("opening", "lp", done)


def _repair(context: MoveContext, root: Relaxation) -> Move:
    """An objective function has no row, so then it only tries points near the record."""
    search, form = context.search, context.search.form
    repair = Repair(form, root, root.values > 0.5, context.rng)
    least = int(form.profits.clip(None, 0).sum())
    for step in itertools.count(1):
        if search.record and step % EPISODE_STEPS == 0:
            repair.shake(search.record.bits)
        work, fits = repair.step(least if form.problem.objective_function else search.cutoff)
        if fits:
            with suppress(FunctionError):  # It is reported once it is compiled, and then by name.
                if not search.offer(repair.point, "opening", "lp"):
                    repair.shake(search.record.bits if search.record else repair.point)
        yield Slice(1, work)


def _ready_hunt(context: MoveContext, root: Relaxation) -> Move | None:
    """One of the plan's that can do without the LP's kernel, which takes longest."""
    form, plan = context.search.form, context.search.plan

    def is_ready(strategy: Strategy) -> bool:
        return strategy.name in plan.team.hunts and compiling.are_loaded(strategy.drivers(form))

    def guides() -> Generator[Slice, None, list[Relaxation]]:
        yield from ()
        return [root]

    if plan.opens_with_prices and is_ready(SWAP):
        return hunt(context, root, guides, lambda guide: guide)
    return TABU.move(context) if plan.root_lp == "pricing" and is_ready(TABU) else None
