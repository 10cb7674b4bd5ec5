"""An app that suits itself to the terminal's colours and locale, and leaves when it hangs up."""

import asyncio
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import ClassVar, TypeVar

from textual.app import App
from textual.binding import Binding
from textual.driver import Driver
from textual.filter import LineFilter

from core.messages.text import printable
from lextui.monitor import palette
from lextui.monitor.ascii import AsciiFilter, ascii_only, to_ascii
from lextui.monitor.keys import TERMINAL_KEYS

Answer = TypeVar("Answer")

_LEAVE_ON = ("SIGHUP", "SIGTERM", "SIGINT")
_TAKEN_BY_TEXTUAL = ("SIGTSTP", "SIGCONT", "SIGWINCH")
_SAVE_TITLE, _RESTORE_TITLE = "\x1b[22;0t", "\x1b[23;0t"


class TerminalApp(App[Answer]):
    CSS_PATH = Path(__file__).with_name("monitor.tcss")
    ENABLE_COMMAND_PALETTE = False
    BINDINGS: ClassVar = [
        *(binding for key in TERMINAL_KEYS for binding in key.bindings()),
        Binding("ctrl+c", "quit", priority=True),
    ]

    def __init__(self) -> None:
        self.ascii_only = ascii_only()
        self.hung_up = False
        self.bytes_queued = self.bytes_sent = 0
        self._shown_title = ""
        self._ascii_filter = AsciiFilter()
        super().__init__(ansi_color=True)
        self.animation_level = "none"
        many_colours = self.console.color_system in ("256", "truecolor") and not self.no_color
        self.role_styles = palette.styles(many_colours)
        theme = palette.theme(many_colours)
        self.register_theme(theme)
        self.theme = theme.name

    def get_driver_class(self) -> type[Driver]:
        if sys.platform == "win32":
            return super().get_driver_class()
        from lextui.monitor.job_control import JobControlIO

        return JobControlIO

    def get_line_filters(self) -> Sequence[LineFilter]:
        filters = super().get_line_filters()
        return [*filters, self._ascii_filter] if self.ascii_only else filters

    def show(self) -> Answer | None:
        """Run until the app exits. None after a hang-up. Signal handlers are put back."""
        names = [name for name in _LEAVE_ON + _TAKEN_BY_TEXTUAL if hasattr(signal, name)]
        before = {name: signal.getsignal(signal.Signals[name]) for name in names}
        for name in set(names) & set(_LEAVE_ON):
            signal.signal(signal.Signals[name], lambda *_: self.hang_up())
        try:
            # Legacy mouse reports can crash Textual (issue 6668), and without the mouse the
            # terminal's own text selection works.
            return asyncio.run(self.run_async(mouse=False))
        finally:
            for name, handler in before.items():
                signal.signal(signal.Signals[name], handler or signal.SIG_DFL)

    def retitle(self, title: str) -> None:
        """Name the terminal's window or tab. An empty title gives it its own back."""
        title = to_ascii(printable(title)) if self.ascii_only else printable(title)
        if title != self._shown_title and self._driver is not None:
            self._driver.write(_title_change(self._shown_title, title))
            self._shown_title = title

    def show_title(self, shown: bool) -> None:
        """While the shell has the terminal, it has its own title too."""
        if (title := self._shown_title) and self._driver is not None:
            self._driver.write(_title_change("", title) if shown else _title_change(title, ""))

    def action_redraw(self) -> None:
        self.refresh()

    def action_suspend_process(self) -> None:
        if suspend := getattr(self._driver, "suspend", None):  # Windows has no job control
            suspend()

    def _set_pointer_shape(self, shape: str) -> None:
        """The mouse is left to the terminal, and some take this sequence for a title."""

    def on_unmount(self) -> None:
        self.retitle("")

    def on_ready(self) -> None:
        if self.hung_up:
            self.exit()

    def hang_up(self) -> None:
        """Leave at once. Safe from a signal handler and from any thread."""
        self.hung_up = True
        if self._loop is not None:
            with suppress(RuntimeError):  # the loop has closed already
                self._loop.call_soon_threadsafe(self.exit)


def _title_change(old: str, new: str) -> str:
    return f"{'' if old else _SAVE_TITLE}\x1b]0;{new}\x1b\\{'' if new else _RESTORE_TITLE}"
