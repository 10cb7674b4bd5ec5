"""`auto`: shares each worker's time between the proof and the hunt for records."""

import math

from core.encoding import BinaryForm
from core.search.state import Search
from core.strategies.base import Move, MoveContext, Strategy
from core.strategies.climb import CLIMB
from core.strategies.deterministic import DETERMINISTIC
from core.strategies.exact import EXACT
from core.strategies.swap import SWAP
from core.strategies.window import WINDOW

EVEN_SHARE, MOST_SHARE = 0.5, 0.95
# The least share of the proof. Beyond knapsacks it finds many of the records too.
LEAST_SHARE, LEAST_GENERAL_SHARE = 0.04, 0.3
# A better record shortens a proof, so the hunt may cost this much of what the proof has left.
HUNT_BUDGET = 0.1
# The proof is in reach while it has at most this many times the run's work left.
REACH = 30
WEIGH_EVERY = 2_000_000  # units of work
# What a slice of waiting for another worker counts as, so that the waiting one turns to the hunt.
WAIT_WORK = 200_000


def _parts(form: BinaryForm) -> list[Strategy]:
    """The complete strategy first."""
    parts = (DETERMINISTIC, CLIMB) if form.problem.has_functions else (EXACT, SWAP, WINDOW)
    return [strategy for strategy in parts if not strategy.unsuitable(form)]


def proof_share(search: Search, prover: str, order: str) -> float:
    """From what the order's reviewed share says about the work that the proof has left."""
    with search.lock:
        sweep = search.sweeps.get(order if prover == "exact" else search.names.fixed(order))
        if not (search.record and sweep and sweep.work):
            return EVEN_SHARE
        reviewed, whole = sweep.reviewed(search.cutoff), search.work.total()
        since_record = search.work - search.work_at_record
    hunted = since_record.total() - since_record[prover]
    left = sweep.work * (1 - reviewed) / max(reviewed, 1e-12)
    if hunted >= HUNT_BUDGET * left:
        return MOST_SHARE
    least = LEAST_SHARE if search.form.is_knapsack else LEAST_GENERAL_SHARE
    return max(least, EVEN_SHARE * min(1.0, math.sqrt(REACH * whole / left)))


def _hunters_shares(form: BinaryForm, hunters: list[str]) -> dict[str, float]:
    """An exact window is as wide as few rows let it be; with many rows swaps get further."""
    if hunters != ["swap", "window"]:
        return dict.fromkeys(hunters, 1.0)
    window = min(max(5 / max(len(form.weights), 1) - 0.25, 0.05), 0.85)
    return {"swap": 1 - window, "window": window}


def move(context: MoveContext) -> Move:
    search = context.search
    moves = {strategy.name: strategy.move(context) for strategy in _parts(search.form)}
    prover, *hunters = moves
    hunt = _hunters_shares(search.form, hunters)
    credit, share, unweighed = dict.fromkeys(moves, 0.0), EVEN_SHARE, 0
    while True:
        name = max(credit, key=credit.__getitem__)
        done = next(moves[name])
        work = done.work or WAIT_WORK
        unweighed += work
        if unweighed >= WEIGH_EVERY:
            share, unweighed = proof_share(search, prover, context.order), 0
        credit[prover] += work * share
        for hunter in hunters:
            credit[hunter] += work * (1 - share) * hunt[hunter]
        credit[name] -= work
        yield done


AUTO = Strategy(
    "auto",
    "Hunts for records, and turns to the proof when one is in reach.",
    move,
    drivers=lambda form: tuple(name for part in _parts(form) for name in part.drivers(form)),
)
