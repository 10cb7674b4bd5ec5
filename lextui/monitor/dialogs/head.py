"""Choose variables for the head of the order, each with the value to try first."""

import math
from itertools import islice
from typing import ClassVar

from core.messages.text import number
from lextui.monitor.dialogs.base import MOVES, keys
from lextui.monitor.dialogs.prompt import Typed
from lextui.monitor.lines import (
    Column,
    Line,
    Span,
    clip,
    highlight,
    hints,
    join,
    spread,
    table,
    width_of,
)
from lextui.monitor.run_view import RunView
from lextui.monitor.widgets.canvas import Framed

Head = tuple[tuple[int, float], ...]

MOST_LISTED = 500
_ABOVE_LIST = 6


class HeadPicker(Typed[Head]):
    """Asks for a variable, then for its value, and so on until the user applies the head."""

    BINDINGS: ClassVar = keys(MOVES)
    follows_run = True
    widest = 80

    def __init__(self, view: RunView) -> None:
        super().__init__()
        self.view, self.problem = view, view.problem
        self.head: dict[int, float] = {}
        self.variable: int | None = None  # set while its value is asked for
        self.index = 0
        self._typed: str | None = None
        self._entries: list[float | None] = []  # variables or values; None applies the head

    def lines_wanted(self, width: int) -> int:
        return _ABOVE_LIST + 12

    def fill(self, width: int, height: int) -> Framed:
        entries, rows = self._listed(), max(height - _ABOVE_LIST, 1)
        question = "Type part of a variable's name, or pick one:"
        if self.variable is not None:
            question = f"The value of {self._variable_name(self.variable)} to try first:"
        first = max(self.index - rows + 1, 0)
        heading, *lines = self._table(entries[first : first + rows], width - 2)
        body = [*self.above_field(question), [], self._head_line(width), [("  ", ""), *heading]]
        for index, line in enumerate(lines, first):
            chosen = index == self.index
            body.append(highlight([("▸ ", ""), *line], width) if chosen else [("  ", ""), *line])
        if not entries:
            kind = "integer variable" if self.view.snapshot.mixed else "variable"
            what = f"such {kind}" if self.variable is None else "such value for it"
            body.append([(f"  There is no {what}.", "warning")])
        return Framed(
            [("Move variables to the head", "title")],
            body,
            bottom_right=hints(("↑↓", "move"), ("enter", "pick"), ("esc", "cancel")),
        )

    def _variable_name(self, variable: int) -> str:
        return clip(self.problem.names[variable], 36)

    def _head_line(self, width: int) -> Line:
        parts = [
            [(f"{self._variable_name(one)}={number(to)}", "order")] for one, to in self.head.items()
        ]
        line = join(parts, "  ")
        while len(parts) > 1 and width_of(line) > width - 6:  # the earliest give way
            del parts[0]
            line = join([[("…", "muted")], *parts], "  ")
        return [("Head  ", "muted"), *(line or [("nothing chosen yet", "faint")])]

    def _table(self, entries: list[float | None], width: int) -> list[Line]:
        """A heading, and a line for each entry."""
        listed = [entry for entry in entries if entry is not None]
        if self.variable is not None:
            return [[], *(self._value_line(self.variable, value, width) for value in listed)]
        columns = [
            Column("variable", most=width, least=12),
            Column("profit" if self.problem.maximise else "cost", right=True, drop=1),
            Column("LP value", right=True, drop=2),
            Column("reduced cost", right=True, drop=3),
            Column("in record", right=True),
        ]
        rows = [self._figures(int(entry)) for entry in listed]
        if not (self.view.timeline.appraisal or self.view.snapshot.suits("exact")):  # none is due
            del columns[2:4]
            rows = [[*row[:2], *row[4:]] for row in rows]
        heading, *lines = table(columns, rows, width)
        return [heading, *[[("Apply this head", "best")]] * (None in entries), *lines]

    def _figures(self, variable: int) -> list[Span]:
        record, appraisal = self.view.timeline.record, self.view.timeline.appraisal
        relaxed = (appraisal.lp_values, appraisal.reduced_costs) if appraisal else (None, None)
        return [
            (self.problem.names[variable].ljust(16), ""),
            (number(self.problem.objective[variable].item()), ""),
            *(("-" if each is None else _rounded(each[variable]), "bound") for each in relaxed),
            (number(record.solution[variable].item() if record else None), "record"),
        ]

    def _value_line(self, variable: int, value: float, width: int) -> Line:
        record = self.view.timeline.record
        same = record is not None and record.solution[variable].item() == value
        return spread([(number(value), "")], [("as in the record" * same, "muted")], width)

    def _listed(self) -> list[float | None]:
        typed = self.field.value.strip()
        if typed != self._typed:
            self._typed, self.index = typed, 0
            if self.variable is not None:
                self._entries = [*self._values(self.variable, typed)]
            else:
                self._entries = [None] if self.head and not typed else []
                self._entries += self._variables(typed)
        return self._entries

    def _variables(self, typed: str) -> list[int]:
        names, sought = self.problem.names, typed.casefold()
        found = [index for index, name in enumerate(names) if sought in name.casefold()]
        if self.view.snapshot.mixed:  # windows hold only integers
            found = [index for index in found if not self.problem.continuous[index]]
        return sorted(found, key=lambda index: names[index].casefold() != sought)

    def _values(self, variable: int, typed: str) -> list[float]:
        """The value typed, if the variable can take it; with nothing typed, the largest first."""
        low, high = float(self.problem.lower[variable]), float(self.problem.upper[variable])
        allowed = self.problem.values.get(variable)
        if typed:
            try:
                value = float(typed.replace(",", ""))
            except ValueError:
                return []
            is_loose = self.problem.continuous[variable] and math.isfinite(value)
            in_range = (is_loose or value.is_integer()) and low <= value <= high
            return [value] if (in_range if allowed is None else value in allowed) else []
        if allowed is not None:
            return allowed[::-1].tolist()
        if math.isinf(high):  # the engine derives the bound, and refuses a value beyond it
            start = math.ceil(low) if math.isfinite(low) else 0
            return [float(start + above) for above in range(MOST_LISTED)]
        least = math.ceil(low) if math.isfinite(low) else math.floor(high) - MOST_LISTED
        return list(map(float, islice(range(math.floor(high), least - 1, -1), MOST_LISTED)))

    def action_move(self, by: int) -> None:
        last = len(self._listed()) - 1
        self.index = max(min(self.index + by, last), 0)
        self.redraw()

    def on_input_changed(self) -> None:
        self.redraw()

    def action_pick(self) -> None:
        if not (entries := self._listed()):
            return
        entry = entries[self.index]
        if entry is None:
            self.dismiss(tuple(self.head.items()))
            return
        if self.variable is None:
            self.variable = int(entry)
        else:
            self.head[self.variable], self.variable = entry, None
        self.field.value, self._typed = "", None
        self.redraw()


def _rounded(figure: float) -> str:
    """An LP's figure to four digits, without its rounding errors."""
    if not math.isfinite(figure):
        return "-"
    return number(round(figure) if abs(figure) >= 1000 else float(f"{round(figure, 9):.4g}"))
