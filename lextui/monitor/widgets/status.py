"""The line above the keys: what just happened, or else what the state means."""

from core.messages.events import Failed, Finished
from lextui.monitor.lines import Line, bar, fit, width_of, wrap
from lextui.monitor.run_view import RunView
from lextui.monitor.widgets.canvas import Banner
from lextui.text import duration, number

MOST_LINES = 3
_COMPILING = "Loading the kernels. Their first use compiles them, for up to half a minute."
_WHY_STOPPED = {
    "time limit": "The time limit was reached",
    "step limit": "The step limit was reached",
    "target": "The target was reached",
    "rule": "A rule ended the search",
}


class Status(Banner):
    def redraw(self) -> None:
        lines = max(len(self.draw(self.app.size.width, MOST_LINES)), 1)
        if lines != self.size.height:
            self.styles.height = lines
        super().redraw()

    def draw(self, width: int, height: int) -> list[Line]:
        text, role = state_words(self.view)
        if (remark := self.view.remark) and (remark.role or role != "error"):
            text, role = remark.text, remark.role
            if self.view.snapshot.state == "compiling" and self.view.snapshot.steps and not role:
                text = _COMPILING  # a switch has halted the search, which needs explaining
        lines = wrap(text, width - 2, role)
        room = MOST_LINES - bool(self.view.replay)
        if len(lines) > room:
            more = [("… ? shows all", "muted")]
            lines[room - 1 :] = [fit(lines[room - 1], width - 2 - width_of(more)) + more]
        if replay := self.view.replay:
            frame = f"Frame {replay.position + 1:,} of {replay.length:,} "
            share = (replay.position + 1) / max(replay.length, 1)
            lines.append([(frame, "muted"), *bar(max(width - 2 - len(frame), 0), share, "order")])
        return [[(" ", ""), *line] for line in lines]


def state_words(view: RunView) -> tuple[str, str]:
    """What the state means for the user, and the role to show it in."""
    snapshot, ending = view.snapshot, view.timeline.ending
    if view.lost:
        return f"The run cannot be reached: {view.lost}", "error"
    write = " Press w to write the solution." if view.timeline.record else ""
    if snapshot.state == "failed":
        cause = ending.message if isinstance(ending, Failed) else "no cause was given"
        kept = " The record is kept." if write else ""
        return f"The search failed: {cause.rstrip('.')}.{kept}{write}", "error"
    if view.replay:
        return "", ""
    match snapshot.state:
        case "compiling":
            return _COMPILING, "muted"
        case "paused":
            return "Paused: the clock has stopped. Press space to go on.", "warning"
        case "optimal":
            took = duration(snapshot.seconds)
            return f"{number(snapshot.objective)} is proved optimal, in {took}.{write}", "best"
        case "infeasible":
            return "Proved infeasible: no point meets every row.", "bound"
        case "stopped":
            reason = ending.reason if isinstance(ending, Finished) else ""
            return f"{_WHY_STOPPED.get(reason, 'Stopped')} before a proof.{write}", ""
    return "", ""
