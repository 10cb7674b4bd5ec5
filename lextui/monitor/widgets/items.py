"""The variables that are not zero in the record."""

from decimal import Decimal
from functools import lru_cache

import numpy as np

import core
from core.messages.events import RecordFound
from core.messages.text import number
from lextui.monitor.lines import Column, Line, Span, table
from lextui.monitor.run_view import RunView
from lextui.monitor.widgets.canvas import Framed, Panel


class Items(Panel):
    def __init__(self, view: RunView) -> None:
        super().__init__(view)
        self._answer = lru_cache(1)(lambda found: core.formats.answer(view.problem, found.solution))

    def fill(self, width: int, height: int) -> Framed:
        problem, record = self.view.problem, self.view.timeline.record
        title = [("Nonzero" if self.view.snapshot.mixed else "Chosen items", "title")]
        if record is None:
            return Framed(title, [[(self.view.no_record, "muted")]])
        own = record.solution[: problem.n - problem.helpers]
        chosen = np.flatnonzero(own)
        title.append((f"  {len(chosen):,} of {len(own):,}", "muted"))
        if not len(chosen):
            return Framed(title, [[("Every variable is 0.", "muted")]])
        shown, scroll = self.in_view(len(chosen), height - 1), (self.first, len(chosen) + 1)
        if problem.table is not None:
            return Framed(title, self._as_in_table(record, shown, width), scroll=scroll)
        columns = (
            Column("variable" if self.view.snapshot.mixed else "item", most=max(width - 16, 8)),
            Column("value", right=True),
            Column("profit" if problem.maximise else "cost", right=True, drop=1),
        )
        variables = chosen[shown.start : shown.stop].tolist()
        rows = [self._row(variable, record.solution[variable].item()) for variable in variables]
        return Framed(title, table(columns, rows, width), scroll=scroll)

    def _as_in_table(self, record: RecordFound, shown: range, width: int) -> list[Line]:
        """The user's own columns, as many of the first ones as fit."""
        headings, chosen = self._answer(record).columns, self._answer(record).rows
        columns = [
            Column(heading, not isinstance(cell, str), drop=place, most=24)
            for place, (heading, cell) in enumerate(zip(headings, chosen[0], strict=True))
        ]
        rows = [
            [(cell if isinstance(cell, str) else number(cell), "") for cell in row]
            for row in chosen[shown.start : shown.stop]
        ]
        return table(columns, rows, width)

    def _row(self, variable: int, value: float) -> list[Span]:
        problem = self.view.problem
        from_table = problem.objective_tables.get(variable, {}).get(value, 0)
        adds = Decimal(str(problem.objective[variable])) * Decimal(str(value))
        return [
            (problem.names[variable], ""),
            (self.view.number(value), "strong"),
            (self.view.number(float(adds + Decimal(str(from_table)))), "record"),
        ]
