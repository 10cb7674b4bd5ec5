"""Good points that differ from each other, which the hunts start from and cross."""

from threading import Lock

import numpy as np

SIZE = 16


class Elite:
    def __init__(self) -> None:
        self._points: list[tuple[int, np.ndarray]] = []
        self._lock = Lock()

    def add(self, score: int, point: np.ndarray) -> None:
        """A point competes with the nearest if that is close, and else with the worst."""
        with self._lock:
            points = self._points
            distances = [np.count_nonzero(other != point) for _, other in points]
            if points and 4 * min(distances) <= np.median(distances):
                rival = int(np.argmin(distances))
            elif len(points) == SIZE:
                rival = min(range(SIZE), key=lambda place: points[place][0])
            else:
                points.append((score, point))
                return
            if score >= points[rival][0]:
                points[rival] = score, point

    def draw(self, rng: np.random.Generator) -> np.ndarray | None:
        """The better of two."""
        with self._lock:
            if not self._points:
                return None
            pair = (self._points[place] for place in rng.integers(len(self._points), size=2))
            return max(pair, key=lambda entry: entry[0])[1]
