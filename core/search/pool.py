"""The good points of a search: the record, and others that the hunts start from and cross."""

import bisect
import hashlib
from dataclasses import dataclass
from threading import Lock

import numpy as np

from core.messages.events import Number

SIZE, LEAST_SIZE = 12, 4
# A pool that has long had nothing new among its best has converged, and begins anew.
FIRST_PATIENCE, PATIENCE_GROWTH, BEST = 25, 1.1, 3
NEAR_MISSES, NEAREST = 262_143, 8


@dataclass(frozen=True, eq=False)
class Record:
    """`score` is always maximised; see `core.encoding.scoring`."""

    bits: np.ndarray
    score: Number
    objective: Number
    step: int


class Pool:
    def __init__(self) -> None:
        self.record: Record | None = None  # It outlasts each new beginning.
        self.ranking: Ranking | None = None  # takes the record's place while solutions are listed
        self._points: list[tuple[int, np.ndarray]] = []  # best first
        self._near_misses = np.zeros(NEAR_MISSES, np.int64)  # a table of hashes
        # Of the nearest misses of the record that is named: the violation, and the times met.
        self._nearest: dict[int, tuple[float, int]] = {}
        self._missed: Record | None = None
        self._lock = Lock()
        self._stale, self._patience = 0, float(FIRST_PATIENCE)

    def add(self, score: int, point: np.ndarray) -> None:
        """A point competes with the nearest if that is close, and else with the worst."""
        with self._lock:
            points, self._stale = self._points, self._stale + 1
            distances = [np.count_nonzero(other != point) for _, other in points]
            is_new = all(score != other for other, _ in points)
            if points and 4 * min(distances) <= np.median(distances):
                nearest = int(np.argmin(distances))
                if score >= points[nearest][0]:
                    points[nearest] = score, point
            else:
                points.append((score, point))
            self._points = sorted(points, key=lambda entry: -entry[0])[:SIZE]
            if is_new and any(other is point for _, other in self._points[:BEST]):
                self._stale = 0
            if self._stale > self._patience:
                self._points, self._stale = [], 0
                self._patience *= PATIENCE_GROWTH

    def meet(self, hashes: np.ndarray, violations: np.ndarray) -> np.ndarray:
        """Note some points that nearly were records. Returns which of them no hunt had met."""
        slots = hashes % NEAR_MISSES
        is_new, self._near_misses[slots] = self._near_misses[slots] != hashes, hashes
        with self._lock:
            nearest = dict(self._nearest) if self._missed is self.record else {}
            for key, violation in zip(hashes.tolist(), violations.tolist(), strict=True):
                if violation > 0:
                    nearest[key] = violation, nearest.get(key, (0, 0))[1] + 1
            self._nearest = dict(sorted(nearest.items(), key=lambda entry: entry[1])[:NEAREST])
            self._missed = self.record
        return is_new

    @property
    def repeats(self) -> float:
        """The share of the nearest misses met more than once, which shows coverage (Good 1953)."""
        nearest = self._nearest if self._missed is self.record else {}
        return sum(times > 1 for _, times in nearest.values()) / NEAREST

    def draw(self, rng: np.random.Generator) -> np.ndarray | None:
        """The better of two; None while there are few."""
        with self._lock:
            if len(self._points) < LEAST_SIZE:
                return None
            return self._points[rng.integers(len(self._points), size=2).min()][1]


class Ranking:
    """The best points that differ in the `choices` among the variables, for a list of solutions.

    With no `room` it keeps none and takes all, for a worker that only passes them on.
    """

    def __init__(self, room: int, choices: np.ndarray) -> None:
        self.room, self._choices = room, choices
        self.entries: list[tuple[int, np.ndarray]] = []  # scores and bits, best first
        self._keys: set[bytes] = set()

    @property
    def is_full(self) -> bool:
        return len(self.entries) == self.room > 0

    def without_room(self) -> "Ranking":
        return Ranking(0, self._choices)

    def add(self, score: int, bits: np.ndarray, values: np.ndarray) -> bool:
        """False for a point that it has had. One that has dropped out is below the cutoff."""
        key = hashlib.blake2b(values[self._choices].tobytes(), digest_size=16).digest()
        if key in self._keys:
            return False
        if self.room:
            self._keys.add(key)
            bisect.insort(self.entries, (score, bits), key=lambda entry: -entry[0])
            del self.entries[self.room :]
        return True
