"""What pays: the time and the records of each part of the search."""

from core.messages.parts import HEADINGS, part_rows, parts_of
from lextui.monitor.lines import Column, Line, bar, hints, join, table, width_of
from lextui.monitor.run_view import RunView
from lextui.monitor.widgets.canvas import Framed, Panel

COLUMNS = [
    Column(heading, right=heading != "part", drop=heading == "time", most=13)
    for heading in HEADINGS
]


class PartsPanel(Panel):
    def fill(self, width: int, height: int) -> Framed:
        title = [("What pays", "title")]
        parts = parts_of(self.view.snapshot, self.view.timeline.records)
        in_place = self.screen.has_class("-parts")
        key = hints(("e", "interval" if in_place else "larger"))
        if not parts:
            return Framed(title, [[("Nothing has run yet.", "muted")]], key)
        rows = [
            list(zip(row, ("strong", "", "", "record" if part.records else "faint"), strict=True))
            for part, row in zip(parts, part_rows(parts), strict=True)
        ]
        lines = table(COLUMNS, rows, width)
        whole = sum(part.seconds for part in parts)
        if whole and (length := min(width - width_of(lines[0]) - 2, 60)) >= 8:
            for line, part in zip(lines[1:], parts, strict=True):
                line += [("  ", ""), *bar(length, part.seconds / whole, "reviewed")]
        # Those that found the records must not be the ones that are cut off.
        rest = parts[height - 1 :]
        more = f"and {len(rest)} more; their records: {sum(part.records for part in rest):,}"
        return Framed(title, lines, key, bottom_right=[(more, "muted")] if rest else [])


def parts_line(view: RunView, width: int) -> Line:
    """For a border: as many of the largest parts as fit."""
    parts = [part for part in parts_of(view.snapshot, view.timeline.records) if part.seconds]
    cells = [
        [(f"{name} {share} ", "muted"), (f"({records})", "record")]
        for name, _, share, records in part_rows(parts)
    ]
    lead = hints(("e", "time (records):"))
    line = join([lead, *cells], "  ", width)
    return [] if line == lead else line
