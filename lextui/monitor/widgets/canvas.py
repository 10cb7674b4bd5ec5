"""The base of every widget: it draws lines, and only those that changed go to the terminal."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import takewhile, zip_longest
from typing import Any, cast

from rich.cells import cell_len
from rich.segment import Segment
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from lextui.monitor.lines import Line, Span, fit, width_of
from lextui.monitor.run_view import RunView
from lextui.monitor.terminal import TerminalApp


class Canvas(Widget):
    def __init__(self) -> None:
        super().__init__()
        self._lines: list[Line] = []
        self._drawn_for = (0, 0)

    def draw(self, width: int, height: int) -> list[Line]:
        raise NotImplementedError

    def redraw(self) -> None:
        width, height = self.size
        if not (width and height):
            return
        before, self._lines = self._lines, self.draw(width, height)
        self._drawn_for = (width, height)
        for y, (old, new) in enumerate(zip_longest(before, self._lines)):
            if old != new:
                same = _same_ending(fit(old or [], width), fit(new or [], width))
                self.refresh(Region(0, y, max(width - same, 1), 1))

    def render_line(self, y: int) -> Strip:
        width, height = self.size
        if self._drawn_for != (width, height):
            self._lines, self._drawn_for = self.draw(width, height), (width, height)
        styles = cast("TerminalApp[Any]", self.app).role_styles
        segments: list[Segment] = []
        for text, role in fit(self._lines[y] if y < len(self._lines) else [], width):
            style = styles[role]
            last = segments[-1].style if segments else None
            # Each segment costs an escape sequence, so blanks join the one before them.
            unseen = last and not text.strip() and not (last.reverse or style.reverse)
            if last and (last == style or (unseen and last.bgcolor == style.bgcolor)):
                segments[-1] = Segment(segments[-1].text + text, last)
            elif text:
                segments.append(Segment(text, style))
        return Strip(segments, width)


def _same_ending(old: Line, new: Line) -> int:
    """The cells at the end of a line that need not be sent again. Its start always is."""
    pairs = zip(_letters_backwards(old), _letters_backwards(new), strict=False)
    return cell_len("".join(one[0] for one, _ in takewhile(lambda two: two[0] == two[1], pairs)))


def _letters_backwards(line: Line) -> Iterator[Span]:
    return ((letter, role) for text, role in reversed(line) for letter in reversed(text))


@dataclass
class Framed:
    """The inside of a frame, and the labels at its four corners."""

    title: Line
    body: list[Line]
    top_right: Line = field(default_factory=list)
    bottom_left: Line = field(default_factory=list)
    bottom_right: Line = field(default_factory=list)
    scroll: tuple[int, int] = (0, 0)  # the first line in view, and how many there are in all


class Frame(Canvas):
    """A canvas in a border. A change to a Textual border's title would repaint the whole widget."""

    border_role = "frame"

    def fill(self, width: int, height: int) -> Framed:
        raise NotImplementedError

    def draw(self, width: int, height: int) -> list[Line]:
        inner, rows, role = max(width - 4, 1), max(height - 2, 1), self.border_role
        framed = self.fill(inner, rows)
        thumb = _thumb(*framed.scroll, rows)
        lines = [self._edge("╭╮", framed.title, framed.top_right, width)]
        for y in range(rows):
            inside = fit(framed.body[y] if y < len(framed.body) else [], inner)
            lines.append([("│ ", role), *inside, (" ┃", "muted") if y in thumb else (" │", role)])
        return [*lines, self._edge("╰╯", framed.bottom_left, framed.bottom_right, width)]

    def _edge(self, corners: str, left: Line, right: Line, width: int) -> Line:
        role = self.border_role
        if width_of(left) > width - 6:
            left = fit(left, max(width - 6, 0))
        left = [("─ ", role), *left, (" ", role)] if left else []
        right = [(" ", role), *right, (" ─", role)] if right else []
        if width_of(left) + width_of(right) > width - 2:
            right = []
        rule = "─" * (width - 2 - width_of(left) - width_of(right))
        return [(corners[0], role), *left, (rule, role), *right, (corners[1], role)]


def _thumb(first: int, total: int, rows: int) -> range:
    if total <= rows:
        return range(0)
    size = max(rows * rows // total, 1)
    top = round((rows - size) * min(first / (total - rows), 1))
    return range(top, top + size)


class Banner(Canvas):
    """Lines about a run, without a frame."""

    def __init__(self, view: RunView) -> None:
        super().__init__()
        self.view = view


class Panel(Frame, Banner):
    """A frame about a run, which may have more lines than fit."""

    first = 0  # of the lines in view

    def draw(self, width: int, height: int) -> list[Line]:
        lines = super().draw(width, height)
        if self.screen is self.app.screen:
            return lines
        # Behind a dialog, the panels fade.
        return [[(text, "faint") for text, _ in line] for line in lines]

    def scroll_lines(self, lines: int) -> None:
        self.first += lines
        self.redraw()

    def in_view(self, total: int, rows: int) -> range:
        self.first = max(min(self.first, total - rows), 0)
        return range(self.first, min(self.first + rows, total))
