"""Each row's use and slack at the record, in the user's names and units."""

import math

import numpy as np

from core.formats.solutions.answer import total_of
from core.messages.text import number, range_words, rounded
from lextui.monitor.lines import Column, Line, Span, bar, table, width_of
from lextui.monitor.widgets.canvas import Framed, Panel

COLUMNS = (
    Column("row", most=60, least=16),
    Column("use", right=True),
    Column("limit", right=True, drop=1),
    Column("slack", right=True),
)


def _tightness(use: float, spare: float, lower: float, upper: float) -> float:
    """1 at a limit, falling to 0 as the slack grows to the size of the row's figures."""
    sizes = [abs(figure) for figure in (use, lower, upper) if math.isfinite(figure)]
    return max(1 - spare / (max(sizes) or 1), 0.0)


class RowsPanel(Panel):
    def fill(self, width: int, height: int) -> Framed:
        problem, check = self.view.problem, self.view.check()
        title, count = [("Rows", "title")], problem.own_size[1]
        if check is None or not count:
            words = self.view.no_record if count else "The problem has no rows."
            return Framed(title, [[(words, "muted")]])
        rows: list[list[Span]] = []
        bars: list[tuple[float, str]] = []
        for row in self.in_view(count, height - 1):
            use = check.activities[row]
            limits = float(problem.row_lower[row]), float(problem.row_upper[row])
            slack = total_of("", use, *limits).slack
            use, spare = self._without_noise(row, use, math.inf if slack is None else slack)
            rows.append(
                [
                    (problem.row_names[row], ""),
                    (number(use), "strong"),
                    (range_words(*limits, number) or "none", "muted"),
                    (number(spare) if math.isfinite(spare) else "-", "" if spare > 0 else "bound"),
                ]
            )
            bars.append((_tightness(use, spare, *limits), "record" if spare > 0 else "bound"))
        lines: list[Line] = table(COLUMNS, rows, width)
        if (length := width - width_of(lines[0]) - 2) >= 4:
            for line, (share, role) in zip(lines[1:], bars, strict=True):
                line += [("  ", ""), *bar(length, share, role)]
        title.append((f"  {count:,} at the record", "muted"))
        return Framed(title, lines, scroll=(self.first, count + 1))

    def _without_noise(self, row: int, *figures: float) -> list[float]:
        """The noise of a sum goes by the size of its terms, which may cancel."""
        problem, record = self.view.problem, self.view.timeline.record
        variables, rates = problem.rows.row(row)
        if record is None or not problem.continuous[variables].any():
            return list(figures)
        size = float(np.abs(rates * record.solution[variables]).max())
        return [rounded(figure, True, size) or 0 for figure in figures]
