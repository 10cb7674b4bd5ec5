"""Record and bound over time, with the user's switches marked."""

import math
from bisect import bisect_right

from rich.cells import cell_len

from lextui.monitor.lines import Line, clip, hints
from lextui.monitor.widgets.canvas import Framed, Panel
from lextui.monitor.widgets.plot import Plot, Points, TimeAxis
from lextui.text import number, printable


class Chart(Panel):
    logarithmic = True  # most records come in the first moments

    def fill(self, width: int, height: int) -> Framed:
        timeline, now = self.view.timeline, self.view.snapshot.seconds
        title = [("Record and bound", "title")]
        records = [(record.seconds, record.objective) for record in timeline.records]
        bounds = timeline.bounds
        if not (records or bounds) or height < 2:
            words = "Nothing to draw." if self.view.snapshot.ended else "Nothing to draw yet."
            return Framed(title, [[(words, "muted")]])
        now = max(now, records[-1][0]) if records else now
        time, low, high = axes(records, bounds, now, self.logarithmic)

        scale = [(high, "muted"), (low, "muted")]
        scale += [
            (points[-1][1], role)
            for points, role in ((bounds, "bound"), (records, "record"))
            if points
        ]
        margin = min(max(len(_short(value)) for value, _ in scale), width // 2)
        plot = Plot(max(width - margin - 1, 1), height - 1, time, low, high)
        for switch in timeline.switches:
            plot.rule(switch.seconds, "faint")
        plot.curve(bounds, now, "bound")
        plot.curve(records, now, "record")
        self._name_switches(plot)
        labels = {plot.row(value): (_short(value), role) for value, role in scale}
        body = []
        for row in range(plot.height):
            text, role = labels.get(row, ("", ""))
            body.append([(text.rjust(margin), role), ("│", "frame"), *plot.line(row)])
        body.append([(" " * margin + "╰", "frame"), *self._time_line(plot)])
        legend = [("━ record", "record"), ("  ━ bound", "bound")]
        return Framed(
            title,
            body,
            top_right=hints(("t", "log time" if self.logarithmic else "linear time")),
            bottom_right=legend + ([("  ▲ switch", "order")] if timeline.switches else []),
        )

    def _name_switches(self, plot: Plot) -> None:
        middle_first = sorted(range(plot.height), key=lambda row: abs(row - plot.height // 2))
        for switch in list(reversed(self.view.timeline.switches))[: plot.height // 2]:
            name = clip(printable(switch.label), 14)
            if cell_len(name) != len(name):  # the plot has one letter to a cell
                name = name.encode("ascii", "replace").decode()
            column = plot.column(switch.seconds)
            starts = (column - len(name), column + 1)
            spots = ((start, row) for row in middle_first for start in starts)
            any(plot.label(start, row, name, "order") for start, row in spots)

    def _time_line(self, plot: Plot) -> Line:
        cells: Line = [("─", "frame")] * plot.width
        marks = {plot.column(switch.seconds) for switch in self.view.timeline.switches}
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
    records: Points, bounds: Points, now: float, logarithmic: bool
) -> tuple[TimeAxis, float, float]:
    """The time axis, and the lowest and highest value.

    Early values far from the rest would flatten the curves, so they are left off.
    """
    core = [value for _, value in (*records[len(records) // 2 :], *bounds[-1:])]
    reach = 1.5 * (max(core) - min(core)) or math.inf
    least, most = min(core) - reach, max(core) + reach
    # The first record and bound come before the search, and would only stretch the time axis.
    moments = (at for at, value in (*records[1:], *bounds[1:]) if least <= value <= most)
    time = TimeAxis.covering(min(moments, default=now) / 2, now, logarithmic)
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
