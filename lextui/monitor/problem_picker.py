"""The picker for a file that holds several problems."""

from typing import ClassVar

from lextui.monitor.dialogs.base import keys
from lextui.monitor.dialogs.choice import Choice, Option, digit
from lextui.monitor.terminal import TerminalApp


class ProblemPicker(TerminalApp[int]):
    """Answers the problem's number, from 1."""

    BINDINGS: ClassVar = keys({"ctrl+c": "quit"})

    def __init__(self, names_and_sizes: list[str]) -> None:
        super().__init__()
        self._options = [
            Option(name, shortcut=digit(index)) for index, name in enumerate(names_and_sizes)
        ]

    async def on_mount(self) -> None:
        intro = f"The file holds {len(self._options):,} problems. Which one shall be solved?"
        choice = Choice("Pick a problem", self._options, intro)
        choice.widest = 72
        await self.push_screen(
            choice, lambda index: self.exit(None if index is None else index + 1)
        )
