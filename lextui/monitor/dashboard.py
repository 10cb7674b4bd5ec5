"""The main screen: where each widget goes, at each size of window."""

from textual.app import ComposeResult
from textual.containers import Container, Horizontal, Vertical
from textual.screen import Screen

from lextui.monitor.run_view import RunView
from lextui.monitor.widgets.canvas import Canvas
from lextui.monitor.widgets.chart import Chart
from lextui.monitor.widgets.headline import Headline
from lextui.monitor.widgets.interval import IntervalPanel
from lextui.monitor.widgets.key_bar import KeyBar
from lextui.monitor.widgets.parts import PartsPanel
from lextui.monitor.widgets.records import RecordsPanel
from lextui.monitor.widgets.rows import RowsPanel
from lextui.monitor.widgets.status import Status
from lextui.monitor.widgets.stretches import Stretches
from lextui.monitor.widgets.too_small import TooSmall
from lextui.monitor.widgets.workers import WorkersPanel

WIDE, WIDER, TALL, ROOMY, SHORT = 110, 124, 36, 26, 24


class Dashboard(Screen[None]):
    def __init__(self, view: RunView) -> None:
        super().__init__()
        self.view = view
        self.records, self.chart, self.interval = (
            RecordsPanel(view),
            Chart(view),
            IntervalPanel(view),
        )
        self.stretches = Stretches(view)

    def compose(self) -> ComposeResult:
        self._suit_size()
        with Container(id="panels"):
            yield Headline(self.view)
            lists = Vertical(self.records, Stretches(self.view), id="lists")
            yield Horizontal(lists, self.chart, id="progress")
            work = WorkersPanel(self.view), PartsPanel(self.view), RowsPanel(self.view)
            yield Horizontal(*work, id="work")
            yield self.interval
            yield self.stretches
            yield PartsPanel(self.view)
            yield Status(self.view)
            yield KeyBar(self.view)
        yield TooSmall(self.view)

    def on_resize(self) -> None:
        self._suit_size()
        self.redraw()

    def _suit_size(self) -> None:
        width, height = self.app.size
        self.set_class(width < TooSmall.NEEDS[0] or height < TooSmall.NEEDS[1], "-small")
        self.set_class(width >= WIDE, "-wide")
        self.set_class(width >= WIDER, "-wider")
        self.set_class(height >= TALL, "-tall")
        self.set_class(height < SHORT, "-short")

    def redraw(self) -> None:
        # The estimate keeps its line while it is away, so that the panels hold still.
        self.set_class(self.view.has_band and not self.has_class("-short"), "-estimate")
        self.set_class(self.view.notes_unread and self.app.size.height < ROOMY, "-crowded")
        for canvas in self.query(Canvas):
            canvas.redraw()

    def action_scroll_list(self, lines: int) -> None:
        (self.stretches if self.has_class("-stretches") else self.records).scroll_lines(lines)

    def action_stretches(self) -> None:
        self.remove_class("-parts").toggle_class("-stretches")

    def action_parts(self) -> None:
        self.remove_class("-stretches").toggle_class("-parts")

    def action_time_axis(self) -> None:
        self.chart.logarithmic = not self.chart.logarithmic

    def action_next_worker(self) -> None:
        self.interval.next_worker()

    def action_zoom(self) -> None:
        self.interval.toggle_zoom()

    def action_pan(self, direction: int) -> None:
        self.interval.pan(direction)
