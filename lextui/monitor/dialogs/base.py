"""What all dialogs share: a frame in the middle of the screen, closed with Escape."""

from collections.abc import Callable, Generator
from contextlib import suppress
from typing import Any, ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import ModalScreen

from lextui.monitor.terminal import Answer, TerminalApp
from lextui.monitor.widgets.canvas import Canvas, Frame, Framed

FAR = 10**9


def keys(table: dict[str, str]) -> list[BindingType]:
    """Bindings with priority, which are handled in the sequence they were typed."""
    return [Binding(key, action, priority=True) for key, action in table.items()]


MOVES = {"up": "move(-1)", "down": "move(1)", "pageup": "move(-10)", "pagedown": "move(10)"}
# For dialogs in which nothing is typed.
MORE_MOVES = {"k": "move(-1)", "j": "move(1)", "home": f"move(-{FAR})", "end": f"move({FAR})"}


class DialogFrame(Frame):
    """A frame that a dialog fills."""

    border_role = "reviewed"

    def __init__(self, filler: Callable[[int, int], Framed]) -> None:
        super().__init__()
        self._filler = filler

    def fill(self, width: int, height: int) -> Framed:
        return self._filler(width, height)


class Dialog(ModalScreen[Answer | None]):
    """Answers None when it is closed without a choice."""

    BINDINGS: ClassVar = keys({"escape": "close"})
    widest = 96
    lines_left_in_sight = 4  # of the screen behind, whose main figures are at its top
    follows_run = False  # whether it is drawn anew when the run's figures change

    def fill(self, width: int, height: int) -> Framed:
        raise NotImplementedError

    def lines_wanted(self, width: int) -> int:
        return FAR

    def compose(self) -> ComposeResult:
        yield DialogFrame(self.fill)

    def on_mount(self) -> None:
        self.redraw()

    def on_resize(self) -> None:
        self.redraw()

    def redraw(self) -> None:
        if not (found := self.query_children("DialogFrame, Container")):
            return
        room, outer = self.app.size, found.first()
        # A narrow margin would show only slivers of the frames behind.
        width = self.widest if room.width >= self.widest + 16 else max(room.width, 8)
        tallest = max(room.height - self.lines_left_in_sight, min(room.height, 12))
        height = self.lines_wanted(width - 4) + 2
        if height > tallest - 4:
            height = tallest
        if outer.outer_size != (width, height):
            outer.styles.width, outer.styles.height = width, height
        for canvas in self.query(Canvas):
            canvas.redraw()

    async def take(self, key: events.Key) -> bool:
        """A chance to use a key before any binding does."""
        return False

    def action_close(self) -> None:
        self.dismiss(None)


# A series of questions: it yields each dialog, and is sent the answer. Awaiting the answers in a
# Textual worker would let keys typed ahead overtake the dialog that they are meant for.
Questions = Generator[Dialog[Any], Any, None]


class DialogApp(TerminalApp[Answer]):
    """An app that asks questions, and loses no key that is typed ahead."""

    async def on_event(self, event: events.Event) -> None:
        if not (isinstance(event, events.Key) and await self._dialog_takes(event)):
            await super().on_event(event)

    async def _dialog_takes(self, key: events.Key) -> bool:
        screen = self.screen
        return not key.is_forwarded and isinstance(screen, Dialog) and await screen.take(key)

    async def ask(self, questions: Questions, last_answer: object = None) -> None:
        """Open the next dialog of a series. Cancelling one ends the series."""

        async def answered(answer: object) -> None:
            if answer is not None:
                await self.ask(questions, answer)
            self.after_answer()

        with suppress(StopIteration):
            await self.push_screen(questions.send(last_answer), answered)

    def after_answer(self) -> None:
        pass
