"""The keys, and what each figure on the screen means."""

from collections.abc import Iterable
from typing import ClassVar

from lextui.monitor.dialogs.base import MORE_MOVES, MOVES, Dialog, keys
from lextui.monitor.keys import KEYS, TERMINAL_KEYS
from lextui.monitor.lines import Line, hints, wrap
from lextui.monitor.run_view import RunView
from lextui.monitor.widgets.canvas import Framed
from lextui.monitor.widgets.status import state_meaning

FIGURES = {
    "Record": "The value of the best point found so far.",
    "Bound": "Proved: no point is better than this. The record is optimal when the two meet.",
    "HiGHS": "A solver that works in the run, in floating point. Its points are checked. A bound "
    "or a proof that rests on its word names it, and has no forecast; any other is exact.",
    "Gap": "From record to bound, as a share of the larger of the two.",
    "Optimum": "An estimate, never a proof: the range that holds the optimum 4 times in 5, and the "
    "chance that the record is optimal. It is left out where it cannot be trusted.",
    "What pays": "Each strategy's time, summed over the workers, and the records that it found. "
    "One that proves may find none and still lower the bound.",
    "Steps": "The moves of all workers, and how many they make a second. Strategies differ in "
    "what one step costs, so their rates do not compare.",
    "Reviewed": "The share of a proof's work that is done, by the same estimate as the forecast.",
    "Proof in": "A forecast of the search time that a proof still needs with these threads. It "
    "comes from random probes of what is left, so mind its likely range. A better record shortens "
    "it. A strategy that proves nothing has none.",
    "Seeking": "With --best or --then, what the search is after once the record is proved. "
    "Reviewed then counts for the present search alone, and there is no forecast.",
    "List": "The best different solutions, best first. A rank is proved when no better solution "
    "can be missing above it; ? marks one that is not.",
    "Clock": "Search time, without loading, pauses and suspensions.",
    "Chart": "Record and bound over time, and dotted, where the bound is expected to go. The band "
    "╱╱ is the optimum's likely range. ▲ marks your switches. "
    "Early values far from the rest are left off the scale.",
    "Stretches": "The times between your switches, numbered as on the chart: the records that each "
    "found, how far it moved the bound, and the share that it reviewed.",
    "Order": "The priority of the variables. Its first ones are listed; ~x tries 0, or its smaller "
    "values, first.",
    "Objective": "The values that are still open, from the bound to the record. It 'heads the "
    "order': the search asks for the best values first. Under 'now >= 100' it looks only for "
    "points worth that much. If there is none, the bound moves past 100.",
    "Strategy": "How a worker moves through the order. Under auto, each worker shows what it runs.",
    "Interval": "The part of the order that one worker is in. Its cursor moves down from the "
    "upper end to the lower. All four strips are written in that worker's order: ▆ is 1, · is 0 "
    "and ░ is not decided yet. A cell that holds several items is as high as its share of ones.",
    "Window": "With continuous variables, a worker holds most integers at the record and solves "
    "for the rest. A cell is then one integer, and ▆ means not 0.",
    "Chosen": "Under '52 chosen', the worker looks only at the points of its interval that take "
    "exactly 52 items.",
    "Estimate": "The probability on which a stochastic strategy keeps or drops an interval.",
    "Skipped": "The share ╍╍ dropped on an estimate. It never counts towards a proof.",
    "Slack": "How far the record is from a row's nearest limit.",
}


class Help(Dialog[None]):
    BINDINGS: ClassVar = keys(
        MOVES | MORE_MOVES | {"space": "move(10)", "q,enter,question_mark,f1,h": "close"}
    )
    widest = 110

    def __init__(self, view: RunView) -> None:
        super().__init__()
        self.view = view
        self._first = 0

    def lines_wanted(self, width: int) -> int:
        return len(self._lines(width))

    def fill(self, width: int, height: int) -> Framed:
        lines = self._lines(width)
        self._first = max(min(self._first, len(lines) - height), 0)
        more = [("↑↓", "more")] if len(lines) > height else []
        return Framed(
            [("Help", "title"), ("  Keys, then Figures", "muted")],
            lines[self._first :],
            bottom_right=hints(*more, ("esc", "close")),
            scroll=(self._first, len(lines)),
        )

    def _lines(self, width: int) -> list[Line]:
        view = self.view
        usable = [(key.shown, key.explanation) for key in KEYS + TERMINAL_KEYS if key.applies(view)]
        words, role = state_meaning(view)
        trouble = _section("Now", [("", words)] if role in ("error", "bound") else [], "", width)
        notes = [("", note) for note in (*view.notes, *view.notices)]
        return [
            *trouble,
            *_section("Notes", notes, "", width),
            *_section("Keys", usable, "key", width),
            *_section("Figures", FIGURES.items(), "strong", width),
        ][:-1]

    def action_move(self, by: int) -> None:
        self._first += by
        self.redraw()


def _section(heading: str, entries: Iterable[tuple[str, str]], role: str, width: int) -> list[Line]:
    lines: list[Line] = []
    for term, meaning in entries:
        for index, line in enumerate(wrap(meaning, width - 10)):
            lines.append([(("" if index else term).ljust(10), role), *line])
    return [[(f"{heading} ".ljust(width, "─"), "muted")], *lines, []] if lines else []
