"""The top of the screen: the problem, the state, and the figures that matter most."""

from lextui.monitor.lines import Line, bar, clip, join, spread, width_of
from lextui.monitor.widgets.canvas import Banner
from lextui.text import clock, count, number, printable, share


class Headline(Banner):
    def draw(self, width: int, height: int) -> list[Line]:
        name, figures = ([(" ", ""), *line] for line in self._lines_for(width - 2))
        return [name, figures] if height < 4 else [name, [], figures]

    def _lines_for(self, width: int) -> tuple[Line, Line]:
        view, problem = self.view, self.view.problem
        state = view.snapshot.state
        badge = (" DISCONNECTED ", "failed") if view.lost else (f" {state.upper()} ", state)
        right = [badge, (f" {clock(view.snapshot.seconds)}", "strong")]
        if view.replay:
            right.insert(0, ("REPLAY ", "order"))
        room = width - width_of(right) - 1
        parts = [
            [("lextui ", "title"), (clip(printable(view.title), room - 24), "strong")],
            [(f"{problem.n:,} x {problem.m:,}", "muted")],
            [("max" if problem.maximise else "min", "muted")],
            [(f"run {printable(view.run_id)}", "muted")] if view.run_id else [],
        ]
        return spread(join(parts, "  ", room), right, width), self._figures(width)

    def _figures(self, width: int) -> Line:
        snapshot, rate = self.view.snapshot, self.view.timeline.rate()
        if snapshot.ended and snapshot.seconds:
            rate = snapshot.steps / snapshot.seconds
        proved = snapshot.state in ("optimal", "infeasible")
        reviewed = 1.0 if proved else max((order.reviewed for order in snapshot.orders), default=0)
        steps = [("Steps ", "muted"), (count(snapshot.steps), "strong")]
        idle = snapshot.state in ("paused", "compiling")
        pace = [(f" ({count(rate)}/s)", "muted")] if rate and not idle else []
        main = [
            [("Record ", "muted"), (number(snapshot.objective), "best")],
            [("Bound ", "muted"), (number(snapshot.bound), "bound")],
            [("Gap ", "muted"), (share(snapshot.gap), "strong")],
        ]
        done = [("Reviewed ", "muted"), (share(reviewed), "reviewed")]
        if (spare := width - width_of(join([*main, steps + pace, done], " " * 5))) > 24:
            # The bar keeps its length while the figures before it change theirs.
            length = min((spare - 4) // 10 * 10, width // 3)
            progress = [*done, (" ", ""), *bar(length, reviewed, "reviewed")]
            return spread(join([*main, steps + pace], " " * 5), progress, width)
        for gap, rest in (
            ("   ", [steps + pace, done]),
            ("  ", [steps + pace, done]),
            ("  ", [steps + pace]),
        ):
            if width_of(line := join([*main, *rest], gap)) <= width:
                return line
        return join([*main[:2], steps, main[2]], "  ", width)
