"""One worker's interval, and the share of each order that is done."""

import math

from core.messages.snapshot import IntervalView, OrderView, WorkerView
from core.messages.text import share
from lextui.monitor.lines import Line, bar, clip, fit, hints, join, width_of
from lextui.monitor.widgets.canvas import Framed, Panel
from lextui.monitor.widgets.vectors import ALL, NONE, UNDECIDED, parting, strip

LABEL = 9
VECTORS = {"upper": "end", "cursor": "cursor", "lower": "end", "record": "record"}
SHARE_WIDTH = 36


class IntervalPanel(Panel):
    picked: str | None = None  # the name of a worker; until then, one in the active order
    zoom: int | None = None  # the first item in view, when each cell is one item
    _following = True  # a zoom follows the cursor until the user moves it

    def next_worker(self) -> None:
        workers = self._with_intervals()
        if shown := self._worker():
            self.picked = workers[(workers.index(shown) + 1) % len(workers)].name

    def toggle_zoom(self) -> None:
        self.zoom, self._following = 0 if self.zoom is None else None, True

    def pan(self, direction: int) -> None:
        if self.zoom is not None:
            self.zoom += direction * (self.size.width // 2)
            self._following = False

    def _with_intervals(self) -> list[WorkerView]:
        workers = self.view.snapshot.workers
        return [worker for worker in workers if worker.interval and worker.interval.upper]

    def _worker(self) -> WorkerView | None:
        order = self.view.snapshot.order
        return min(
            self._with_intervals(),
            key=lambda one: (one.name != self.picked, one.strategy == "highs", one.order != order),
            default=None,
        )

    def fill(self, width: int, height: int) -> Framed:
        roomy = height >= 8
        shares = self._shares(width, height - 6 if roomy else 1)
        framed = Framed([("Interval", "title")], [])
        worker = self._worker()
        if worker and worker.interval:
            self._draw_interval(framed, worker, worker.interval, width, roomy)
            shares = shares or self._legend(worker, worker.interval)
        elif self.view.snapshot.mixed and self.view.problem.continuous.all():
            framed.body = self._of_lp()
        else:
            framed.body = [[(name, "faint")] for name in VECTORS]
            ended = self.view.snapshot.ended
            why = "The search has ended." if ended else "No worker has an interval yet."
            framed.body[1] = [("cursor".ljust(LABEL), "faint"), (why, "muted")]
        if not framed.bottom_left:
            framed.bottom_left = self._objective(width - width_of(framed.bottom_right) - 4)
        framed.body += [[]] * ((6 if roomy else 4) - len(framed.body)) + shares
        return framed

    def _of_lp(self) -> list[Line]:
        """Without integers, only the objective has an interval."""
        view, snapshot = self.view, self.view.snapshot
        ends = {"bound": snapshot.bound, "record": snapshot.objective}
        none = "none" if snapshot.ended else "none yet"
        return [
            [("Every variable is continuous, so only the objective has an interval.", "muted")],
            *(
                [(name.ljust(LABEL), "muted"), (none if end is None else view.number(end), name)]
                for name, end in ends.items()
            ),
            []
            if snapshot.ended
            else [("HiGHS tells nothing until it has solved the LP.", "muted")],
        ]

    def _legend(self, worker: WorkerView, interval: IntervalView) -> list[Line]:
        """In place of the orders' shares, which HiGHS's proof does not have."""
        if worker.strategy == "highs":
            return [[("All points: HiGHS does not say where in its tree it is.", "muted")]]
        if not self.view.snapshot.mixed:
            return []
        free = f"{interval.cursor.count('?'):,} of {len(interval.cursor):,} integers are free"
        cells = f"   {UNDECIDED} free  {NONE} 0  {ALL} not 0"
        return [[("window".ljust(LABEL), "muted"), (free, "strong"), (cells, "muted")]]

    def _draw_interval(
        self, framed: Framed, worker: WorkerView, interval: IntervalView, width: int, ruler: bool
    ) -> None:
        size = len(interval.upper)
        tally = len(f"{size:,}") + 7
        binary = self.view.problem.is_binary  # or else the cells are digits of its variables
        unit = "integer" if self.view.snapshot.mixed else "item" if binary else "digit"
        if not binary or width - tally < LABEL + size <= width:  # a cell for each is worth more
            tally = 0
        cells = max(width - LABEL - tally, 1)
        start, stop, per_cell = 0, size, max(math.ceil(size / cells), 1)
        if per_cell > 1 and self.zoom is not None:
            if self._following and not 0 <= (front := parting(interval)) - self.zoom < cells - 10:
                self.zoom = front - 10
            start = self.zoom = max(min(self.zoom, size - cells), 0)
            stop, per_cell = start + cells, 1
            framed.bottom_right = hints(("[ ]", f"{unit}s {start + 1:,}-{stop:,}"), ("z", "all"))
        elif per_cell > 1:
            framed.bottom_right = [
                (f"{per_cell:,} {unit}s a cell  ", "muted"),
                *hints(("z", "zoom")),
            ]
        cell_width = 2 if 2 * size <= cells else 1
        used = math.ceil((stop - start) / per_cell) * cell_width

        if ruler:
            framed.body.append(_ruler(unit, start, per_cell, used, cell_width))
        for name, role in VECTORS.items():
            vector = getattr(interval, name)
            line = [(name.ljust(LABEL), "muted")]
            if vector:
                many = vector.count("1")
                ones = f"{many:,} {'one ' if many == 1 else 'ones'}".rjust(tally)
                line += strip(vector[start:stop], per_cell, role, cell_width)
                line += [(ones, "muted")] if tally else []
            else:
                none = "none" if self.view.snapshot.ended else "none yet"
                line.append((none + " in this search" * bool(self.view.snapshot.seeking), "faint"))
            framed.body.append(line)

        about = f"  worker {clip(worker.name, 16)}  {worker.strategy}"
        framed.title.append((about, "muted"))
        if worker.strategy != "highs":
            framed.title += [(" in ", "muted"), (clip(worker.order, 16), "order")]
        if interval.count is not None:
            framed.title.append((f", {interval.count:,} chosen", "muted"))
        if len(self._with_intervals()) > 1:
            framed.top_right = hints(("i", "next worker"))
        if interval.estimate is not None:
            framed.bottom_left = [
                ("estimate ", "muted"),
                (f"{interval.estimate:.3f} ", "skipped"),
                (interval.estimate_of, "muted"),
            ]

    def _objective(self, width: int) -> Line:
        """The objective's own interval, from the bound to the record, in as many words as fit."""
        snapshot, aim, number = self.view.snapshot, self.view.timeline.aim, self.view.number
        if snapshot.bound is None or snapshot.proved or snapshot.seeking:
            return []
        way, sign = ("down", ">=") if self.view.problem.maximise else ("up", "<=")
        ends = [("objective ", "muted"), (number(snapshot.bound), "bound"), (f" {way}", "muted")]
        if snapshot.objective is not None:
            ends += [(" to ", "muted"), (number(snapshot.objective), "record")]
        heads = [] if snapshot.is_left_to_highs else [(" heads the order", "muted")]
        wordings = [ends + heads, ends]
        if aim is not None:
            now = [(", now ", "muted"), (f"{sign} {number(aim)}", "bound")]
            why = [(": once all such points are reviewed, the bound moves", "muted")]
            wordings[:0] = [ends + heads + now + why, ends + heads + now, ends + now]
        return next((line for line in wordings if width_of(line) <= width), [])

    def _shares(self, width: int, rows: int) -> list[Line]:
        """The active order first, then those that are furthest on."""
        snapshot = self.view.snapshot
        orders = sorted(
            snapshot.orders, key=lambda one: (one.name != snapshot.order, -one.reviewed)
        )
        if not orders:
            return []
        across = max(min(math.ceil(len(orders) / rows), width // SHARE_WIDTH), 1)
        shown = orders[: across * rows]
        more = [(f"  +{len(orders) - len(shown)}", "muted")] if len(shown) < len(orders) else []
        parts = [self._share_words(order, wordy=across == 1) for order in shown]
        # All bars have one length, so that they compare; a column is as wide as its widest words.
        columns = [parts[column::across] for column in range(across)]
        names = [max(LABEL, *(width_of(name) for name, _ in column)) for column in columns]
        figures = [max(width_of(figure) for _, figure in column) for column in columns]
        spare = width - sum(names) - sum(figures) - width_of(more) - 3 * (across - 1)
        cells = [
            fit(name, names[index % across])
            + bar(max(spare // across, 0), order.reviewed, "reviewed", order.skipped)
            + fit(figure, figures[index % across])
            for index, (order, (name, figure)) in enumerate(zip(shown, parts, strict=True))
        ]
        lines = [join(cells[at : at + across], "   ") for at in range(0, len(cells), across)]
        lines[-1] = lines[-1] + more
        return lines

    def _share_words(self, order: OrderView, wordy: bool) -> tuple[Line, Line]:
        """What stands before an order's bar, and after it."""
        role = "order" if order.name == self.view.snapshot.order else "muted"
        figures = [(f" {share(order.reviewed):>6}" + " reviewed" * wordy, "reviewed")]
        if order.skipped:
            figures.append((f" {share(order.skipped):>6} skipped", "skipped"))
        return [(clip(order.name, 20 if wordy else 12) + " ", role)], figures


def _ruler(unit: str, start: int, per_cell: int, cells: int, cell_width: int) -> Line:
    """The place in the order of every tenth cell."""
    marks = (f"{start + cell // cell_width * per_cell + 1:,}" for cell in range(0, cells, 10))
    return [(unit.ljust(LABEL) + "".join(mark.ljust(10) for mark in marks).rstrip(), "faint")]
