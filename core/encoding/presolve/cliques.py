"""Rows that allow one of a few literals are merged into rows that allow one of many."""

from collections import defaultdict
from itertools import chain, pairwise

import numpy as np

from core.base.sparse import SparseRows
from core.encoding.presolve.draft import NO_LOWER, Draft

_MOST_PAIRS = 2_000_000
_WORK = 4_000_000


class _Graph:
    """The conflicts between literals, and the cliques that have been kept so far."""

    def __init__(self, cliques: list[list[int]]) -> None:
        self._neighbours: dict[int, set[int]] = defaultdict(set)
        for clique in cliques:
            for literal in clique:
                self._neighbours[literal].update(clique)
        for literal, others in self._neighbours.items():
            others.remove(literal)
        self._homes: dict[int, set[int]] = defaultdict(set)  # the kept cliques of each literal
        self._kept, self.work = 0, _WORK

    def stands_alone(self, clique: list[int]) -> bool:
        """A quick test for a pair that is in no larger clique, as most are in a thin graph."""
        return self._neighbours[clique[0]].isdisjoint(self._neighbours[clique[-1]])

    def holds(self, clique: list[int]) -> bool:
        return bool(self._common(self._homes, clique))

    def keep(self, clique: list[int]) -> None:
        self._kept += 1
        for literal in clique:
            self._homes[literal].add(self._kept)

    def extended(self, clique: list[int]) -> list[int]:
        """As far as it goes, first by the literals that bring the most conflicts not yet kept."""
        clique, homes = list(clique), self._homes
        news = dict.fromkeys(sorted(self._common(self._neighbours, clique)), 0)
        counted = 0
        while news:
            for member in clique[counted:]:
                self.work -= 4 * len(news)
                for literal in news:
                    news[literal] += homes[literal].isdisjoint(homes[member])
            counted = len(clique)
            clique.append(max(news, key=news.__getitem__))
            neighbours = self._neighbours[clique[-1]]
            news = {literal: count for literal, count in news.items() if literal in neighbours}
        return clique

    def _common(self, sets: dict[int, set[int]], clique: list[int]) -> set[int]:
        self.work -= len(clique) + len(sets[clique[0]]) // 4
        return set.intersection(*[sets[literal] for literal in clique])


def _clique_sides(draft: Draft) -> tuple[SparseRows, np.ndarray]:
    """The literals of each side that allows at most one of them, and that side's row."""
    rows = draft.rows
    least, most = rows.activity_range()
    of_units = (most - least == rows.weights.lengths) & (most - least > 1) & ~draft.has_bits()
    capped = np.flatnonzero(of_units & (rows.upper - least == 1))
    sources = np.append(capped, np.flatnonzero(of_units & (most - rows.lower == 1)))
    sides = rows.weights.take_rows(sources)
    loads_when_taken = (sides.values > 0) == sides.spread(np.arange(len(sides)) < len(capped))
    literals = 2 * sides.columns + loads_when_taken
    return SparseRows(sides.starts, literals, sides.values, 2 * sides.width), sources


def merge_cliques(draft: Draft) -> None:
    rows, (members, source) = draft.rows, _clique_sides(draft)
    if rows.impossible or not len(members):
        return
    sides = np.argsort(members.lengths, kind="stable")
    sides = sides[(members.lengths[sides] ** 2).cumsum() <= _MOST_PAIRS]
    # A row that must stay comes first, and then the longest, so that they take in the others.
    may_go = draft.rewritable()[source[sides]]
    sequence = np.lexsort((-members.lengths[sides], may_go))
    sides, may_go = sides[sequence], may_go[sequence]
    members = members.take_rows(sides)
    literals, starts = members.columns.tolist(), members.starts.tolist()
    cliques = [literals[start:end] for start, end in pairwise(starts)]
    graph, dropped, larger = _Graph(cliques), np.zeros(len(rows.weights), bool), []
    for clique, row, free in zip(cliques, source[sides].tolist(), may_go.tolist(), strict=True):
        if graph.stands_alone(clique):
            continue
        if free and graph.holds(clique):
            dropped[row] = True
            continue
        extended = graph.extended(clique) if free and graph.work > 0 else clique
        graph.keep(extended)
        if len(extended) > len(clique):
            dropped[row] = True
            larger.append(extended)
    if dropped.any():
        owners = np.repeat(np.arange(len(larger)), list(map(len, larger)) or 0)
        items, values = np.divmod(np.fromiter(chain(*larger), np.int64), 2)
        shape = len(larger), rows.weights.width
        weights = SparseRows.from_entries(owners, items, 2 * values - 1, shape)
        draft.replace(dropped, weights, NO_LOWER, weights.activity_range()[0] + 1)
