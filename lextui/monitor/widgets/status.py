"""The lines above the keys: how the file was read, and what just happened or the state means."""

from core.messages.advice import Advice
from core.messages.events import Failed, Finished
from core.messages.text import NUMERICS, duration
from lextui.limits import limits_words
from lextui.monitor.lines import Line, bar, fit, join, width_of, wrap
from lextui.monitor.run_view import RunView
from lextui.monitor.widgets.canvas import Banner

MOST_LINES = 3
_LOADING = "Loading the kernels. Any that no earlier run has needed are compiled first."
_WHY_STOPPED = {
    "stopped": "Stopped",
    "gap": "The gap limit was reached",
    "confidence": "Probably optimal: ended",
    "rule": "A rule ended the search",
}


class Status(Banner):
    def redraw(self) -> None:
        lines = max(len(self.draw(self.app.size.width, MOST_LINES)), 1)
        if lines != self.size.height:
            self.styles.height = lines
        super().redraw()

    def draw(self, width: int, height: int) -> list[Line]:
        width -= 2
        lines = self._news(width)
        if replay := self.view.replay:
            frame = f"Frame {replay.position + 1:,} of {replay.length:,} "
            played = (replay.position + 1) / max(replay.length, 1)
            lines = _shortened(lines, MOST_LINES - 1, width)
            lines.append([(frame, "muted"), *bar(max(width - len(frame), 0), played, "order")])
        lines = _shortened(lines, MOST_LINES, width)
        spare = min(MOST_LINES, (4 if self.app.size.height >= 24 else 2) - len(lines))
        return [[(" ", ""), *line] for line in self._notes(width, spare) + lines]

    def _notes(self, width: int, room: int) -> list[Line]:
        """The first says what was understood. It leaves a line for the guesses that follow it."""
        if not self.view.notes_unread or room < 1:
            return []
        understood, *others = self.view.notes
        guesses = wrap("; ".join(others), width, "warning")
        first = wrap(understood, width)
        first = _shortened(first, max(room - bool(guesses), 1), width)
        return _shortened(first + guesses, room, width)

    def _news(self, width: int) -> list[Line]:
        snapshot, remark = self.view.snapshot, self.view.remark
        text, role = state_meaning(self.view)
        if remark and remark.role:
            text, role = remark.text, remark.role
        elif writing := self.view.writer.under_way:
            text, role = writing, "warning"
        elif snapshot.compiling and self.view.live and snapshot.state != "paused":
            return [_compile_progress(*snapshot.compiling, snapshot.state == "running", width)]
        elif remark and role != "error" and not (snapshot.state == "compiling" and snapshot.steps):
            text, role = remark.text, ""
        elif self.view.advice and role == "muted" and not self.view.notes_unread:
            return _advice_lines(self.view.advice, limits_words(snapshot), width)
        return wrap(text, width, role)


def _advice_lines(advice: Advice, limits: str, width: int) -> list[Line]:
    words = advice.words.capitalize()
    if key := {"wait": "", "stop": "x"}.get(advice.step, "s"):
        told = f"{words}. Press {key} to {'stop' if key == 'x' else 'switch'}."
        words = told if len(told) <= width else f"{words} ({key})"
    lines, in_force = wrap(words, width, "estimate"), [(f"Limits: {limits}.", "muted")]
    if not limits:
        return lines
    both = join([*lines, in_force], "   ")
    return [both] if width_of(both) <= width else [*lines, in_force]


def _shortened(lines: list[Line], room: int, width: int) -> list[Line]:
    if len(lines) <= room:
        return lines
    more = [(" ? shows all", "muted")]
    cut = [*lines[room - 1], ("…", "muted")]
    return [*lines[: room - 1], fit(cut, width - width_of(more)) + more]


def _compile_progress(strategy: str, done: float, searching: bool, width: int) -> Line:
    lead = [(f"Compiling {strategy} ", "order")]
    why = "The search goes on meanwhile." if searching else "Later runs reuse this."
    tail = [(f" {done:>4.0%}  ", "order"), (why, "muted")]
    return lead + bar(min(max(width - width_of(lead + tail), 4), 40), done, "order") + tail


def state_meaning(view: RunView) -> tuple[str, str]:
    """What the state means for the user, and the role to show it in."""
    snapshot, ending = view.snapshot, view.timeline.ending
    if view.lost:
        return f"The run cannot be reached: {view.lost}", "error"
    offers = ["r to resume"] if view.resumable else []
    if view.timeline.record and view.has_list:
        offers += ["a for the alternatives", "w to write"]
    elif view.timeline.record:
        offers.append("w to write" if offers else "w to write the solution")
    press = f" Press {', '.join(offers)}." if offers else ""
    if snapshot.state == "failed":
        cause = ending.message if isinstance(ending, Failed) else "no cause was given"
        kept = " The record is kept." if view.timeline.record else ""
        return f"The search failed: {cause.rstrip('.')}.{kept}{press}", "error"
    if view.doubt:
        press = " Press space to go on." if snapshot.state == "paused" else press
        return f"In doubt: {view.doubt}.{press}", "warning"
    if view.replay:
        return "", ""
    limits = limits_words(snapshot)
    by = " by HiGHS" * (snapshot.proof == "highs")
    match snapshot.state:
        case "compiling":
            return _LOADING, "muted"
        case "paused":
            in_force = f" Limits: {limits}." if limits else ""
            return f"Paused: the clock has stopped. Press space to go on.{in_force}", "warning"
        case "optimal":
            record, took = view.number(snapshot.objective), duration(snapshot.seconds)
            further = view.solutions[0].objectives[1:] if view.solutions else ()
            goals = zip(view.problem.then, further, strict=False)
            then = "".join(f", then {goal.name} {view.number(value)}" for goal, value in goals)
            return f"{record} is proved optimal{by}{then}, in {took}.{press}", "best"
        case "infeasible":
            return f"Proved infeasible{by}: {view.why_infeasible}", "bound"
        case "unbounded":
            return f"Proved unbounded{by}: the objective improves without end.", "bound"
        case "stopped":
            reason = ending.reason if isinstance(ending, Finished) else "stopped"
            if reason == "numerics":
                return f"Not proved: {NUMERICS}. Is a big M too large?{press}", "warning"
            why = _WHY_STOPPED.get(reason, f"The {reason} was reached")
            before = "the list was whole" if view.has_list and snapshot.seeking else "a proof"
            return f"{why} before {before}.{press}", ""
    if view.notes_unread and not limits:  # the chart needs the line more
        return "", ""
    return f"Limits: {limits or 'none'}. Press l to change.", "muted"
