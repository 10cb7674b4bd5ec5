"""Fewer items and stronger rows, with the same feasible points.

The 0-1 form itself stays as it is, so cursors keep their meaning. Work is counted, not timed, so
a form always gets the same result.
"""

from core.encoding.form import BinaryForm
from core.encoding.presolve.cliques import merge_cliques
from core.encoding.presolve.draft import Draft
from core.encoding.presolve.shapes import clique_rows
from core.encoding.presolve.tightening import tighten

_MOST_ROUNDS = 10
_NONZEROS_IN_ALL_ROUNDS = 1_000_000


def presolve(form: BinaryForm) -> Draft:
    draft = Draft(form)
    draft.settle()
    # The search has better ways with a plain knapsack, and they work on its own weights.
    if form.is_knapsack and not clique_rows(form.rows, form.row_lower, form.row_upper).any():
        return draft
    for _ in range(min(_NONZEROS_IN_ALL_ROUNDS // (len(form.rows.values) + 1) + 1, _MOST_ROUNDS)):
        before = draft.rows.weights
        tighten(draft)
        if draft.rows.impossible or draft.rows.weights == before:
            break
    merge_cliques(draft)
    return draft
