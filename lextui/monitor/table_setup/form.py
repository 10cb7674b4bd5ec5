"""The table's first rows, what is chosen so far, and the command that says the same."""

from collections.abc import Awaitable, Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import ClassVar

from lextui.monitor.dialogs.base import FAR, keys
from lextui.monitor.dialogs.choice import Choice, Option
from lextui.monitor.lines import Column, Line, hints, spread, table, wrap, wrap_message
from lextui.monitor.table_setup.draft import TableDraft
from lextui.monitor.widgets.canvas import Framed

# The lines of the window that are kept for all but the preview and the list.
_OTHER_LINES = 12


class Form(Choice):
    """Stays open while `on_pick` asks further questions over it."""

    BINDINGS: ClassVar = keys({"left": "pan(-1)", "right": "pan(1)"})
    widest = 110
    lines_left_in_sight = 0

    def __init__(self, draft: TableDraft, on_pick: Callable[[int], Awaitable[None]]) -> None:
        super().__init__(f"What to solve in {Path(draft.path).name}", [])
        self.draft, self.error = draft, ""
        self._on_pick = on_pick
        self._first_column = 0

    def present(self, draft: TableDraft, options: Sequence[Option], error: str = "") -> None:
        self.draft, self.options, self.error = draft, options, error
        self.action_move(0)

    def fill(self, width: int, height: int) -> Framed:
        """In a small window, the line that starts the search may have scrolled out of sight."""
        legend = hints(("↑↓", "move"), ("enter", "pick"), ("s", "start"), ("esc", "cancel"))
        return replace(super().fill(width, height), bottom_right=legend)

    def above(self, width: int) -> list[Line]:
        unclear = self.draft.table
        shown = range(min(self._first_column, len(unclear.columns) - 1), len(unclear.columns))
        columns = [
            Column(name, name in unclear.numeric, drop=place, most=20)
            for place, name in enumerate(unclear.columns[shown.start :])
        ]
        rows = [
            [(row[column] if column < len(row) else "", "") for column in shown]
            for row in unclear.preview[
                : max(self.app.size.height - _OTHER_LINES - len(self.options), 2)
            ]
        ]
        size = [(f"{unclear.items:,} items, {len(unclear.columns):,} columns", "muted")]
        preview = table(columns, rows, width)
        is_whole = not shown.start and preview == table(columns, rows, FAR)
        cause = f"{unclear.cause[:1].upper()}{unclear.cause[1:]}. Check the guesses below."
        return [
            *wrap(cause, width, "warning")[:2],
            *preview,
            spread(size, [] if is_whole else hints(("← →", "more columns")), width),
            [],
        ]

    def below(self, width: int) -> list[Line]:
        if self.error:
            return [[], *wrap_message(self.error, width)]
        return [[], [("The same as a command:", "muted")], *wrap(self.draft.command, width)]

    def explain(self, option: Option, width: int) -> list[Line]:
        return wrap(option.summary, width, "muted" if option.name.endswith("…") else "order")

    def action_pan(self, by: int) -> None:
        self._first_column = max(min(self._first_column + by, len(self.draft.table.columns) - 1), 0)
        self.redraw()

    async def action_pick(self) -> None:
        await self._on_pick(self.index)
