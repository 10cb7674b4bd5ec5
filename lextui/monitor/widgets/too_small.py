"""What takes the place of everything else in a window that cannot hold it."""

from core.messages.text import whose
from lextui.monitor.lines import Line, hints, width_of
from lextui.monitor.widgets.canvas import Banner


class TooSmall(Banner):
    NEEDS = (60, 20)

    def draw(self, width: int, height: int) -> list[Line]:
        snapshot, number = self.view.snapshot, self.view.number
        lines = [
            [self.view.badge],
            [("Record ", "muted"), (number(snapshot.objective), "best")],
            [
                ("Bound ", "muted"),
                (number(snapshot.bound) + whose(snapshot.bound, snapshot.bound_by), "bound"),
            ],
            [("Window too small", "warning")],
            [("{}x{}, needs {}x{}".format(width, height, *self.NEEDS), "muted")],
            hints(("q", "Quit")),
        ]
        above: list[Line] = [[]] * ((height - len(lines)) // 2)
        return above + [[(" " * ((width - width_of(line)) // 2), ""), *line] for line in lines]
