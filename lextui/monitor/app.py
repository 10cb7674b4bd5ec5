"""The monitor: a timer pulls from the source, and keys send commands to it."""

import asyncio
import time
from typing import ClassVar

from textual import events
from textual.binding import Binding

from core.messages.commands import Stop
from core.messages.text import share
from lextui.monitor.dashboard import Dashboard
from lextui.monitor.dialogs.base import Dialog
from lextui.monitor.dialogs.choice import Option
from lextui.monitor.dialogs.help import Help
from lextui.monitor.dialogs.leave import Leave
from lextui.monitor.dialogs.limits import ask_limit
from lextui.monitor.dialogs.order import ask_order
from lextui.monitor.dialogs.panels import Alternatives, RecordView
from lextui.monitor.dialogs.strategy import ask_strategy
from lextui.monitor.dialogs.write import ask_path
from lextui.monitor.keys import KEYS
from lextui.monitor.lines import clip
from lextui.monitor.pacing import OPENING_SECONDS, OPENING_TICK_SECONDS, TICK_SECONDS, Allowance
from lextui.monitor.run_view import RunView
from lextui.monitor.steering import SteeringApp

# After a key, look again soon, as the engine takes a moment to obey.
FOLLOW_UP_SECONDS = (0.04, 0.12)
STOP_PATIENCE_SECONDS = 2.0


class Monitor(SteeringApp):
    """Answers "quit" or "detached"."""

    TITLE = "lextui"
    BINDINGS: ClassVar = [
        *(binding for key in KEYS for binding in key.bindings()),
        Binding("ctrl+c,ctrl+q", "interrupt", priority=True),
    ]

    def __init__(self, view: RunView) -> None:
        super().__init__(view)
        self.dashboard = Dashboard(view)
        self._allowance = Allowance()
        self._stale = False
        view.pull()
        self._had_ended = view.snapshot.ended

    def get_default_screen(self) -> Dashboard:
        return self.dashboard

    def on_mount(self) -> None:
        self.set_interval(TICK_SECONDS, self._tick)
        self._opening = self.set_interval(OPENING_TICK_SECONDS, self._watch_opening)
        self._announce()

    def _watch_opening(self) -> None:
        """The bound moves most in the first moments, and only snapshots tell of it."""
        before = self.view.snapshot.state
        self._stale |= self.view.pull()
        snapshot = self.view.snapshot
        if snapshot.state != before:
            self._draw_if_stale()
        if snapshot.seconds > OPENING_SECONDS or snapshot.state not in ("compiling", "running"):
            self._opening.stop()

    def _tick(self) -> None:
        self._stale |= self.view.pull()
        if self._allowance.permits(self.bytes_queued, self.bytes_sent, self.size.area):
            self._draw_if_stale()

    def look(self) -> None:
        """Pull and draw now, outside the allowance."""
        self._stale |= self.view.pull()
        self._draw_if_stale()

    def _draw_if_stale(self) -> None:
        if self._stale and self.screen_stack:
            self._stale = False
            self.dashboard.redraw()
            if isinstance(self.screen, Dialog) and self.screen.follows_run:
                self.screen.redraw()
            self._announce()

    def _announce(self) -> None:
        """For a user who is looking elsewhere: the terminal's title, and its bell at the end."""
        view, snapshot = self.view, self.view.snapshot
        gap = f", gap {share(snapshot.gap)}" if snapshot.gap else ""
        self.retitle(f"{view.state_name}{gap} - {clip(view.title, 40)} - lextui")
        if snapshot.ended and not (self._had_ended or view.replay):
            self.bell()
        self._had_ended = snapshot.ended

    async def on_event(self, event: events.Event) -> None:
        if not isinstance(event, events.Key) or event.is_forwarded:
            await super().on_event(event)
            return
        if self.screen is self.dashboard:
            self.view.mark_read()
        await super().on_event(event)
        self.after_answer()
        for delay in FOLLOW_UP_SECONDS:
            self.set_timer(delay, self.look)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        keys = [key for key in KEYS if key.action == action]
        on_top = self.screen is self.dashboard
        return not keys or (on_top and any(key.applies(self.view) for key in keys))

    def after_answer(self) -> None:
        self._stale = True
        self.look()

    def on_unmount(self) -> None:
        if self.view.diagnosis:
            self.view.diagnosis.cancel()

    async def action_order(self) -> None:
        await self.ask(ask_order(self.view))

    async def action_strategy(self) -> None:
        await self.ask(ask_strategy(self.view))

    async def action_write(self) -> None:
        await self.ask(ask_path(self.view))

    async def action_limits(self) -> None:
        await self.ask(ask_limit(self.view))

    async def action_view_record(self) -> None:
        await self.push_screen(RecordView(self.view))

    async def action_alternatives(self) -> None:
        await self.push_screen(Alternatives(self.view))

    async def action_help(self) -> None:
        await self.push_screen(Help(self.view))

    def action_detach(self) -> None:
        self.exit("detached")

    async def action_quit(self) -> None:
        if self.view.live and self.view.run_id is not None:
            await self.push_screen(Leave(self.view.run_id), self._leave)
        else:
            await self._leave(Leave.STOP)

    async def action_interrupt(self) -> None:
        """Ctrl+C quits from anywhere. Pressed again at the question, it stops the run."""
        if isinstance(self.screen, Leave):
            await self._leave(Leave.STOP)
            return
        while self.screen is not self.dashboard:
            await self.pop_screen()
        await self.action_quit()

    async def _leave(self, choice: Option | None) -> None:
        if choice is None:
            self.after_answer()
            return
        if choice is not Leave.STOP:
            self.exit("detached")
            return
        if self.view.live and self.view.send(Stop()):
            # Wait for the last events, so that the result printed is the final one.
            deadline = time.monotonic() + STOP_PATIENCE_SECONDS
            while self.view.live and time.monotonic() < deadline:
                await asyncio.sleep(0.02)
                self.view.pull()
        self.exit("quit")
