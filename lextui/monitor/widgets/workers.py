"""The active order and strategy, and what each worker is doing."""

import re
from collections import Counter
from functools import cached_property

from core.messages.snapshot import WorkerView
from core.messages.text import count
from lextui.monitor.figures import why_no_order, with_default_steps
from lextui.monitor.lines import Column, Line, clip, hints, join, table, width_of
from lextui.monitor.widgets.canvas import Framed, Panel
from lextui.monitor.widgets.parts import parts_line

_DIGIT = re.compile(r"(\+|>?=)-?[\d.]+$")
COLUMNS = (
    Column("worker", most=22),
    Column("strategy"),
    Column("order", most=18),
    Column("steps", right=True, drop=1),
    Column("rate", right=True),
)


def _order_of(worker: WorkerView) -> str:
    return "" if worker.strategy in ("highs", "idle") else worker.order


class WorkersPanel(Panel):
    def fill(self, width: int, height: int) -> Framed:
        snapshot = self.view.snapshot
        title = [
            ("Order: ", "title"),
            (clip(snapshot.order, 22), "order"),
            ("   Strategy: ", "title"),
            (snapshot.strategy, "strong"),
        ]
        threads = [(f"{snapshot.threads:,} thread{'s' * (snapshot.threads != 1)}", "muted")]
        if self.view.live:
            threads.append(("  + -", "key"))
        body = [self._head(width)] if height > 1 else []
        if height >= 6:
            body += [[], *self._table(width, height - 2)]
            body += self._pace(width, min(height - len(body), 6))
        else:
            body.append(self._one_line(width))
        rules, has_panel = self._rules(), self.screen.has_class("-wider", "-tall")
        parts = (
            []
            if has_panel
            else parts_line(self.view, width - width_of(rules) - 4 * bool(rules) - 2)
        )
        return Framed(title, body, top_right=threads, bottom_left=parts, bottom_right=rules)

    def _head(self, width: int) -> Line:
        """The first items of the order, from a worker that is in it if there is one."""
        snapshot = self.view.snapshot
        if why := why_no_order(self.view):
            return [(why, "muted")]
        workers = sorted(snapshot.workers, key=lambda worker: worker.order != snapshot.order)
        worker = next((one for one in workers if one.interval and _order_of(one)), None)
        if worker is None or (interval := worker.interval) is None:
            return [("No worker is in an order now.", "muted")] if snapshot.mixed else []
        names = [
            [(clip(name, 20), "muted" if name.startswith("~") else "order")]
            for name in self._variables(interval.head)
        ]
        if worker.order != snapshot.order:
            names.insert(0, [(f"{worker.order}:", "muted")])
        line = join(names, " ", width - 2)
        whole = line == join(names, " ") and len(interval.head) >= len(interval.upper)
        return line if whole else [*line, (" …", "muted")]

    def _variables(self, head: tuple[str, ...]) -> list[str]:
        """An integer is named once: as x3>=4 or x3=2 by its top digit, as x3 by one like x3+2."""
        if self.view.problem.is_binary or self.view.snapshot.mixed:
            return list(head)
        first: dict[str, str] = {}
        for label in head:
            name = label.removeprefix("~")
            if name not in self._names and (digit := _DIGIT.search(name)):
                name = name.removesuffix(digit[0])
                label = label.removesuffix(digit[0]) if digit[1] == "+" else label
            first.setdefault(name, label)
        return list(first.values())

    @cached_property
    def _names(self) -> frozenset[str]:
        return frozenset(self.view.problem.names)

    def _rate(self, workers: list[WorkerView]) -> str:
        rates = [self.view.timeline.worker_rate(worker.name) for worker in workers]
        is_at_work = self.view.snapshot.state == "running" and workers[0].strategy != "idle"
        if not is_at_work or all(rate is None for rate in rates):
            return ""
        return f"{count(sum(rate or 0 for rate in rates))}/s"

    def _groups(self) -> list[tuple[str, list[WorkerView]]]:
        """Workers with the same strategy and order, the largest group first."""
        workers = self.view.snapshot.workers
        tasks = Counter((worker.strategy, worker.order) for worker in workers).most_common()
        return [
            (f"{size:,} x", [one for one in workers if (one.strategy, one.order) == task])
            for task, size in tasks
        ]

    def _each(self) -> list[tuple[str, list[WorkerView]]]:
        return [(worker.name, [worker]) for worker in self.view.snapshot.workers]

    def _one_line(self, width: int) -> Line:
        def describe(name: str, workers: list[WorkerView]) -> Line:
            return [
                (f"{name} ", "muted"),
                (workers[0].strategy, "strong"),
                (f" {clip(_order_of(workers[0]), 14)}".rstrip(), "order"),
                (f" {self._rate(workers):<7}", "muted"),
            ]

        if not self.view.snapshot.workers:
            return [("No worker is at work.", "muted")]
        if len(self.view.snapshot.workers) <= 8:
            line = join([describe(*one) for one in self._each()], "   ")
            if width_of(line) <= width:
                return line
        return join([describe(*group) for group in self._groups()], "  ")

    def _table(self, width: int, height: int) -> list[Line]:
        entries = self._each() if len(self.view.snapshot.workers) < height else self._groups()
        shown = entries if len(entries) < height else entries[: height - 2]
        rows = [
            [
                (name, ""),
                (workers[0].strategy.ljust(13), "strong"),
                (_order_of(workers[0]).ljust(12), "order"),
                (count(sum(worker.steps for worker in workers)).rjust(5), ""),
                (self._rate(workers).rjust(7), ""),
            ]
            for name, workers in shown
        ]
        rest = sum(len(workers) for _, workers in entries[len(shown) :])
        return table(COLUMNS, rows, width) + ([[(f"and {rest:,} more", "muted")]] if rest else [])

    def _pace(self, width: int, height: int) -> list[Line]:
        """The step rate of the last half minute or so, in the room that is left."""
        rates = list(self.view.timeline.rates)[-width:]
        if height < 3 or not any(rates):
            return []
        top, rows = max(rates), height - 2
        eighths = [round(8 * rows * rate / top) for rate in rates]
        graph = [
            "".join(" ▁▂▃▄▅▆▇█"[max(min(tall - 8 * row, 8), 0)] for tall in eighths)
            for row in reversed(range(rows))
        ]
        caption = [(f"step rate, peak {count(top)}/s", "muted")]
        return [[], caption, *([(row, "pace")] for row in graph)]

    def _rules(self) -> Line:
        snapshot = self.view.snapshot
        if snapshot.change_order is None:
            return hints(("p", "stretches")) if self.view.timeline.switched else []
        when = with_default_steps(snapshot.change_order)
        rules = f"{when}, next: {snapshot.next_order}"
        changes = count(self.view.timeline.automatic_changes)
        return [("order changes on ", "muted"), (rules, "order"), (f" ({changes} so far)", "muted")]
