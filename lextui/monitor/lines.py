"""Lines of styled text, and the few shapes that every part of the screen is drawn from.

A line is plain data that is never parsed as markup. Every line reaches the screen through `fit`,
which escapes control characters, so a user's names stay text.
"""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass

from rich.cells import cell_len, chop_cells, set_cell_size

from core.messages.text import printable

Span = tuple[str, str]  # text, and its role in the palette
Line = list[Span]


def width_of(line: Line) -> int:
    return sum(cell_len(printable(text)) for text, _ in line)


def clip(text: str, width: int) -> str:
    """`text` in at most `width` cells, with an ellipsis where it is cut."""
    if cell_len(text := printable(text)) <= width:
        return text
    return set_cell_size(text, width - 1) + "…" if width > 0 else ""


def fit(line: Line, width: int) -> Line:
    """`line` cut or padded to exactly `width` cells."""
    line = [(printable(text), role) for text, role in line]
    if (spare := width - width_of(line)) >= 0:
        return [*line, (" " * spare, "")]
    fitted: Line = []
    for text, role in line:
        if cell_len(text) >= width:
            return [*fitted, (clip(text + "  ", width), role)]
        fitted.append((text, role))
        width -= cell_len(text)
    return fitted


def spread(left: Line, right: Line, width: int) -> Line:
    """`left` and `right` at the two ends of a line; `left` gives way."""
    return [*fit(left, max(width - width_of(right) - 1, 0)), (" ", ""), *right]


def join(parts: Sequence[Line], gap: str, width: int | None = None) -> Line:
    """The parts in a row: as many of the first ones as fit in `width`."""
    line: Line = []
    for part in filter(None, parts):
        longer = [*line, (gap, "faint"), *part] if line else part
        if line and width is not None and width_of(longer) > width:
            break
        line = longer
    return line


def wrap(text: str, width: int, role: str = "") -> list[Line]:
    width = max(width, 2)
    rows = textwrap.wrap(printable(text), width, break_on_hyphens=False)
    return [[(part, role)] for row in rows for part in chop_cells(row, width)]


def wrap_message(message: str, width: int) -> list[Line]:
    """An error, whose own lines may point at a slip in the line above them."""
    return [line for part in message.split("\n") for line in wrap(part, width, "error")]


def highlight(line: Line, width: int) -> Line:
    return [(text, "chosen") for text, _ in fit(line, width)]


def hints(*pairs: tuple[str, str]) -> Line:
    """Keys and what they do."""
    return join([[(key, "key"), (f" {what}", "muted")] for key, what in pairs], "  ")


def bar(width: int, share: float, role: str, skipped: float = 0.0) -> Line:
    full = int(width * min(max(share, 0), 1))
    dashed = min(max(round(width * skipped), skipped > 0), width - full)
    return [("━" * full, role), ("╍" * dashed, "skipped"), ("─" * (width - full - dashed), "faint")]


@dataclass(frozen=True)
class Column:
    """When room runs out, the column with the highest `drop` goes first; 0 never goes.

    A column with a `least` width gives up its room down to that before any column goes.
    """

    heading: str
    right: bool = False
    drop: int = 0
    most: int = 40
    least: int | None = None


def table(columns: Sequence[Column], rows: Sequence[Sequence[Span]], width: int) -> list[Line]:
    """A heading and the rows, in as many of the columns as fit."""
    cells = [[(column.heading, "muted") for column in columns], *rows]
    sizes = {
        index: min(max(width_of([row[index]]) for row in cells), column.most)
        for index, column in enumerate(columns)
    }
    slack = {
        index: max(sizes[index] - column.least, 0)
        for index, column in enumerate(columns)
        if column.least is not None
    }

    def excess() -> int:
        return sum(sizes.values()) + 2 * (len(sizes) - 1) - width

    while excess() > sum(slack.values()):
        least_needed = max(sizes, key=lambda index: columns[index].drop)
        if not columns[least_needed].drop:
            break
        del sizes[least_needed]
        slack.pop(least_needed, None)
    for index, spare in slack.items():
        sizes[index] -= min(max(excess(), 0), spare)

    def pad(index: int, span: Span) -> Line:
        text = clip(span[0], sizes[index])
        spare = " " * (sizes[index] - cell_len(text))
        return [(spare + text if columns[index].right else text + spare, span[1])]

    return [join([pad(index, row[index]) for index in sizes], "  ") for row in cells]
