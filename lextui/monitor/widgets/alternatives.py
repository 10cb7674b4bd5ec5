"""The panels of a list of solutions. Only the lines in view are worked out."""

from functools import lru_cache

import numpy as np

from core.formats.solutions.answer import table_row
from core.formats.solutions.comparison import (
    Change,
    change_words,
    changes,
    objective_names,
    times_taken,
)
from core.messages.events import Listed
from core.messages.lists import list_words
from core.messages.text import number
from lextui.monitor.figures import difference
from lextui.monitor.lines import Column, Line, Span, bar, highlight, join, table, width_of, wrap
from lextui.monitor.run_view import RunView
from lextui.monitor.widgets.canvas import Framed, Panel


def _role(change: Change) -> str:
    return "added" if change.after > change.before else "dropped"


class Ranks(Panel):
    index = 1  # The runner-up is the first that has something to show.

    @property
    def in_hand(self) -> int:
        return max(min(self.index, len(self.view.solutions) - 1), 0)

    def scroll_lines(self, lines: int) -> None:
        self.index = max(min(self.in_hand + lines, len(self.view.solutions) - 1), 0)

    def fill(self, width: int, height: int) -> Framed:
        view, solutions, at = self.view, self.view.solutions, self.in_hand
        title = [("Alternatives", "title")]
        if not solutions:
            return Framed(title, [[(view.no_record, "muted")]])
        title.append((f"  {list_words(solutions, view.snapshot.best, view.snapshot.proved)}", ""))
        self.first = min(max(self.first, at - height + 2), at)
        shown = [solutions[place] for place in self.in_view(len(solutions), height - 1)]
        first, *further = objective_names(view.problem)[: len(solutions[0].objectives)]
        columns = [
            Column(" " * len(f"{len(solutions):,}") + " #", right=True),
            Column(first, right=True, most=20),
            Column("loses", right=True, drop=1),
            *(Column(name, right=True, most=16) for name in further),
        ]
        lines = table(columns, [self._row(each, solutions[0]) for each in shown], width)
        lines[0].append(("  against the best", "muted"))
        for line, each in zip(lines[1:], shown, strict=True):
            line += [("  ", ""), *self._summary(each, solutions[0], width)]
        lines[at - self.first + 1] = highlight(lines[at - self.first + 1], width)
        legend = [] if solutions[-1].proved else [("? a better one may be missing", "warning")]
        return Framed(title, lines, bottom_left=legend, scroll=(self.first, len(solutions) + 1))

    def _row(self, each: Listed, best: Listed) -> list[Span]:
        view = self.view
        first, *further = map(view.number, each.objectives)
        loss = difference(best.objective, each.objective, view.snapshot.mixed).lstrip("+-")
        mark = "▸" if each is view.solutions[self.in_hand] else ""
        return [
            (f"{mark}{'' if each.proved else '?'}{each.rank:,}", "" if each.proved else "warning"),
            (first, "best" if each is best else "record"),
            ("" if each is best else loss, "muted"),
            *((value, "strong") for value in further),
        ]

    def _summary(self, each: Listed, best: Listed, width: int) -> Line:
        problem = self.view.problem
        found = changes(problem, best.solution, each.solution)[: width // 3]
        return join([[(change_words(problem, one), _role(one))] for one in found], " ")


class Changes(Panel):
    def __init__(self, view: RunView, ranks: Ranks) -> None:
        super().__init__(view)
        self._ranks = ranks

    def fill(self, width: int, height: int) -> Framed:
        problem, solutions = self.view.problem, self.view.solutions
        if not solutions:
            return Framed([("Changes", "title")], [])
        each = solutions[self._ranks.in_hand]
        title = [(f"Solution {each.rank:,}", "title")]
        if not (found := changes(problem, solutions[0].solution, each.solution)):
            words = "This is the best. Move down to see what the others add and drop."
            return Framed(title, wrap(words, width, "muted"))
        added = sum(one.after > one.before for one in found)
        title.append((f"  adds {added:,}, drops {len(found) - added:,}", ""))
        if problem.table is None:
            headings = ["item", "profit" if problem.maximise else "cost"]
        else:
            headings = problem.table["columns"]
        shown = [found[place] for place in self.in_view(len(found), height - 1)]
        texts = [isinstance(cell, str) for cell in self._cells(found[0])]
        # After the name, numbers stay longest: they say what a change costs.
        columns = [
            Column(heading, not is_text, drop=place and place + is_text * len(texts), most=24)
            for place, (heading, is_text) in enumerate(zip(headings, texts, strict=True))
        ]
        rows = [self._row(one) for one in shown]
        lines = table([Column(""), *columns], rows, width)
        return Framed(title, lines, scroll=(self.first, len(found) + 1))

    def _cells(self, change: Change) -> tuple[str | float, ...]:
        problem, at = self.view.problem, change.variable
        if problem.table is None:
            return problem.names[at], float(problem.objective[at])
        return table_row(problem, at)

    def _row(self, change: Change) -> list[Span]:
        sign = f"{number(change.before)} → {number(change.after)}"
        if self.view.problem.is_binary:
            sign = "+" if change.after else "-"
        cells = (cell if isinstance(cell, str) else number(cell) for cell in self._cells(change))
        return [(text, _role(change)) for text in (sign, *cells)]


class Shared(Panel):
    """The items that some solution takes, the most often taken first."""

    def __init__(self, view: RunView) -> None:
        super().__init__(view)
        # Any change to the list changes its last entry.
        self._times = lru_cache(1)(lambda *_last: times_taken(view.problem, view.solutions))

    def fill(self, width: int, height: int) -> Framed:
        solutions = self.view.solutions
        if not solutions:
            return Framed([("Items", "title")], [])
        times, total = self._times(solutions[-1], id(solutions[-1])), len(solutions)
        items = np.argsort(-times, kind="stable")[: np.count_nonzero(times)]
        always = np.count_nonzero(times == total)
        title = [("Items", "title"), (f"  {always:,} in all, {len(items) - always:,} in some", "")]
        shown = [int(items[place]) for place in self.in_view(len(items), height - 1)]
        rows = [
            [
                (self.view.problem.names[item], ""),
                ("all", "best") if times[item] == total else (f"{times[item]:,}", "strong"),
            ]
            for item in shown
        ]
        lines = table([Column("item", least=8), Column("taken in", right=True)], rows, width)
        if (length := width - width_of(lines[0]) - 2) >= 4:
            for line, item in zip(lines[1:], shown, strict=True):
                line += [("  ", ""), *bar(length, times[item] / total, "record")]
        return Framed(title, lines, scroll=(self.first, len(items) + 1))
