"""Drives `lists` through the stages of a problem with one row."""

import math
from collections.abc import Generator, Iterator

import numpy as np

from core.kernels.dynamic.lists import (
    MERGE,
    NO_NODE,
    NODE,
    ROOT,
    STATE,
    StateLists,
    compact_trail,
    merge_states,
)
from core.kernels.dynamic.stages import ROUNDING, make_stages
from core.kernels.integers import IntegerProgram

MAX_STATES, MAX_NODES = 4 << 20, 16 << 20  # 24 and 12 bytes each; groups need three lists
STATE_WORK, MERGE_WORK = 10, 20_000
STATES_AT_ONCE, FIRST_NODES = 100_000, 1 << 16
LEAST = np.iinfo(np.int64).min


class OutOfRoom(Exception):
    pass


class DynamicProgram:
    """`bound` is infinite until no state is left, and for good if they outgrow their memory."""

    def __init__(self, program: IntegerProgram) -> None:
        self._stages = stages = make_stages(program)
        self._merges = np.zeros(1, MERGE)
        self._merge = merge = self._merges[0]
        merge["lower"], merge["upper"] = stages.lower, stages.upper
        merge["is_one_sided"] = stages.lower <= -stages.removable[0]
        merge["nodes"], merge["cutoff"], merge["best"] = ROOT + 1, LEAST, NO_NODE
        self._trail = np.zeros(min(FIRST_NODES, MAX_NODES), NODE)
        self._buffers = [np.zeros(1, STATE) for _ in range(3)]
        self._pieces: Iterator[int] = self._solve()
        self.bound, self.exhausted = math.inf, False
        self.steps = self.work = 0

    def advance(self, cutoff: np.ndarray, max_work: int, max_steps: int) -> np.ndarray | None:
        """Work for a slice. Returns a point worth `cutoff[0]` or more, if one ended the slice."""
        merge, self.steps, self.work = self._merge, 0, 0
        merge["cutoff"] = max(merge["cutoff"], int(cutoff[0]) - self._stages.score)
        while self.work < max_work and self.steps < max_steps and merge["best"] == NO_NODE:
            try:
                self.work += next(self._pieces)
            except (StopIteration, OutOfRoom):
                self.exhausted, self._buffers, self._trail = True, [], np.zeros(0, NODE)
                break
            self.steps += 1
        return None if merge["best"] == NO_NODE else self._take_best()

    def _take_best(self) -> np.ndarray:
        node, changes = int(self._merge["best"]), []
        while node != ROOT:
            node, change = self._trail[node].item()
            changes.append(change)
        self._merge["best"] = NO_NODE
        return self._stages.point(changes)

    def _solve(self) -> Iterator[int]:
        stages, merge, changes = self._stages, self._merge, self._stages.changes
        # At any price >= 0, a point that fits is worth at most price * upper plus its changes'
        # gains. So one with a losing change is worth at most `most` less that loss. The 1.001
        # covers a long sum of positive terms, which loses 2**-53 of itself for each.
        charges = stages.price * changes.weights
        gains = changes.profits - charges + ROUNDING * (np.abs(charges) + np.abs(changes.profits))
        most = stages.price * stages.upper
        most += ROUNDING * abs(most) + 1.001 * gains.clip(0).sum()
        self._look_ahead(0)
        states = yield from self._merged(self._buffers[0], self._buffers[0][:0])
        for stage in range(len(stages.firsts) - 1):
            before = states
            for change in range(*stages.firsts[stage : stage + 2]):
                if most + min(gains[change], 0) >= merge["cutoff"] - ROUNDING * abs(most):
                    merge["change"], merge["weight"] = change, changes.weights[change]
                    merge["profit"] = changes.profits[change]
                    self._look_ahead(stage + 1)
                    states = yield from self._merged(states, before)
                elif change % 1024 == 0:
                    yield 1024 * 1000
            if not len(states):
                break
        self.bound = stages.score + int(merge["cutoff"]) - 1

    def _look_ahead(self, stage: int) -> None:
        stages, merge = self._stages, self._merge
        merge["rise"], merge["fall"] = stages.rises[stage], stages.falls[stage]
        merge["addable"], merge["removable"] = stages.addable[stage], stages.removable[stage]
        merge["doubt"] = stages.doubts[stage]

    def _merged(self, kept: np.ndarray, changed: np.ndarray) -> Generator[int, None, np.ndarray]:
        merge, count = self._merge, len(kept) + len(changed)
        if merge["nodes"] + len(changed) > len(self._trail):
            yield self._make_room(kept, changed)
        lists = StateLists(kept, changed, self._buffer(count, kept, changed), self._trail)
        merge["kept"] = merge["changed"] = merge["merged"] = 0
        merge["last_weight"] = merge["last_profit"] = LEAST
        for _ in range(0, count, STATES_AT_ONCE):
            yield MERGE_WORK + STATE_WORK * merge_states(lists, self._merges, STATES_AT_ONCE)
        if merge["merged"] > MAX_STATES:
            raise OutOfRoom
        return lists.merged[: merge["merged"]]

    def _buffer(self, count: int, *in_use: np.ndarray) -> np.ndarray:
        owners = [id(states if states.base is None else states.base) for states in in_use]
        spare = next(at for at, buffer in enumerate(self._buffers) if id(buffer) not in owners)
        if len(self._buffers[spare]) < count:
            self._buffers[spare] = np.empty(2 * count, STATE)
        return self._buffers[spare]

    def _make_room(self, kept: np.ndarray, changed: np.ndarray) -> int:
        nodes = int(self._merge["nodes"])
        lists = StateLists(kept[:0] if kept is changed else kept, changed, kept, self._trail)
        self._merge["nodes"] = left = compact_trail(lists, nodes, np.zeros(nodes, np.int32))
        needed = left + len(changed)
        if 1.25 * needed > MAX_NODES:
            raise OutOfRoom
        if len(self._trail) < min(4 * needed, MAX_NODES):
            trail, self._trail = self._trail, np.empty(min(8 * needed, MAX_NODES), NODE)
            self._trail[:left] = trail[:left]
        return STATE_WORK * nodes


def compile_kernel() -> None:
    states = np.zeros(0, STATE)
    lists = StateLists(states, states, states, np.zeros(1, NODE))
    merge_states(lists, np.zeros(1, MERGE), 0)
    compact_trail(lists, 1, np.zeros(1, np.int32))
