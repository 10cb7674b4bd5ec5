"""Supposes literals true, many at a time, and learns from what the rows then force.

What is known of a batch is a rising array of facts, each `probe * literals + literal`. Any part of
the consequences is sound to reason from, so work is cut off wherever it runs out.
"""

import numpy as np

from core.base.sizes import MAX_ROW_SUM
from core.base.sparse import SparseRows, runs
from core.encoding.presolve.draft import NO_LOWER, Draft, Packings
from core.encoding.presolve.shapes import clique_rows

_WORK = 3_000_000
_WORK_OF_A_JOIN = 500_000
_WORK_IN_VAIN = 500_000  # after so much with nothing learnt, a round gives up
_BATCH = 512  # items
_DEPTH = 6


class Prober:
    """Holds the work that is left for all rounds of one presolve."""

    def __init__(self) -> None:
        self._work = _WORK

    def probe(self, draft: Draft) -> None:
        if self._work <= 0:
            return
        packings = Packings(draft.rows)
        weights, rows = packings.weights, draft.rows
        forces = weights.values > weights.spread(packings.room - packings.heaviest)
        items = np.unique(weights.columns[forces] >> 1).astype(np.int64)
        if not len(items):
            return
        self._work -= len(weights.values)
        is_open = draft.rewritable() & ~clique_rows(rows.weights, rows.lower, rows.upper)
        ranking, literals, lifts = _Ranking(weights), [], []
        give_up = self._work - _WORK_IN_VAIN
        for first in range(0, len(items), _BATCH):
            probes = (2 * items[first : first + _BATCH, np.newaxis] + [0, 1]).ravel()
            facts, failed = self._consequences(probes, packings, ranking)
            probe, literal = np.divmod(facts, weights.width)
            either_way = _among(facts + weights.width, facts) & (probe % 2 == 0)
            literals += [probes[failed] ^ 1, literal[either_way]]
            lifts.append(self._lifts(probes, facts[~failed[probe]], packings, is_open))
            if failed.any() or either_way.any() or lifts[-1].size:
                give_up = self._work - _WORK_IN_VAIN
            if self._work <= max(give_up, 0):
                break
        _lift(draft, *np.hstack(lifts))
        draft.fix(np.concatenate(literals))
        draft.settle()

    def _consequences(
        self, probes: np.ndarray, packings: Packings, ranking: "_Ranking"
    ) -> tuple[np.ndarray, np.ndarray]:
        """The facts, and by probe whether they break a row or deny each other."""
        width, failed = packings.weights.width, np.zeros(len(probes), bool)
        growing = facts = np.arange(len(probes)) * width + probes
        for _ in range(_DEPTH):
            loads = self._totals(growing, len(probes), packings.weights.transposed)
            probe, side = loads.entry_rows(), loads.columns.astype(np.int64)
            room = packings.room[side] - loads.values
            failed[probe[room < 0]] = True
            tight = (packings.heaviest[side] > room) & ~failed[probe]
            counts = self._afford(ranking.count_above(side[tight], room[tight]))
            heavy = ranking.literals[runs(packings.weights.starts[side[tight]], counts)]
            heavy = probe[tight].repeat(counts) * width + heavy
            new = heavy[~_among(heavy, facts) & ~_among(heavy ^ 1, facts)] ^ 1
            if not len(new):
                break
            facts = np.sort(np.append(facts, new))
            facts = facts[np.diff(facts, prepend=-1) > 0]
            failed[facts[1:][facts[1:] ^ 1 == facts[:-1]] // width] = True
            has_grown = np.bincount(new // width, minlength=len(probes)) > 0
            growing = facts[(has_grown & ~failed)[facts // width]]
        return facts, failed

    def _lifts(
        self, probes: np.ndarray, facts: np.ndarray, packings: Packings, is_open: np.ndarray
    ) -> np.ndarray:
        """Rows, literals, and the room that such a row always leaves when the literal holds."""
        weights, totals = packings.weights, packings.weights.sums(packings.weights.values)
        excess = totals - packings.room
        most_facts = float(np.bincount(facts // weights.width).max(initial=0))
        hopeful = is_open[packings.source] & (packings.heaviest * most_facts >= excess)
        columns = weights.transposed.take_entries(hopeful[weights.transposed.columns])
        freed = self._totals(facts ^ 1, len(probes), columns)
        spare = freed.values - excess[freed.columns]
        useful = (spare > 0) & (spare <= MAX_ROW_SUM - totals[freed.columns])
        rows = packings.source[freed.columns[useful]]
        return np.array([rows, freed.spread(probes)[useful], spare[useful]])

    def _totals(self, facts: np.ndarray, probes: int, columns: SparseRows) -> SparseRows:
        """By probe and side, the weight of the literals in `facts`."""
        probe, literal = np.divmod(facts, len(columns))
        counts = self._afford(columns.lengths[literal])
        entries = runs(columns.starts[literal], counts)
        sides, weights = columns.columns[entries], columns.values[entries]
        shape = probes, columns.width
        return SparseRows.from_entries(probe.repeat(counts), sides, weights, shape)

    def _afford(self, counts: np.ndarray) -> np.ndarray:
        counts = counts * (counts.cumsum() <= _WORK_OF_A_JOIN)
        self._work -= len(counts) + int(counts.sum())
        return counts


class _Ranking:
    """The literals of each side, heaviest first."""

    def __init__(self, weights: SparseRows) -> None:
        self._levels, ranks = np.unique(weights.values, return_inverse=True)
        keys = (weights.entry_rows() + 1) * len(self._levels) - ranks
        sequence = np.argsort(keys, kind="stable")
        self._keys, self._starts = keys[sequence], weights.starts
        self.literals = weights.columns[sequence]

    def count_above(self, sides: np.ndarray, room: np.ndarray) -> np.ndarray:
        last = (sides + 1) * len(self._levels) - np.searchsorted(self._levels, room, "right")
        return np.searchsorted(self._keys, last, "right") - self._starts[sides]


def _lift(draft: Draft, rows: np.ndarray, literals: np.ndarray, spare: np.ndarray) -> None:
    """Charge a literal with the room that it leaves unused. This shrinks a big M.

    One change uses up the room that others in its row counted on, so a row gets its largest.
    """
    weights, values = draft.rows.weights, draft.rows.weights.values.copy()
    places = weights.entry_rows() * weights.width + weights.columns
    wanted = rows * weights.width + (literals >> 1)
    present = np.flatnonzero(_among(wanted, places))
    ranked = present[np.argsort(-spare[present], kind="stable")]
    best = ranked[np.unique(rows[ranked], return_index=True)[1]]
    if not len(best):
        return
    entries, signs = np.searchsorted(places, wanted[best]), 2 * (literals[best] & 1) - 1
    against = -signs * values[entries]  # positive where it is the opposite literal that weighs
    change = signs * np.where(against > 0, np.minimum(spare[best], against), spare[best])
    values[entries] += change
    changed = np.isin(np.arange(len(weights)), rows[best])
    upper = draft.rows.upper[changed] + np.minimum(change, 0)
    draft.replace(changed, weights.with_values(values).take_rows(changed), NO_LOWER, upper)


def _among(wanted: np.ndarray, rising: np.ndarray) -> np.ndarray:
    return rising.take(np.searchsorted(rising, wanted), mode="clip") == wanted
