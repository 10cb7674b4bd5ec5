"""Step curves drawn in Braille dots, two across and four down in each cell."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from lextui.monitor.lines import Line, Span

Points = Sequence[tuple[float, float]]  # (seconds, value), in time order

HATCH = "╱"
_DOTS = ((0x01, 0x02, 0x04, 0x40), (0x08, 0x10, 0x20, 0x80))
_TICKS = {
    0.001: "1ms", 0.01: "10ms", 0.1: "0.1s", 1: "1s", 10: "10s", 60: "1m", 600: "10m",
    3600: "1h", 36000: "10h", 86400: "1d", 604800: "7d",
}  # fmt: skip


@dataclass(frozen=True)
class TimeAxis:
    """Seconds from `start` to `end`, laid along a length of 1."""

    start: float
    end: float
    logarithmic: bool

    @classmethod
    def covering(cls, first: float, now: float, logarithmic: bool) -> "TimeAxis":
        """The end moves in jumps, so that the curves hold still between them."""
        end = 1.25 ** math.ceil(math.log(max(now, 0.01), 1.25))
        start = min(max(first, end / 1e4), end / 10) if logarithmic else 0.0
        return cls(start, end, logarithmic)

    def place(self, seconds: float) -> float:
        if not self.logarithmic:
            return seconds / self.end
        return math.log(max(seconds, self.start) / self.start, self.end / self.start)

    def seconds(self, place: float) -> float:
        if self.logarithmic:
            return self.start * (self.end / self.start) ** place
        return place * self.end

    def ticks(self) -> list[tuple[float, str]]:
        if self.logarithmic:
            return [(at, label) for at, label in _TICKS.items() if self.start <= at <= self.end]
        units = ((86400, "d"), (3600, "h"), (60, "m"))
        unit, name = next((pair for pair in units if self.end >= 3 * pair[0]), (1, "s"))
        power = 10 ** math.floor(math.log10(self.end / unit / 5))
        step = next(power * size for size in (1, 2, 5, 10) if self.end / unit / power / size <= 6)
        many = int(self.end / unit / step) + 1
        return [(tick * step * unit, f"{tick * step:g}{name}") for tick in range(many)]


class Plot:
    def __init__(self, width: int, height: int, time: TimeAxis, low: float, high: float) -> None:
        self.width, self.height, self.time, self.low, self.high = width, height, time, low, high
        self._dots: dict[tuple[int, int], int] = {}
        self._cells: dict[tuple[int, int], Span] = {}
        self._levels: dict[int, dict[str, int]] = {}  # by column, then by role
        self._band: set[tuple[int, int]] = set()

    def column(self, seconds: float) -> int:
        return min(int(self.time.place(seconds) * self.width), self.width - 1)

    def row(self, value: float) -> int:
        return self._level(value) // 4

    def rule(self, seconds: float, role: str) -> None:
        column = self.column(seconds)
        for row in range(self.height):
            self._cells.setdefault((column, row), ("┊", role))

    def curve(self, points: Points, until: float, role: str) -> None:
        """Each value holds until the next. Values off the scale are left out."""
        across, last_level = 2 * self.width, None
        for x in range(min(int(self.time.place(until) * across) + 1, across)):
            seconds = self.time.seconds((x + 1) / across) if x < across - 1 else math.inf
            if not (seen := bisect_right(points, (seconds, math.inf))):
                continue
            level = self._level(points[seen - 1][1])
            ends = sorted((level, level if last_level is None else last_level))
            for y in range(max(ends[0], 0), min(ends[1] + 1, 4 * self.height)):
                self._dot(x, y, role)
            last_level = level
            self._levels.setdefault(x // 2, {})[role] = level

    def band(self, lows: Points, highs: Points) -> bool:
        """Each range holds until the next, and an infinite one is none. True if any is drawn."""
        for column in range(self.width):
            moment = self.time.seconds((column + 1) / self.width), math.inf
            ends = [
                points[seen - 1][1]
                for points in (highs, lows)
                if (seen := bisect_right(points, moment)) and points[seen - 1][1] < math.inf
            ]
            if len(ends) == 2:
                rows = range(max(self.row(ends[0]), 0), min(self.row(ends[1]) + 1, self.height))
                self._band.update((column, row) for row in rows)
        return bool(self._band)

    def dotted(self, points: Points, role: str) -> None:
        """One dot a column, on straight lines from point to point."""
        for column in range(self.width):
            seconds = self.time.seconds((column + 0.75) / self.width)
            if 0 < (seen := bisect_right(points, (seconds, math.inf))) < len(points):
                (since, first), (until, last) = points[seen - 1 : seen + 1]
                level = self._level(first + (last - first) * (seconds - since) / (until - since))
                if 0 <= level < 4 * self.height:
                    self._dot(2 * column + 1, level, role)

    def label(self, column: int, row: int, text: str, role: str) -> bool:
        """Write `text` if it has the room to itself, with a space or a rule at each side."""
        cells = [(column + offset, row) for offset in range(len(text))]
        if column < 0 or column + len(text) > self.width or not 0 <= row < self.height:
            return False
        sides = [(column - 1, row), (column + len(text), row)]
        if any(self._cells.get(cell, "┊")[0] != "┊" for cell in cells + sides):
            return False
        self._cells.update((cell, (letter, role)) for cell, letter in zip(cells, text, strict=True))
        return True

    def line(self, row: int) -> Line:
        """One row of cells, shaded where it lies in the band or between two curves."""
        cells = [self._cells.get((column, row), (" ", "")) for column in range(self.width)]
        for column, (letter, role) in enumerate(cells):
            levels = self._levels.get(column, {}).values()
            if (column, row) in self._band:
                cells[column] = (letter, f"{role} band") if role else (HATCH, "band")
            elif levels and min(levels) < 4 * row + 1.5 < max(levels):
                cells[column] = (letter, f"{role} gap".strip())
        runs = groupby(cells, key=lambda cell: cell[1])
        return [("".join(letter for letter, _ in run), role) for role, run in runs]

    def _dot(self, x: int, y: int, role: str) -> None:
        cell = (x // 2, y // 4)
        self._dots[cell] = self._dots.get(cell, 0) | _DOTS[x % 2][y % 4]
        self._cells[cell] = (chr(0x2800 + self._dots[cell]), role)

    def _level(self, value: float) -> int:
        """Dots down from the top."""
        return round((self.high - value) / (self.high - self.low) * (4 * self.height - 1))
