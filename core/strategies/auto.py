"""`auto`: shares each worker's time between the proof and the hunt for records."""

import math

from core.encoding import BinaryForm
from core.encoding.plan import plan_for
from core.search.state import Search
from core.search.sweep import PROBE, REPEAT
from core.strategies.base import Move, MoveContext, Strategy
from core.strategies.climb import CLIMB
from core.strategies.deterministic import DETERMINISTIC
from core.strategies.dynamic import DYNAMIC
from core.strategies.exact import EXACT
from core.strategies.highs import HIGHS, has_turn, rest, take_turn
from core.strategies.highs_window import in_turns_with
from core.strategies.match import MATCH
from core.strategies.swap import SWAP
from core.strategies.tabu import TABU
from core.strategies.window import WINDOW

PARTS = {
    part.name: part
    for part in (CLIMB, DETERMINISTIC, DYNAMIC, EXACT, HIGHS, MATCH, SWAP, TABU, WINDOW)
}
QUICK_WORK = 200_000_000  # of a proof that is over before the later hunts would pay
HEAD_START = 1_000_000  # of the proof, which may end sooner than a hunt is set up
EVEN_SHARE = 0.5
SHORTCUT_SHARE = 0.7
# The proof is in reach while it has at most this many times the run's work left.
REACH = 30
# Until there is a forecast, or its probes have had this much work, the proof gets at least this.
FIRST_FORECAST_WORK, FORECAST_SHARE = 2_000_000_000, 0.3
WEIGH_EVERY = 2_000_000  # units of work
# What a slice of waiting for another worker counts as, so that the waiting one turns to the hunt.
WAIT_WORK = 200_000


def _hunted(search: Search) -> int:
    """The hunts' work since the record."""
    since, prover = search.work - search.work_at_record, search.plan.team.prover
    return since.total() - sum(since[kind] for kind in (prover, REPEAT, PROBE))


def proof_share(search: Search, order: str) -> float:
    """From the forecast of the work that the proof has left."""
    team, prover = search.plan.team, search.plan.team.prover
    with search.lock:
        sweep = search.sweeps.get(order if prover == "exact" else search.names.fixed(order))
        if not (search.record and sweep and sweep.work):
            return EVEN_SHARE
        left, whole, hunted = sweep.work_left(search.cutoff), search.work.total(), _hunted(search)
    if hunted >= team.hunt_budget * left:
        return team.most_share
    is_forecast_due = sweep.estimate.is_rough and search.work[PROBE] < FIRST_FORECAST_WORK
    least = max(team.least_share, FORECAST_SHARE * is_forecast_due)
    return max(least, EVEN_SHARE * min(1.0, math.sqrt(REACH * whole / left)))


def hunt_left(strategy: Strategy, search: Search, order: str) -> float:
    """As in a `Snapshot`. The caller holds the lock."""
    team, sweep = search.plan.team, search.sweeps.get(order)
    if not (strategy is AUTO and sweep and team.hunts):
        return float(not strategy.proves)
    budget = team.hunt_budget * sweep.work_left(search.cutoff)
    return round(max(1 - _hunted(search) / budget, 0.0), 2) if budget else 0.0


def move(context: MoveContext) -> Move:
    team = context.search.plan.team
    if team.prover == "highs":
        ours = WINDOW.move(context) if team.hunts else rest(context)
    else:
        ours = _in_shares(context)
    if context.search.plan.highs == "joins" and context.number > 1:
        ours = in_turns_with(ours, context)
    while True:
        context.part = WINDOW.name  # unless the slice names another
        yield take_turn(context) if has_turn(context) else next(ours)


def _in_shares(context: MoveContext) -> Move:
    search, team = context.search, context.search.plan.team
    moves = {part: PARTS[part].move(context) for part in team.names}
    credit, share, unweighed = dict.fromkeys(moves, 0.0), EVEN_SHARE, 0
    hunts, credit[team.shortcut or team.prover] = team.hunts, HEAD_START
    while True:
        part = team.prover if search.is_splitting else max(credit, key=credit.__getitem__)
        context.part = part
        done = next(moves[part], None)
        if done is None:
            del credit[part]
            continue
        work = done.work or WAIT_WORK
        unweighed += work
        if unweighed >= WEIGH_EVERY:
            share, unweighed = proof_share(search, context.order), 0
            hunts = (search.work.total() > QUICK_WORK and team.later_hunts) or team.hunts
        credit[part] -= work
        if team.shortcut and team.shortcut in credit:
            credit[team.shortcut] += work * SHORTCUT_SHARE
            work = round(work * (1 - SHORTCUT_SHARE))
        credit[team.prover] += work * share
        for hunt, share_of_hunt in hunts.items():
            credit[hunt] += work * (1 - share) * share_of_hunt
        yield done


def _drivers(form: BinaryForm) -> tuple[str, ...]:
    names = (name for part in plan_for(form).team.names for name in PARTS[part].drivers(form))
    return tuple(dict.fromkeys(names))


AUTO = Strategy(
    "auto",
    "Hunts for records, and proves when that is in reach.",
    move,
    lambda form: PARTS[plan_for(form).team.prover].unsuitable(form),
    drivers=_drivers,
    proves=True,
)
