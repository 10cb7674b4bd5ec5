"""Pick one of a list, where each entry has a line that explains it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

from rich.cells import cell_len

from lextui.monitor.dialogs.base import MORE_MOVES, MOVES, Dialog, keys
from lextui.monitor.lines import Line, clip, fit, hints, wrap
from lextui.monitor.widgets.canvas import Framed
from lextui.text import printable

SHORTCUTS = "123456789abcdefghilmnoprstuvwxyz"


@dataclass(frozen=True)
class Option:
    """With a `refusal`, the option is shown with that reason and cannot be picked."""

    name: str
    summary: str = ""
    shortcut: str = ""
    current: bool = False
    refusal: str = ""
    section: str = ""  # a heading to put above this option


class Choice(Dialog[int]):
    """Answers the index of the option picked."""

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
        self._names = min(max((cell_len(printable(one.name)) for one in options), default=0), 70)

    def lines_wanted(self, width: int) -> int:
        return len(self._arrange(width)[0])

    def fill(self, width: int, height: int) -> Framed:
        lines, chosen = self._arrange(width)
        self._first = min(max(self._first, chosen.stop - height), chosen.start)
        if self.index == 0 or len(lines) <= height:
            self._first = max(chosen.stop - height, 0)
        return Framed(
            [(self.heading, "title")],
            lines[self._first :],
            bottom_right=hints(("↑↓", "move"), ("enter", "pick"), ("esc", "cancel")),
            scroll=(self._first, len(lines)),
        )

    def _arrange(self, width: int) -> tuple[list[Line], range]:
        """All the lines, and those of the highlighted option."""
        lines = [[], *wrap(self.intro, width), []] if self.intro else [[]]
        chosen = range(0)
        for index, option in enumerate(self.options):
            if option.section:
                lines.append([(f"{option.section} ".ljust(width, "─"), "faint")])
            entry = self._entry(option, index == self.index, width)
            if index == self.index:
                chosen = range(len(lines), len(lines) + len(entry))
            lines += entry
        return [*lines, []], chosen

    def _entry(self, option: Option, highlighted: bool, width: int) -> list[Line]:
        words = f"Does not apply: {option.refusal}" if option.refusal else option.summary
        names = min(self._names, 18 if words else width - 7)
        name = (clip(printable(option.name), names), "faint" if option.refusal else "strong")
        lead = [
            ("▸ " if highlighted else "  ", ""),
            (f"{option.shortcut:1} ", "key"),
            *fit([name], names),
            (" ● " if option.current else "   ", "record"),
        ]
        rest = wrap(words, width - names - 7, "warning" if option.refusal else "muted") or [[]]
        lines = [lead + rest[0], *([(" " * (names + 7), ""), *line] for line in rest[1:])]
        if highlighted:
            return [[(text, "chosen") for text, _ in fit(line, width)] for line in lines]
        return lines

    def action_move(self, by: int) -> None:
        self.index = max(min(self.index + by, len(self.options) - 1), 0)
        self.redraw()

    def action_shortcut(self, key: str) -> None:
        for index, option in enumerate(self.options):
            if option.shortcut == key:
                self.action_move(index - self.index)
                self.action_pick()

    def action_pick(self) -> None:
        if self.options and not self.options[self.index].refusal:
            self.dismiss(self.index)


def digit(index: int) -> str:
    """The shortcut of the option at `index` in a numbered list."""
    return str(index + 1) if index < 9 else ""
