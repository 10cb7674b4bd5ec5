"""The record in full: its chosen items beside each row's use and slack."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.containers import Container, Horizontal

from lextui.monitor.dialogs.base import MORE_MOVES, MOVES, Dialog, keys
from lextui.monitor.lines import Line, hints
from lextui.monitor.run_view import RunView
from lextui.monitor.widgets.canvas import Canvas
from lextui.monitor.widgets.headline import Headline
from lextui.monitor.widgets.items import Items
from lextui.monitor.widgets.rows import RowsPanel


class _Keys(Canvas):
    def draw(self, width: int, height: int) -> list[Line]:
        return [[(" ", ""), *hints(("↑↓", "Scroll"), ("tab", "Items or rows"), ("esc", "Back"))]]


class RecordView(Dialog[None]):
    BINDINGS: ClassVar = keys(
        MOVES | MORE_MOVES | {"tab,shift+tab,left,right": "other", "v,q,enter": "close"}
    )
    follows_run = True

    def __init__(self, view: RunView) -> None:
        super().__init__()
        self.view = view
        self._panels = [Items(view), RowsPanel(view)]  # the first is the one that scrolls

    def compose(self) -> ComposeResult:
        # A table's columns and the names of its requirements both need the whole width.
        self.set_class(self.view.problem.table is not None, "-stacked")
        yield Container(Headline(self.view), Horizontal(*self._panels), _Keys())

    def redraw(self) -> None:
        self._panels[0].border_role, self._panels[1].border_role = "reviewed", "frame"
        for canvas in self.query(Canvas):
            canvas.redraw()

    def action_move(self, by: int) -> None:
        self._panels[0].scroll_lines(by)

    def action_other(self) -> None:
        self._panels.reverse()
        self.redraw()
