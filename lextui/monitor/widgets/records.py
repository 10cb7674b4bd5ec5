"""The table of records, newest first."""

from core.messages.text import count, duration
from lextui.monitor.figures import difference
from lextui.monitor.lines import Column, Span, hints, table
from lextui.monitor.widgets.canvas import Framed, Panel

COLUMNS = (
    Column("#", right=True, drop=3),
    Column("time", right=True),
    Column("step", right=True, drop=2),
    Column("value", right=True),
    Column("gain", right=True, drop=4),
    Column("found by", drop=1, most=13),
    Column("order", drop=5, most=14),
)


class RecordsPanel(Panel):
    def fill(self, width: int, height: int) -> Framed:
        title = [("Records", "title")]
        total = len(self.view.timeline.records)
        if not total:
            return Framed(title, [[(self.view.no_record, "muted")]])
        rows = [self._row(total - 1 - age) for age in self.in_view(total, height - 1)]
        return Framed(
            title,
            table(COLUMNS, rows, width),
            top_right=hints(("v", "view")),
            bottom_right=hints(("↑↓", f"{total:,} records")) if total >= height else [],
            scroll=(self.first, total + 1),
        )

    def _row(self, index: int) -> list[Span]:
        records = self.view.timeline.records
        record = records[index]
        newest = index == len(records) - 1
        gain = difference(records[index - 1].objective, record.objective, self.view.snapshot.mixed)
        role = "strong" if newest else ""
        return [
            (str(index + 1), "muted"),
            (duration(record.seconds), role),
            (count(record.step), role),
            (self.view.number(record.objective), "best" if newest else "record"),
            (gain if index else "", "muted"),
            (record.strategy, role),
            ("" if record.strategy == "highs" else record.order, "order"),
        ]
