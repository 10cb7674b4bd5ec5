"""Retake the picture in the README from a real run: python -m tests.monitor.screenshot

Blocks, lines and dots are drawn as shapes, as terminals do, so the picture needs no web font.
"""

import sys
from itertools import groupby
from tempfile import TemporaryDirectory
from xml.sax.saxutils import escape

from tests.monitor.pty_terminal import ROOT, Terminal

# Seconds to wait, then keys: the order `lp`, back to `adaptive`, and the strategy `exact`.
SCRIPT = ((2, "o2"), (3, "o1"), (10, "s2"))
LAST_SECONDS = 25
WIDTH, HEIGHT, MARGIN = 9, 19, 14
PAPER = "121212"
# Paths from the middle of a cell.
STROKES = {
    "─": "m-4.5 0h9", "│": "m0-9.5v19", "┊": "m0-8v3m0 3v3m0 3v3", "╱": "m-4.5 9.5l9-19",
    "╭": "m0 9.5v-5q0-4.5 4.5-4.5", "╮": "m0 9.5v-5q0-4.5-4.5-4.5",
    "╰": "m0-9.5v5q0 4.5 4.5 4.5", "╯": "m0-9.5v5q0 4.5-4.5 4.5",
}  # fmt: skip
FILLS = {
    "━": "m-4.5-1.5h9v3h-9z", "┃": "m-1.5-9.5h3v19h-3z", "╍": "m-4-1.5h3v3h-3zm4.5 0h3v3h-3z",
    "·": "m-1-1h2v2h-2z",
    "░": "m-3-7h1v1h-1zm4.5 5h1v1h-1zm-4.5 4.5h1v1h-1zm4.5 5h1v1h-1z",
}  # fmt: skip
FILLS |= {bar: f"m-4.5 9.5h9v-{HEIGHT * at / 8}h-9z" for at, bar in enumerate("▁▂▃▄▅▆▇█", 1)}
DOTS = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))


def shape(letter):
    if "\u2800" <= letter <= "\u28ff":
        spots = [DOTS[bit] for bit in range(8) if ord(letter) >> bit & 1]
        places = [(4.5 * x - 3.5, 4.75 * y - 8.5) for x, y in spots]
        return "".join(f"m{x} {y}h2.5v2.5h-2.5zm{-x} {-y}" for x, y in places)
    return STROKES.get(letter) or FILLS.get(letter)


def svg(screen):
    papers, words, paths = [], [], {}
    for row in range(screen.lines):
        cells = [(column, screen.buffer[row][column]) for column in range(screen.columns)]
        top = row * HEIGHT
        runs = groupby(cells, lambda cell: (cell[1].fg, cell[1].bg, cell[1].bold))
        for (ink, paper, bold), group in runs:
            run = list(group)
            if paper not in (PAPER, "default"):
                place = f'x="{run[0][0] * WIDTH}" y="{top}" width="{len(run) * WIDTH}"'
                papers.append(f'<rect {place} height="{HEIGHT}" fill="#{paper}"/>')
            letters = []
            for column, cell in run:
                if outline := shape(cell.data):
                    middle = f"M{(column + 0.5) * WIDTH} {top + HEIGHT / 2}"
                    paths.setdefault((ink, cell.data in STROKES), []).append(middle + outline)
                letters.append((column, " " if outline else cell.data))
            for blank, group in groupby(letters, lambda letter: letter[1] == " "):
                columns, word = zip(*group, strict=True)
                if not blank:
                    look = f'fill="#{ink}"' + ' font-weight="bold"' * bold
                    place = f'x="{columns[0] * WIDTH}" y="{top + 14.5}"'
                    length = f'textLength="{len(word) * WIDTH}"'
                    words.append(f"<text {place} {length} {look}>{escape(''.join(word))}</text>")
    shapes = [
        f'<path d="{"".join(parts)}" '
        + (f'fill="none" stroke="#{ink}"/>' if line else f'fill="#{ink}"/>')
        for (ink, line), parts in paths.items()
    ]
    width, height = screen.columns * WIDTH + 2 * MARGIN, screen.lines * HEIGHT + 2 * MARGIN
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
            f'width="{width}" height="{height}">',
            f'<rect width="{width}" height="{height}" rx="10" fill="#{PAPER}"/>',
            f'<g transform="translate({MARGIN} {MARGIN})" font-size="15" '
            'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace">',
            *papers,
            *shapes,
            *words,
            "</g></svg>\n",
        ]
    )


def main():
    command = [sys.executable, "-m", "lextui", "samples/mkp100.txt", "--time-limit", "2h"]
    with (
        TemporaryDirectory() as home,
        Terminal([*command, "--threads", "1"], (124, 42), LEXTUI_HOME=home) as terminal,
    ):
        terminal.until("RUNNING")
        for seconds, keys in SCRIPT:
            terminal.read(seconds)
            terminal.type(keys)
        terminal.read(LAST_SECONDS)
        (ROOT / "docs" / "monitor.svg").write_text(svg(terminal.screen), encoding="utf-8")
        terminal.type("qs")
        terminal.until("Status")


if __name__ == "__main__":
    main()
