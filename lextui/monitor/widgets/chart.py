"""Record and bound over time, with what is expected of them, and the user's switches."""

import math
from bisect import bisect_right
from itertools import product

from rich.cells import cell_len

from core.messages.text import number
from lextui.monitor.lines import Line, clip, hints, join
from lextui.monitor.widgets.canvas import Framed, Panel
from lextui.monitor.widgets.plot import HATCH, Plot, Points, TimeAxis

# How far the time axis may run ahead for a forecast, in multiples of the time so far.
AHEAD_LOGARITHMIC, AHEAD_LINEAR = 12, 2.5
STEADY_FALL = 5  # values of the bound


class Chart(Panel):
    logarithmic = True  # most records come in the first moments
    _horizon = 0.0

    def fill(self, width: int, height: int) -> Framed:
        timeline, now = self.view.timeline, self.view.snapshot.seconds
        title = [("Record and bound", "title")]
        records = [(record.seconds, record.objective) for record in timeline.records]
        bounds = timeline.bounds
        if not (records or bounds) or height < 2:
            words = "Nothing to draw." if self.view.snapshot.ended else "Nothing to draw yet."
            return Framed(title, [[(words, "muted")]])
        now = max(now, records[-1][0]) if records else now
        path = self._expected_bounds()
        time, low, high = axes(records, bounds, now, self.logarithmic, self._look_ahead(path))

        scale = [(high, "muted"), (low, "muted")]
        scale += [
            (points[-1][1], role)
            for points, role in ((bounds, "bound"), (records, "record"))
            if points
        ]
        margin = min(max(len(_short(value)) for value, _ in scale), width // 2)
        plot = Plot(max(width - margin - 1, 1), height - 1, time, low, high)
        has_band = self.view.has_band and plot.band(*timeline.band)
        plot.dotted(path, "forecast")
        plot.curve(bounds, now, "bound")
        plot.curve(records, now, "record")
        self._name_switches(plot)
        labels = {plot.row(value): (_short(value), role) for value, role in scale}
        body = []
        for row in range(plot.height):
            text, role = labels.get(row, ("", ""))
            body.append([(text.rjust(margin), role), ("│", "frame"), *plot.line(row)])
        body.append([(" " * margin + "╰", "frame"), *self._time_line(plot)])
        legend = [[("━ record", "record")], [("━ bound", "bound")]]
        legend += [[(HATCH, "band"), (" likely optimum", "estimate")]] if has_band else []
        legend += [[("··· expected" + " bound" * has_band, "forecast")]] if path else []
        legend += [[("▲ switch", "order")]] if timeline.switched else []
        return Framed(
            title,
            body,
            top_right=hints(("t", "log time" if self.logarithmic else "linear time")),
            bottom_right=join(legend, "  ", width - 1),
        )

    def _expected_bounds(self) -> Points:
        snapshot = self.view.snapshot
        path = snapshot.forecast.bound_path if snapshot.forecast else ()
        if snapshot.ended or snapshot.bound is None or not path:
            return []
        ahead = ((snapshot.seconds + later, bound) for later, bound in path)
        return [(snapshot.seconds, snapshot.bound), *ahead]

    def _look_ahead(self, path: Points) -> float:
        """The time up to which the path is drawn. It holds still while the forecast wavers."""
        if not path:
            return 0.0
        reach = AHEAD_LOGARITHMIC if self.logarithmic else AHEAD_LINEAR
        wanted = min(path[-1][0], reach * path[0][0])
        if not wanted <= self._horizon <= 2 * wanted:
            self._horizon = 1.3 * wanted
        return self._horizon

    def _name_switches(self, plot: Plot) -> None:
        """Newest first, each that has room to the left of those named so far."""
        middle_first = sorted(range(plot.height), key=lambda row: abs(row - plot.height // 2))
        taken_from = plot.width + 1
        for stretch in reversed(self.view.timeline.switched):
            name = clip(f"#{stretch.number} {stretch.label}", 16)
            if cell_len(name) != len(name):  # the plot has one letter to a cell
                name = name.encode("ascii", "replace").decode()
            column = plot.column(stretch.start.seconds)
            if column >= taken_from - 1:
                continue
            starts = [column + 1] * (column + len(name) + 1 < taken_from) + [column - len(name)]
            for start, row in product(starts, middle_first):
                if plot.label(start, row, name, "order"):
                    plot.rule(stretch.start.seconds, "faint")
                    taken_from = min(start, column)
                    break

    def _time_line(self, plot: Plot) -> Line:
        cells: Line = [("─", "frame")] * plot.width
        marks = {plot.column(one.start.seconds) for one in self.view.timeline.switched}
        free_from = 0
        for seconds, label in plot.time.ticks():
            start = max(min(plot.column(seconds) - len(label) // 2, plot.width - len(label)), 0)
            stop = start + len(label)
            if start >= free_from and marks.isdisjoint(range(start, stop)):
                cells[start:stop] = [(letter, "muted") for letter in label]
                free_from = stop + 1
        for column in marks:
            cells[column] = ("▲", "order")
        return cells


def axes(
    records: Points, bounds: Points, now: float, logarithmic: bool, horizon: float = 0.0
) -> tuple[TimeAxis, float, float]:
    """The time axis, and the lowest and highest value.

    Early values far from the rest would flatten the curves, so they are left off.
    """
    if len(bounds) >= STEADY_FALL:  # then that is the story, however small the gap has become
        points, margin = (*records[-1:], bounds[len(bounds) // 4], bounds[-1]), 0.75
    else:
        points, margin = (*records[len(records) // 2 :], *bounds[-1:]), 1.5
    core = [value for _, value in points]
    reach = margin * (max(core) - min(core)) or math.inf
    least, most = min(core) - reach, max(core) + reach
    # The first record and bound come before the search, and would only stretch the time axis.
    moments = (at for at, value in (*records[1:], *bounds[1:]) if least <= value <= most)
    time = TimeAxis.covering(min(moments, default=now) / 2, max(now, horizon), logarithmic)
    shown = (*_since(records, time.start), *_since(bounds, time.start))
    values = [value for _, value in shown if least <= value <= most]
    low, high = min(values), max(values)
    return time, low if low < high else low - max(abs(low) // 100, 1), high


def _since(points: Points, seconds: float) -> Points:
    """The point that holds at `seconds`, and the later ones."""
    return points[max(bisect_right(points, (seconds, math.inf)) - 1, 0) :]


def _short(value: float) -> str:
    text = number(value)
    return text if len(text) <= 11 else f"{value:,.7g}"
