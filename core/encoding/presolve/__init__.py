"""Fewer items and stronger rows, with the same feasible points.

The 0-1 form itself stays as it is, so cursors keep their meaning. Work is counted, not timed, so
a program always gets the same result.
"""

from dataclasses import dataclass

import numpy as np

from core.encoding.form import BinaryForm
from core.encoding.presolve.cliques import merge_cliques
from core.encoding.presolve.draft import FREE, Draft
from core.encoding.presolve.parallel import merge_parallel_rows
from core.encoding.presolve.probing import Prober
from core.encoding.presolve.shapes import clique_rows
from core.encoding.presolve.tightening import tighten
from core.encoding.program import Program

__all__ = ["FREE", "Reduced", "presolve"]

_MOST_ROUNDS = 10
_NONZEROS_IN_ALL_ROUNDS = 1_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Reduced(Program):
    """A program over the items of its parent that are still free."""

    items: np.ndarray  # int64[size], rising: each item's number in the parent
    fixed: np.ndarray  # int8[parent's size]: 0, 1 or FREE
    offset: int  # the profit of the fixed items


def presolve(program: Program, fixed: np.ndarray | None = None) -> Reduced:
    """The points of `program` that agree with `fixed`, which has 0, 1 or FREE for each item."""
    is_bit = program.is_bit if isinstance(program, BinaryForm) else np.zeros(program.size, bool)
    draft = Draft(program, is_bit)
    if fixed is not None:
        items = np.flatnonzero(fixed != FREE)
        draft.fix(2 * items + fixed[items])
    draft.settle()
    sides = program.row_lower, program.row_upper
    # The search has better ways with a plain knapsack, and they work on its own weights.
    if not program.is_knapsack or clique_rows(program.rows, *sides).any():
        _strengthen(draft)
    items, rows = np.flatnonzero(draft.fixed == FREE), draft.rows
    return Reduced(
        profits=program.profits[items],
        rows=rows.weights.take_columns(items),
        row_lower=rows.lower,
        row_upper=rows.upper,
        impossible=rows.impossible,
        items=items,
        fixed=draft.fixed,
        offset=int(program.profits[draft.fixed == 1].sum()),
    )


def _strengthen(draft: Draft) -> None:
    rounds = min(_NONZEROS_IN_ALL_ROUNDS // (len(draft.rows.weights.values) + 1) + 1, _MOST_ROUNDS)
    steps = merge_parallel_rows, tighten, Prober().probe
    for _ in range(rounds):
        before = draft.rows.weights
        for step in steps:
            if draft.rows.impossible:
                return
            step(draft)
        if draft.rows.weights == before:
            break
    merge_cliques(draft)
