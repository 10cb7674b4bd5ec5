"""The list of solutions, what the one in hand changes, and how often each item is taken."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.containers import Container, Horizontal

from lextui.monitor.dialogs.base import MORE_MOVES, MOVES, Dialog, keys
from lextui.monitor.lines import Line, hints
from lextui.monitor.run_view import RunView
from lextui.monitor.widgets.alternatives import Changes, Ranks, Shared
from lextui.monitor.widgets.canvas import Canvas, Panel
from lextui.monitor.widgets.headline import Headline


class _Keys(Canvas):
    def draw(self, width: int, height: int) -> list[Line]:
        moves = ("↑↓", "Move"), ("< >", "A tenth"), ("tab", "Next panel")
        return [[(" ", ""), *hints(*moves, ("esc", "Back"))]]


class Alternatives(Dialog[None]):
    BINDINGS: ClassVar = keys(
        MOVES
        | MORE_MOVES
        | {"less_than_sign,comma": "jump(-1)", "greater_than_sign,full_stop": "jump(1)"}
        | {"tab,right": "other(1)", "shift+tab,left": "other(-1)", "a,q,enter": "close"}
    )
    follows_run = True

    def __init__(self, view: RunView) -> None:
        super().__init__()
        self.view, self._ranks = view, Ranks(view)
        self._panels: list[Panel] = [self._ranks, Changes(view, self._ranks), Shared(view)]
        self._active = 0

    def compose(self) -> ComposeResult:
        yield Container(Headline(self.view), self._ranks, Horizontal(*self._panels[1:]), _Keys())

    def redraw(self) -> None:
        for place, panel in enumerate(self._panels):
            panel.border_role = "reviewed" if place == self._active else "frame"
        for canvas in self.query(Canvas):
            canvas.redraw()

    def action_move(self, by: int) -> None:
        if not self._active:
            self._panels[1].first = 0
        self._panels[self._active].scroll_lines(by)
        self.redraw()

    def action_jump(self, direction: int) -> None:
        self._active = 0
        self.action_move(direction * max(len(self.view.solutions) // 10, 1))

    def action_other(self, by: int) -> None:
        self._active = (self._active + by) % len(self._panels)
        self.redraw()
