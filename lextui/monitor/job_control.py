"""Hands the terminal to the shell when the job is suspended, and takes it back after `fg`.

Textual's own handlers run in the middle of any code, and start one more input thread at each
SIGCONT. These run in the event loop, and taking or leaving the terminal twice does no harm.
"""

import asyncio
import os
import signal
import termios
from contextlib import suppress
from typing import Any

from textual.app import App

from lextui.monitor.safe_io import HangupSafeIO

# `fg` sends no signal to a job that already runs in the background.
_FOREGROUND_POLL_SECONDS = 0.1


class JobControlIO(HangupSafeIO):
    def __init__(self, app: App[Any], **options: Any) -> None:
        # A parent that cannot continue its children has them ignore SIGTSTP.
        self._may_suspend = signal.getsignal(signal.SIGTSTP) != signal.SIG_IGN
        super().__init__(app, **options)
        self._has_terminal = False
        self._is_muted = True
        self._retry: asyncio.TimerHandle | None = None
        self._loop.add_signal_handler(signal.SIGTSTP, self.suspend, os.getpid())
        self._loop.add_signal_handler(signal.SIGCONT, self._continue)

    def write(self, data: str) -> None:
        if not self._is_muted:
            super().write(data)

    def start_application_mode(self) -> None:
        if self._has_terminal or self._link.hung_up:
            return
        if not self._is_in_foreground():
            self._try_later()
            return
        self._has_terminal, self._is_muted = True, False
        first_modes = self.attrs_before
        super().start_application_mode()
        # After SIGSTOP and `bg`, the modes found may be those that this app left behind.
        self.attrs_before = first_modes or self.attrs_before
        self._link.show_title(True)
        self._app.refresh()

    def stop_application_mode(self) -> None:
        """For good, as the app ends."""
        for number in (signal.SIGTSTP, signal.SIGCONT):
            self._loop.remove_signal_handler(number)
        signal.signal(signal.SIGWINCH, signal.SIG_DFL)  # Textual's handler needs the loop
        if self._retry:
            self._retry.cancel()
        self._leave(drop_keys=True)

    def disable_input(self) -> None:
        """Unlike Textual's, it keeps unread keys, such as those typed just after `fg`."""
        self.exit_event.set()
        if self._key_thread:
            self._key_thread.join()
        self.exit_event.clear()

    def suspend(self, process: int = 0) -> None:
        """By default the whole job stops, or the shell would go on waiting for a wrapper script."""
        if not self._may_suspend:
            return
        self._step_aside(drop_keys=True)
        self._drain()
        # Unlike SIGSTOP, this does nothing where there is no shell to type `fg` in.
        signal.signal(signal.SIGTSTP, signal.SIG_DFL)
        os.kill(process, signal.SIGTSTP)
        self._loop.add_signal_handler(signal.SIGTSTP, self.suspend, os.getpid())
        self._try_later()

    def _continue(self) -> None:
        """SIGSTOP gives no warning, and the shell has since changed the modes and the screen."""
        self._step_aside(drop_keys=False)
        self.start_application_mode()

    def _try_later(self) -> None:
        if self._retry:
            self._retry.cancel()
        self._retry = self._loop.call_later(_FOREGROUND_POLL_SECONDS, self.start_application_mode)

    def _step_aside(self, *, drop_keys: bool) -> None:
        self._link.show_title(False)
        self._leave(drop_keys=drop_keys)
        self._is_muted = True

    def _leave(self, *, drop_keys: bool) -> None:
        if not self._has_terminal:
            return
        self._has_terminal = False
        modes, is_in_foreground = self.attrs_before, self._is_in_foreground()
        if not is_in_foreground:
            self.attrs_before = None  # the modes are the shell's, and setting them stops the job
        super().stop_application_mode()
        self.attrs_before = modes
        if self._writer_thread:  # unused, but Textual starts another each time
            self._writer_thread.stop()
        if drop_keys and is_in_foreground:  # they may hold answers to queries, unfit for a shell
            with suppress(termios.error):
                termios.tcflush(self.fileno, termios.TCIFLUSH)
