"""The variables that are not zero in the record."""

from decimal import Decimal

import numpy as np

from lextui.monitor.lines import Column, Span, table
from lextui.monitor.widgets.canvas import Framed, Panel
from lextui.text import number, printable


class Items(Panel):
    def fill(self, width: int, height: int) -> Framed:
        problem, record = self.view.problem, self.view.timeline.record
        title = [("Chosen items", "title")]
        if record is None:
            return Framed(title, [[(self.view.no_record, "muted")]])
        chosen = np.flatnonzero(record.solution)
        title.append((f"  {len(chosen):,} of {problem.n:,}", "muted"))
        if not len(chosen):
            return Framed(title, [[("Every variable is 0.", "muted")]])
        columns = (
            Column("item", most=max(width - 16, 8)),
            Column("value", right=True),
            Column("profit" if problem.maximise else "cost", right=True, drop=1),
        )
        rows = [
            self._row(int(chosen[index]), record.solution[chosen[index]].item())
            for index in self.in_view(len(chosen), height - 1)
        ]
        return Framed(title, table(columns, rows, width), scroll=(self.first, len(chosen) + 1))

    def _row(self, variable: int, value: float) -> list[Span]:
        problem = self.view.problem
        from_table = problem.objective_tables.get(variable, {}).get(value, 0)
        adds = Decimal(str(problem.objective[variable])) * Decimal(str(value))
        return [
            (printable(problem.names[variable]), ""),
            (number(value), "strong"),
            (number(float(adds + Decimal(str(from_table)))), "record"),
        ]
