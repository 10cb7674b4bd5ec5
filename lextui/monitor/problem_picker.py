"""The picker for a file that holds several problems."""

from lextui.monitor.dialogs.choice import Choice, Option
from lextui.monitor.terminal import TerminalApp


class _Numbered(Choice):
    """A number may have several digits, so typing one only moves to its entry."""

    widest = 64
    _typed = 0

    def action_move(self, by: int) -> None:
        self._typed = 0
        super().action_move(by)

    async def action_shortcut(self, key: str) -> None:
        if not key.isdecimal():
            return
        for number in (10 * self._typed + int(key), int(key)):
            if 1 <= number <= len(self.options):
                self.action_move(number - 1 - self.index)
                self._typed = number
                return


class ProblemPicker(TerminalApp[int]):
    """Answers the problem's number, from 1."""

    def __init__(self, names_and_sizes: list[str]) -> None:
        super().__init__()
        digits = len(str(len(names_and_sizes)))
        self._options = [
            Option(name, shortcut=f"{number:>{digits}}")
            for number, name in enumerate(names_and_sizes, 1)
        ]

    async def on_mount(self) -> None:
        intro = f"The file holds {len(self._options):,} problems. Type a number, or move to one."
        await self.push_screen(
            _Numbered("Pick a problem", self._options, intro),
            lambda picked: self.exit(picked and int(picked.shortcut)),
        )
