"""What each stretch between two switches brought, newest first."""

from core.messages.text import clock, duration, share
from lextui.monitor.figures import difference
from lextui.monitor.lines import Column, Span, hints, table
from lextui.monitor.timeline import Standing, Stretch
from lextui.monitor.widgets.canvas import Framed, Panel

COLUMNS = (
    Column("#", right=True),
    Column("switch to", least=12),
    Column("from", right=True, drop=1),
    Column("time", right=True),
    Column("records", right=True),
    Column("bound", right=True),
    Column("reviewed", right=True),
)


class Stretches(Panel):
    def fill(self, width: int, height: int) -> Framed:
        timeline = self.view.timeline
        stretches = list(reversed(timeline.stretches))
        ends = [timeline.standing(self.view.snapshot.seconds), *(one.start for one in stretches)]
        rows = [
            self._row(stretches[age], ends[age], "" if age else "strong")
            for age in self.in_view(len(stretches), height - 1)
        ]
        kept = len(COLUMNS) - self.view.snapshot.is_left_to_highs  # HiGHS reviews no share
        in_place = self.screen.has_class("-stretches")
        more = [("↑↓", "scroll")] if in_place and len(stretches) >= height else []
        return Framed(
            [("Stretches", "title"), ("  what each switch brought", "muted")],
            table(COLUMNS[:kept], [row[:kept] for row in rows], width),
            top_right=hints(("p", "interval" if in_place else "larger")),
            bottom_right=hints(*more),
            scroll=(self.first, len(stretches) + 1),
        )

    def _row(self, stretch: Stretch, end: Standing, role: str) -> list[Span]:
        start, timeline = stretch.start, self.view.timeline
        since, first_bound = timeline.searching_since, start.bound
        if first_bound is None or start.seconds < since:
            first_bound = timeline.bounds.at(since) if since <= end.seconds else None
        moved = "0"
        if end.bound is not None and first_bound is not None:
            moved = difference(first_bound, end.bound, self.view.snapshot.mixed)
        records, reviewed = end.records - start.records, max(end.reviewed - start.reviewed, 0.0)
        return [
            (str(stretch.number), "muted"),
            (stretch.label, "order"),
            (clock(start.seconds), "muted"),
            (duration(max(end.seconds - start.seconds, 0.0)), role),
            (f"{records:,}", "record" if records else "faint"),
            (moved, "faint" if moved == "0" else "bound"),
            (share(reviewed), "reviewed" if reviewed else "faint"),
        ]
