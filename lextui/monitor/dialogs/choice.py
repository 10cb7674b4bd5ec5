"""Pick one of a list, where each entry has a line that explains it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from lextui.monitor.dialogs.base import MORE_MOVES, MOVES, Dialog, keys
from lextui.monitor.lines import Line, clip, fit, highlight, hints, width_of, wrap
from lextui.monitor.widgets.canvas import Framed

SHORTCUTS = "1234567890abcdefghilmnoprstuvwxyz"
NAME_WIDTH = 18


@dataclass(frozen=True)
class Option:
    """With a `refusal`, the option is shown with that reason and cannot be picked."""

    name: str
    summary: str = ""
    shortcut: str = ""
    current: bool = False
    refusal: str = ""
    section: str = ""  # a heading to put above this option


class Choice(Dialog[Option]):
    """Answers the option picked."""

    BINDINGS: ClassVar = keys(
        MOVES
        | MORE_MOVES
        | {"enter": "pick", "q": "close"}
        | {key: f"shortcut('{key}')" for key in SHORTCUTS}
    )

    def __init__(self, heading: str, options: Sequence[Option], intro: str = "") -> None:
        super().__init__()
        self.heading, self.options, self.intro = heading, options, intro
        self.index = next((index for index, one in enumerate(options) if one.current), 0)
        self._first = 0

    def above(self, width: int) -> list[Line]:
        """The lines over the list, which stay while it scrolls."""
        return [[], *wrap(self.intro, width), []] if self.intro else [[]]

    def below(self, width: int) -> list[Line]:
        return [[]]

    def lines_wanted(self, width: int) -> int:
        return len(self.above(width) + self._arrange(width)[0] + self.below(width))

    def fill(self, width: int, height: int) -> Framed:
        above, (lines, chosen), below = self.above(width), self._arrange(width), self.below(width)
        above = above[: max(height - len(below) - min(len(lines), 3), 0)]
        room = max(height - len(above) - len(below), 1)
        self._first = min(max(self._first, chosen.stop - room), chosen.start)
        self._first = max(min(self._first, len(lines) - room), 0)
        return Framed(
            [(self.heading, "title")],
            above + lines[self._first : self._first + room] + below,
            bottom_right=hints(("↑↓", "move"), ("enter", "pick"), ("esc", "cancel")),
            scroll=(self._first, len(above + lines + below)),
        )

    def explain(self, option: Option, width: int) -> list[Line]:
        """What stands after an option's name."""
        if option.refusal:
            return wrap(f"Does not apply: {option.refusal}", width, "warning")
        return wrap(option.summary, width, "muted")

    @property
    def _names(self) -> int:
        return min(max((width_of([(one.name, "")]) for one in self.options), default=0), 70)

    @property
    def indent(self) -> int:
        """The cells before what `explain` gives."""
        return min(self._names, NAME_WIDTH) + 7

    def _arrange(self, width: int) -> tuple[list[Line], range]:
        """All the lines of the list, and those of the highlighted option."""
        lines: list[Line] = []
        names, chosen = self._names, range(0)
        for index, option in enumerate(self.options):
            if option.section:
                lines.append([(f"{option.section} ".ljust(width, "─"), "faint")])
            entry = self._entry(option, index == self.index, names, width)
            if index == self.index:
                chosen = range(len(lines), len(lines) + len(entry))
            lines += entry
        return lines, chosen

    def _entry(self, option: Option, highlighted: bool, names: int, width: int) -> list[Line]:
        names = min(names, NAME_WIDTH if option.summary or option.refusal else width - 7)
        name = (clip(option.name, names), "faint" if option.refusal else "strong")
        lead = [
            ("▸ " if highlighted else "  ", ""),
            (f"{option.shortcut:1} ", "key"),
            *fit([name], names),
            (" ● " if option.current else "   ", "record"),
        ]
        rest = self.explain(option, width - names - 7) or [[]]
        lines = [lead + rest[0], *([(" " * (names + 7), ""), *line] for line in rest[1:])]
        return [highlight(line, width) for line in lines] if highlighted else lines

    def action_move(self, by: int) -> None:
        self.index = max(min(self.index + by, len(self.options) - 1), 0)
        self.redraw()

    async def action_shortcut(self, key: str) -> None:
        for index, option in enumerate(self.options):
            if option.shortcut == key:
                self.action_move(index - self.index)
                await self.action_pick()
                return

    async def action_pick(self) -> None:
        if self.options and not self.options[self.index].refusal:
            self.dismiss(self.options[self.index])


def digit(index: int) -> str:
    """The shortcut of the option at `index` in a numbered list: 1 to 9, then 0."""
    return SHORTCUTS[index] if index < 10 else ""
