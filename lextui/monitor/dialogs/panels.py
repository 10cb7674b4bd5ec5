"""Views that fill the window with panels under the headline: the record, and the list."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.containers import Container, Horizontal

from lextui.monitor.dialogs.base import MORE_MOVES, MOVES, Dialog, keys
from lextui.monitor.lines import Line, hints
from lextui.monitor.run_view import RunView
from lextui.monitor.widgets.alternatives import Changes, Ranks, Shared
from lextui.monitor.widgets.canvas import Canvas, Panel
from lextui.monitor.widgets.headline import Headline
from lextui.monitor.widgets.items import Items
from lextui.monitor.widgets.rows import RowsPanel


class Legend(Canvas):
    def __init__(self, *moves: tuple[str, str]) -> None:
        super().__init__()
        self._moves = moves

    def draw(self, width: int, height: int) -> list[Line]:
        return [[(" ", ""), *hints(*self._moves, ("esc", "Back"))]]


class PanelsView(Dialog[None]):
    """One panel at a time scrolls. The last two stand side by side."""

    BINDINGS: ClassVar = keys(
        MOVES
        | MORE_MOVES
        | {"tab,right": "other(1)", "shift+tab,left": "other(-1)", "q,enter": "close"}
    )
    follows_run = True

    def __init__(self, view: RunView, panels: list[Panel], legend: Legend) -> None:
        super().__init__()
        self.view, self._panels, self._legend, self._active = view, panels, legend, 0

    def compose(self) -> ComposeResult:
        pair = Horizontal(*self._panels[-2:])
        yield Container(Headline(self.view), *self._panels[:-2], pair, self._legend)

    def redraw(self) -> None:
        for place, panel in enumerate(self._panels):
            panel.border_role = "reviewed" if place == self._active else "frame"
        for canvas in self.query(Canvas):
            canvas.redraw()

    def action_move(self, by: int) -> None:
        self._panels[self._active].scroll_lines(by)
        self.redraw()

    def action_other(self, by: int) -> None:
        self._active = (self._active + by) % len(self._panels)
        self.redraw()


class RecordView(PanelsView):
    BINDINGS: ClassVar = keys({"v": "close"})

    def __init__(self, view: RunView) -> None:
        legend = Legend(("↑↓", "Scroll"), ("tab", "Items or rows"))
        super().__init__(view, [Items(view), RowsPanel(view)], legend)
        if view.problem.table is not None:  # Its columns and its requirements need the whole width.
            self.add_class("-stacked")


class Alternatives(PanelsView):
    BINDINGS: ClassVar = keys(
        {"less_than_sign,comma": "jump(-1)", "greater_than_sign,full_stop": "jump(1)", "a": "close"}
    )

    def __init__(self, view: RunView) -> None:
        legend = Legend(("↑↓", "Move"), ("< >", "A tenth"), ("tab", "Next panel"))
        super().__init__(view, [ranks := Ranks(view), Changes(view, ranks), Shared(view)], legend)

    def action_move(self, by: int) -> None:
        if not self._active:
            self._panels[1].first = 0
        super().action_move(by)

    def action_jump(self, direction: int) -> None:
        self._active = 0
        self.action_move(direction * max(len(self.view.solutions) // 10, 1))
