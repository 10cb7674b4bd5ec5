"""Items fixed because some optimum has them so. Feasible points are lost."""

import numpy as np

from core.base.sparse import SparseRows, runs
from core.encoding.presolve.draft import FREE, Draft
from core.encoding.presolve.shapes import find_groups, locks

_ROUNDS = 20
_COMPARED_ENTRIES = 2_000_000


def fix_by_costs(draft: Draft) -> None:
    """An item takes its better value if no row objects to that."""
    for _ in range(_ROUNDS):
        rows, is_free = draft.rows, draft.fixed == FREE
        hurts, helps = locks(rows.weights, rows.lower, rows.upper)
        left_out = is_free & ~helps & (draft.profits <= 0)
        taken = is_free & ~hurts & (draft.profits >= 0) & ~left_out
        if not len(items := np.flatnonzero(left_out | taken)):
            return
        draft.fix(2 * items + taken[items])
        draft.settle()


def fix_dominated(draft: Draft) -> None:
    """Leave an item out if another of its group earns as much and is as good in every row."""
    rows = draft.rows
    group_of = find_groups(rows.weights, rows.lower, rows.upper).group_of
    if not len(items := np.flatnonzero(group_of >= 0)):
        return
    # Only an earlier item may stand in for a later one, so that one of two equals stays.
    loads = rows.weights.column_sums(rows.weights.values)[items]
    items = items[np.lexsort((loads, -draft.profits[items], group_of[items]))]
    firsts, columns = np.searchsorted(group_of[items], group_of[items]), rows.weights.transposed
    rivals = np.arange(len(items)) - firsts
    entries = np.append(0, columns.lengths[items].cumsum())
    work = entries[:-1] - entries[firsts] + rivals * columns.lengths[items]
    rivals[work.cumsum() > _COMPARED_ENTRIES] = 0
    worse = items.repeat(rivals)
    gained, lost = columns.take_rows(items[runs(firsts, rivals)]), columns.take_rows(worse)
    changes = SparseRows.from_entries(
        np.append(gained.entry_rows(), lost.entry_rows()),
        np.append(gained.columns, lost.columns),
        np.append(gained.values, -lost.values),
        lost.shape,
    )
    least, most = rows.activity_range()
    capped, floored = (rows.upper < most)[changes.columns], (rows.lower > least)[changes.columns]
    draft.fix(2 * worse[changes.sums(np.where(changes.values > 0, capped, floored)) == 0])
    draft.settle()
