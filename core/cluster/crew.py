"""The workers of a search on a cluster, and the thread that keeps them busy."""

import pickle
import time
from concurrent.futures import Future
from functools import partial
from threading import Condition, Thread
from typing import Any

from core.cluster import outpost
from core.cluster.lender import Lender, name_of
from core.cluster.link import Link, WorkerLostError
from core.cluster.messages import Bulletin, Charter
from core.cluster.roster import Lane, Roster
from core.crew import WORKERS_WITH_INTERVALS, Alert
from core.events import Notice
from core.scheme import Scheme
from core.snapshot import WorkerView
from core.strategies.base import Strategy

TICK_SECONDS = 0.1
HALT_SECONDS = 1.0
# Once one worker is ready, the clock waits this long for those that still compile.
STRAGGLER_SECONDS = 3.0
OVERDUE_SECONDS = 10.0


class ClusterCrew:
    """`cluster` is "local", a scheduler's address or a Client. InputError if it cannot be used."""

    def __init__(self, cluster: Any, scheme: Scheme, alert: Alert) -> None:
        self._scheme, self._search, self._alert = scheme, scheme.search, alert
        self._strategy = name_of(scheme.strategy)
        own_move = None if self._strategy else scheme.strategy
        charter = Link.seal(Charter(self._search.form.problem, self._search.seed, own_move))
        self._link = Link(cluster)
        self._roster = Roster(self._link, charter, partial(self._search.emit, Notice), self._lose)
        self._lender = Lender(scheme)
        self._thread = Thread(target=self._run, name="lextui cluster", daemon=True)
        self._gate = Condition()  # guards all below, the roster and the lender
        self._is_open = self._is_dismissed = False
        self._lanes: list[Lane] = []  # those in use
        self._busy: set[Lane] = set()
        self._threads_shown, self._steps_judged = scheme.threads, self._search.steps
        self._most_lanes: int | None = None
        self._bulletin = Bulletin(0, None, 0)
        self._overdue_seconds = OVERDUE_SECONDS

    def prepare(self, strategy: Strategy) -> None:
        _ = self._search.relaxations  # Loads numba here, and not when the first report comes.
        roster, name = self._roster, name_of(strategy)
        with self._gate:
            self._strategy = name
            if self._thread.ident is None and not self._is_dismissed:
                self._link.scale(self._scheme.threads)
                self._thread.start()

            def is_moot() -> bool:
                return self._is_dismissed or self._strategy != name

            self._gate.wait_for(lambda: is_moot() or roster.ready_lanes(name))
            self._gate.wait_for(
                lambda: is_moot() or not roster.is_getting_ready(name), STRAGGLER_SECONDS
            )

    def go(self) -> None:
        with self._gate:
            if self._scheme.threads != self._threads_shown:  # The user has asked for that many.
                self._most_lanes = self._scheme.threads
                self._link.scale(self._scheme.threads)
            self._is_open, self._strategy = True, name_of(self._scheme.strategy)
        self._link.wake()

    def halt(self) -> None:
        with self._gate:
            self._is_open = False
            if self._busy and not self._is_dismissed:
                self._announce(recall=True)
                self._gate.wait_for(lambda: not self._busy or self._is_dismissed, HALT_SECONDS)
            for lane in list(self._busy):
                self._write_off(lane)

    def dismiss(self) -> None:
        self.halt()
        with self._gate:
            self._is_dismissed = True
            self._gate.notify_all()
        self._link.close(outpost.forget)

    def views(self) -> tuple[WorkerView, ...]:
        """Takes no lock, since the caller may hold the search's."""
        return tuple(map(self._view, self._lanes))

    def _view(self, lane: Lane) -> WorkerView:
        name, scheme = str(lane.number), self._scheme
        if view := lane.view:
            return WorkerView(name, view.strategy, view.order, lane.steps, view.interval)
        return WorkerView(name, scheme.strategy.name, scheme.order, 0)

    def _run(self) -> None:
        try:
            self._link.open()
            while not self._is_dismissed:
                answers = self._link.answers(TICK_SECONDS)
                with self._gate:
                    if self._is_dismissed:
                        break
                    for take in answers:
                        take()
                    self._roster.update(self._strategy)
                    if self._is_open:
                        self._direct()
                    self._gate.notify_all()
        except BaseException as error:
            with self._gate:
                self._is_dismissed = True
                self._alert(error)
                self._gate.notify_all()

    def _direct(self) -> None:
        """The paper's general scheme, which a local worker goes through after each slice."""
        scheme, now = self._scheme, time.monotonic()
        self._lanes = self._roster.ready_lanes(self._strategy)[: self._most_lanes]
        scheme.threads = self._threads_shown = len(self._lanes) or scheme.threads
        if scheme.finished():
            return self._alert(None)
        order = scheme.order
        with self._search.lock:
            steps, self._steps_judged = self._steps_judged, self._search.steps
            if self._search.steps > steps and scheme.should_change_order():
                scheme.take_next_order()
        self._announce(recall=scheme.order != order)
        for lane in list(self._busy):
            if lane.task and now - lane.sent > lane.task.seconds + self._overdue_seconds:
                self._write_off(lane)
        if free := [lane for lane in self._lanes if lane.call is None]:
            for lane, task in self._lender.tasks_for(free, self._lanes[:WORKERS_WITH_INTERVALS]):
                lane.task, lane.sent = task, time.monotonic()
                self._busy.add(lane)
                then, address = partial(self._take_report, lane), lane.member.address
                lane.call = self._link.submit(address, then, outpost.perform, pickle.dumps(task))

    def _announce(self, *, recall: bool) -> None:
        last, record = self._bulletin, self._search.record
        bits = record.bits if record else None
        if self._busy and (recall or bits is not last.record):
            recalled = self._lender.tasks_made if recall else last.recalled
            self._bulletin = Bulletin(last.number + 1, bits, recalled)
            addresses = list({lane.member.address for lane in self._busy})
            self._link.broadcast(addresses, None, outpost.post, self._link.run, self._bulletin)

    def _take_report(self, lane: Lane, call: Future) -> None:
        lane.call = None
        if isinstance(call.exception(), WorkerLostError) or call.result() is None:
            return self._roster.drop(lane.member)
        report = pickle.loads(call.result())
        if task := lane.task:
            self._lender.settle(lane, task, report, len(self._lanes))
            lane.task = None
            self._busy.remove(lane)
        elif self._is_open:
            # Given up too soon. If slices take this long, the next task must be waited for.
            self._overdue_seconds = max(self._overdue_seconds, 2 * report.seconds)
            self._lender.take_finds(report)

    def _write_off(self, lane: Lane) -> None:
        if lane.task:
            self._lender.write_off(lane.task)
        lane.task = lane.own = None
        self._busy.discard(lane)

    def _lose(self, lane: Lane) -> None:
        self._write_off(lane)
        if lane.call:
            lane.call.cancel()
