"""Dialogs with a line to type in."""

from collections.abc import Callable
from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Container
from textual.widgets import Input

from core.base.errors import InputError
from core.messages.text import printable
from lextui.monitor.dialogs.base import Answer, Dialog, DialogFrame, keys
from lextui.monitor.lines import Line, hints, wrap, wrap_message
from lextui.monitor.widgets.canvas import Framed

# Under the kitty protocol these keys may come without their text.
_KEYPAD = {"add": "+", "subtract": "-", "multiply": "*", "divide": "/", "decimal": "."}


class TextField(Input):
    def __init__(self, value: str) -> None:
        super().__init__(printable(value), compact=True, max_length=4096)
        self.cursor_blink = False  # a still screen sends nothing

    def validate_value(self, value: str) -> str:
        return printable(value)  # pasted text may hold control characters


class Typed(Dialog[Answer]):
    """The field lies over the third line inside the frame."""

    AUTO_FOCUS = "TextField"
    BINDINGS: ClassVar = keys({"enter": "pick"})

    def __init__(self, value: str = "") -> None:
        super().__init__()
        self.field = TextField(value)

    def compose(self) -> ComposeResult:
        yield Container(DialogFrame(self.fill), self.field)

    def on_mount(self) -> None:
        self.set_focus(self.field)

    async def take(self, key: events.Key) -> bool:
        """Edit the field at once. In Textual's queues, keys typed ahead overtake each other."""
        if letter := key.character if key.is_printable else _KEYPAD.get(key.key):
            self.field.replace(letter, *self.field.selection)
            return True
        edits = Binding.make_bindings(TextField.BINDINGS)
        action = next((edit.action for edit in edits if edit.key == key.key), None)
        if action is None or key.key in ("enter", "ctrl+c"):
            return False
        return await self.app.run_action(action, self.field)

    @staticmethod
    def above_field(question: str) -> list[Line]:
        return [[], [(question, "")], [("▸", "key")]]


class Prompt(Typed[Answer]):
    """`accept` turns the text into the answer. Its InputError is shown for another try."""

    widest = 72

    def __init__(
        self, heading: str, question: str, value: str, accept: Callable[[str], Answer], note: str
    ) -> None:
        super().__init__(value)
        self.heading, self.question, self.accept, self.note = heading, question, accept, note
        self.error = ""

    def _body(self, width: int) -> list[Line]:
        below = wrap_message(self.error, width) or wrap(self.note, width, "muted")
        return [*self.above_field(self.question), [], *below]

    def lines_wanted(self, width: int) -> int:
        return len(self._body(width)) + 1

    def fill(self, width: int, height: int) -> Framed:
        legend = hints(("enter", "accept"), ("esc", "cancel"))
        return Framed([(self.heading, "title")], self._body(width), bottom_right=legend)

    def action_pick(self) -> None:
        try:
            answer = self.accept(self.field.value.strip())
        except InputError as error:
            self.error = str(error)
            self.redraw()
        else:
            self.dismiss(answer)
