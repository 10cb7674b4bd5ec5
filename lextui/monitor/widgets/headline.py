"""The top of the screen: the problem, the state, and the figures that matter most."""

from core.messages.lists import next_words
from core.messages.text import (
    PROOFS,
    clock,
    count,
    duration,
    expected_parts,
    forecast_words,
    likely_words,
    rough_time,
    share,
    whose,
    whose_forecast,
)
from lextui.monitor.lines import Line, Span, bar, clip, join, spread, width_of
from lextui.monitor.timeline import reviewed_share
from lextui.monitor.widgets.canvas import Banner


class Headline(Banner):
    def draw(self, width: int, height: int) -> list[Line]:
        width -= 2
        lower = [self._outlook(width)]
        if self.screen.has_class("-estimate"):
            lower.insert(0, self._estimate())
        elif estimate := self._estimate():  # In a short window it comes first.
            lower = [join([estimate, *lower], "   ", width)]
        spacing: list[Line] = [[]] * (height - 2 - len(lower))
        lines = [self._top_line(width), *spacing, self._figures(width), *lower]
        return [[(" ", ""), *line] for line in lines]

    def _estimate(self) -> Line:
        if not (expected := self.view.snapshot.expected):
            return []
        parts = expected_parts(expected, self.view.number)
        return list(zip(parts, ("muted", "estimate", "estimate", "muted"), strict=True))

    def _top_line(self, width: int) -> Line:
        view, problem = self.view, self.view.problem
        right = [view.badge, (f" {clock(view.snapshot.seconds)}", "strong")]
        if view.replay:
            right.insert(0, ("REPLAY ", "order"))
        room = width - width_of(right) - 1
        parts = [
            [("lextui ", "title"), (clip(view.title, room - 24), "strong")],
            [("{:,} x {:,}".format(*problem.own_size), "muted")],
            [("max" if problem.maximise else "min", "muted")],
            [(f"run {view.run_id}", "muted")] if view.run_id else [],
        ]
        return spread(join(parts, "  ", room), right, width)

    def _figures(self, width: int) -> Line:
        snapshot, rate = self.view.snapshot, self.view.timeline.rate()
        if snapshot.ended and snapshot.seconds:
            rate = snapshot.steps / snapshot.seconds
        reviewed = reviewed_share(snapshot)
        steps = [("Steps ", "muted"), (count(snapshot.steps), "strong")]
        idle = snapshot.state in ("paused", "compiling")
        pace = [(f" ({count(rate)}/s)", "muted")] if rate and not idle else []
        by = whose(snapshot.bound, snapshot.bound_by)
        main = [
            [("Record ", "muted"), (self.view.number(snapshot.objective), "best")],
            [("Bound ", "muted"), (self.view.number(snapshot.bound), "bound"), (by, "muted")],
            [("Gap ", "muted"), (share(snapshot.gap), "strong")],
        ]
        done = [("Reviewed ", "muted"), (share(reviewed), "reviewed")]
        if snapshot.is_left_to_highs:
            done = []
        elif (spare := width - width_of(join([*main, steps + pace, done], " " * 5))) > 24:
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

    def _lead(self) -> Span:
        return "still open: " if self.view.snapshot.ended else "seeking ", "muted"

    def _list_outlook(self, width: int) -> Line:
        """What is sought now that the record is proved, and how far the list is."""
        snapshot = self.view.snapshot
        aim = [self._lead(), (clip(snapshot.seeking, width // 2), "strong")]
        if snapshot.proof:
            aim = [(PROOFS[snapshot.proof], "strong")]
        if not self.view.has_list:
            return aim
        listed, best = snapshot.listed, snapshot.best or 1
        line = [
            *aim,
            ("   List ", "muted"),
            (f"{listed:,} of {best:,}", "strong"),
            (" proved ", "muted"),
        ]
        if snapshot.proof:
            return line + [("(there are no more)", "muted")] * (listed < best)
        return line + bar(min(max(width - width_of(line), 0), 20), listed / best, "record")

    def _outlook(self, width: int) -> Line:
        """When the proof is expected, and how long the record has stood."""
        snapshot, record = self.view.snapshot, self.view.timeline.record
        if snapshot.seeking or (self.view.has_list and snapshot.state == "optimal"):
            return self._list_outlook(width)
        proof: Line = []
        if snapshot.proof:
            proof = [(PROOFS[snapshot.proof], "strong")]
        elif snapshot.is_left_to_highs:
            words = "the proof is left to HiGHS, which gives no forecast"
            proof = [] if snapshot.ended else [(words, "muted")]
        elif snapshot.proof_seconds and (forecast := snapshot.forecast):
            lead, more = ("a proof needs ", " more") if snapshot.ended else ("proof in ", "")
            more += whose_forecast(snapshot.bound_by)
            proof = [(lead, "muted"), (forecast_words(forecast) + more, "strong")]
            proof.append((likely_words(forecast), "muted"))
        elif not snapshot.ended:
            proof = [("no forecast of a proof", "muted")]
        if self.view.has_list and not snapshot.proved:
            aim = [self._lead(), (next_words(0, snapshot.best or 1), "strong")]
            return join([aim, proof if width > 100 else proof[:2]], "   ")
        if record is None or snapshot.state == "compiling":  # then nothing is searched
            return proof
        age = rough_time(snapshot.seconds - record.seconds)
        if snapshot.ended:
            stood = [("last record at ", "muted"), (duration(record.seconds), "")]
        else:
            stood = [("last record ", "muted"), (age, ""), (" ago", "muted")]
        whole = join([proof, stood], "   ")
        return whole if width_of(whole) <= width else join([proof[:2], stood], "  ", width)
