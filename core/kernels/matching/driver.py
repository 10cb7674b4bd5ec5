"""Drives `joins` through the cells of one round."""

import math

import numpy as np

from core.kernels.data import Data, aligned, example_data, round_up
from core.kernels.matching.hashing import Hashing, hashing_for
from core.kernels.matching.joins import BATCH, PAIR_WORK, SLOTS, Joins, join_cell
from core.kernels.matching.lists import (
    ALONG,
    CELL_WIDTH_BITS,
    COST,
    COSTS,
    COUNT,
    COUNT_BITS,
    FIRST_TEST,
    KEY,
    MEMBERS,
    MOST_FLIPS,
    QUARTERS,
    Lists,
    fill_lists,
)
from core.kernels.simd import LANES

CELL_PAIRS = 46_000  # The buckets of so many stay in the second cache.
BUCKET_FILL = 0.7
SET_UP_WORK, WORK_PER_SET = 1_000_000, 250


class Matcher:
    def __init__(
        self,
        data: Data,
        gains: np.ndarray,
        chances: np.ndarray,
        slacks: np.ndarray,
        cutoff: int,
        length: int,
        rng: np.random.Generator,
    ) -> None:
        """A round on lists of `length` sets. The arrays are an Odds'; an endless gain holds."""
        self.centre = centre = (gains > 0).astype(np.int8)
        free = np.count_nonzero(np.isfinite(gains))
        self.items = np.argsort(np.abs(gains))[: min(free, QUARTERS * MOST_FLIPS)]
        (weights, limits), profits = data.upper_limits, data.form.profits
        self._score, signs = int(profits[centre == 1].sum()), 1 - 2 * centre[self.items]
        room = np.append(self._score - cutoff, limits - weights[centre == 1].sum(axis=0))
        uses = np.vstack([-profits[self.items], weights[self.items].T])
        changes, covariance = uses * signs, _covariance(uses, chances[self.items])
        cell_bits = max(COUNT_BITS, round(math.log2(length**2 / CELL_PAIRS)))
        key_bits = max(0, round(math.log2(length**2 / SLOTS / BUCKET_FILL)) - cell_bits)
        bits = cell_bits - COUNT_BITS, key_bits
        hashing = hashing_for(changes, room, np.roll(slacks, 1), covariance, bits, rng)
        entries = hashing.entries
        costs = np.abs(gains[self.items])
        entries[:-1, COST] = np.minimum(costs / (5 * np.median(costs) + 1e-9), 1) * COSTS
        entries[:, COUNT] = np.append(signs, round(chances.sum()) - int(centre.sum()))
        # Flips of like cost are dealt to different lists, so that each list has its share.
        dealt = np.arange(round_up(len(signs), QUARTERS)).reshape(-1, QUARTERS)
        self._dealt = rng.permuted(dealt, axis=1).T
        self._lists = _lists(hashing, self._dealt, length, 1 << cell_bits, rng)
        self._joins = _joins(hashing, self._dealt, changes.T, room)
        fill_lists(self._lists)
        self._cells = rng.permutation(1 << cell_bits).tolist()
        self._most_work = 6 * PAIR_WORK * (length**2 >> cell_bits)
        self.steps, self.work = 0, SET_UP_WORK + WORK_PER_SET * length

    @property
    def exhausted(self) -> bool:
        return not self._cells

    def advance(self, cutoff: np.ndarray, max_work: int, max_steps: int) -> np.ndarray | None:
        """Work for a slice. Returns a point worth `cutoff[0]` or more, if one ended the slice."""
        joins, self.steps, self.work = self._joins, 0, 0
        joins.best[0] = -1
        while self._cells and self.work < max_work and self.steps < max_steps:
            joins.room[0] = self._score - int(cutoff[0])
            self.work += join_cell(self._lists, joins, self._cells.pop(), self._most_work) + 10_000
            self.steps += 1
            if joins.best[0] >= 0:
                return self._best_point()
        return None

    def _best_point(self) -> np.ndarray:
        members = self._lists.entries.reshape(-1, LANES)[self._joins.best, MEMBERS]
        is_flipped = members[:, None] >> np.arange(self._dealt.shape[1]) & 1
        point = self.centre.copy()
        point[self.items[self._dealt[is_flipped == 1]]] ^= 1
        return point


def _covariance(uses: np.ndarray, chances: np.ndarray) -> np.ndarray:
    """Of the rows' use, among points with the same number of items."""
    variances = chances * (1 - chances) + 1e-9
    centred = uses - (uses @ variances / variances.sum())[:, None]
    return (centred * variances) @ centred.T


def _lists(
    hashing: Hashing, dealt: np.ndarray, length: int, cell_count: int, rng: np.random.Generator
) -> Lists:
    """Keys are to be equal on both sides, and everything else is to add up to 0 with the room."""
    room, spare = hashing.entries[-1], np.zeros((QUARTERS, LANES), np.int64)
    spare[:, COST] = COSTS
    flips = np.vstack([hashing.entries[:-1], spare])[dealt]
    flips[:, :, MEMBERS] = 1 << np.arange(dealt.shape[1])
    flips[2:, :, KEY] *= -1
    entries = aligned((QUARTERS, length, LANES), np.int64)
    empty = entries[:, 0]
    # Random shifts that cancel make each round lose other points at the cells' edges.
    empty[:, ALONG:] = rng.integers(1 << CELL_WIDTH_BITS, size=(QUARTERS, 2))
    empty[-1, ALONG:] -= empty[:, ALONG:].sum(axis=0) - (QUARTERS << CELL_WIDTH_BITS - 1)
    empty[-1, FIRST_TEST:] -= room[FIRST_TEST:]
    empty[-1, KEY] = room[KEY]
    keys, tests, sets = aligned((3, QUARTERS, length + LANES), np.int64)
    cells, starts = (np.zeros((QUARTERS, size), np.int64) for size in (length, cell_count + 2))
    flips, by_cost = np.ascontiguousarray(flips), np.zeros(COSTS)
    return Lists(
        flips, entries, cells, starts, keys, tests, sets, by_cost, hashing.first_bits, cell_count
    )


def _joins(hashing: Hashing, dealt: np.ndarray, by_flip: np.ndarray, room: np.ndarray) -> Joins:
    padded, buckets = round_up(len(room), LANES), int(hashing.masks.sum()) + 1
    changes, is_flip = aligned((QUARTERS, MOST_FLIPS, padded), np.int64), dealt < len(by_flip)
    changes[:, : dealt.shape[1], : len(room)][is_flip] = by_flip[dealt[is_flip]]
    return Joins(
        shifts=hashing.shifts,
        masks=hashing.masks,
        test_masks=hashing.test_masks,
        filled=np.zeros(buckets, np.uint8),
        slot_tests=aligned(buckets * SLOTS, np.int64),
        slot_pairs=aligned(buckets * SLOTS, np.int64),
        batch=aligned((4, 2 * BATCH), np.int64),
        changes=changes.reshape(-1, padded),
        room=np.append(room, np.zeros(padded - len(room), np.int64)),
        best=np.zeros(QUARTERS, np.int64),
    )


def compile_kernel() -> None:
    gains, rng = np.array([1.0, -1.0, -1.0]), np.random.default_rng(0)
    matcher = Matcher(example_data(), gains, np.full(3, 0.5), np.ones(2), 0, 2, rng)
    matcher.advance(np.zeros(1, np.int64), 1, 1)
