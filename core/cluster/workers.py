"""The workers of a search on a cluster, and the thread that keeps them busy."""

import pickle
import time
from concurrent.futures import Future
from functools import partial
from threading import Condition, Thread
from typing import Any

from core.cluster import remote
from core.cluster.dispatch import Dispatcher, name_of
from core.cluster.link import Link, WorkerLostError
from core.cluster.membership import Membership, Slot
from core.cluster.messages import News, Setup
from core.cluster.pacing import USUAL
from core.cluster.tree import TreeThread, is_all_tree
from core.engine.scheme import Scheme
from core.engine.workers import Alert
from core.messages.events import Notice
from core.messages.snapshot import WorkerView
from core.strategies.base import Strategy

TICK_SECONDS = 0.1
HALT_SECONDS = 1.0
# Once one worker is ready, the clock waits this long for those that still compile.
STRAGGLER_SECONDS = 3.0
OVERDUE_SECONDS = 10.0


class ClusterWorkers:
    """`cluster` is "local", a scheduler's address or a Client. InputError if it cannot be used."""

    def __init__(self, cluster: Any, scheme: Scheme, alert: Alert) -> None:
        self._scheme, self._search, self._alert = scheme, scheme.search, alert
        self._strategy = name_of(scheme.strategy)
        self._preparing: list[str | None] = []  # Meanwhile the slots go on in `_strategy`.
        setup = self._setup()
        self._link = Link(cluster)
        self._membership = Membership(
            self._link, setup, lambda words: self._search.emit(Notice, words), self._lose
        )
        self._dispatcher, self._tree = Dispatcher(scheme), TreeThread(scheme, alert)
        self._thread = Thread(target=self._run, name="lextui cluster", daemon=True)
        self._gate = Condition()  # guards all below, the membership and the dispatcher
        self._is_open = self._has_begun = self._is_dismissed = False
        self._slots: list[Slot] = []  # those in use
        self._busy: set[Slot] = set()
        self._threads_shown, self._steps_judged = scheme.threads, self._search.steps
        self._most_slots: int | None = None
        self._news = News(0, None, 0)
        self._overdue_seconds = OVERDUE_SECONDS

    def _setup(self) -> bytes:
        search, strategy = self._scheme.search, self._scheme.strategy
        own_move = None if name_of(strategy) else strategy
        ranking = search.pool.ranking and search.pool.ranking.without_room()
        return Link.seal(Setup(search.form.problem, search.seed, own_move, ranking))

    def prepare(self, strategy: Strategy) -> None:
        if self._search.plan.highs != "proves":
            _ = self._search.data  # Loads numba here, and not when the first report comes.
        membership, name, preparing = self._membership, name_of(strategy), self._preparing

        def is_over() -> bool:
            return self._is_dismissed or preparing is not self._preparing

        with self._gate:
            preparing.append(name)
            if self._thread.ident is None and not self._is_dismissed:
                self._link.scale(self._scheme.threads)
                self._thread.start()
            self._gate.wait_for(lambda: is_over() or membership.ready_slots(name))
            self._gate.wait_for(
                lambda: is_over() or not membership.is_getting_ready(name), STRAGGLER_SECONDS
            )
            preparing.remove(name)

    def go(self) -> None:
        self._tree.go()
        with self._gate:
            if self._scheme.threads != self._threads_shown:  # The user has asked for that many.
                self._most_slots = self._scheme.threads
                self._link.scale(self._scheme.threads)
            self._is_open = self._has_begun = True
            self._strategy = name_of(self._scheme.strategy)
        self._link.wake()

    def halt(self) -> None:
        self._tree.halt()
        with self._gate:
            self._is_open = False
            if self._busy and not self._is_dismissed:
                self._announce(recall=True)
                self._gate.wait_for(lambda: not self._busy or self._is_dismissed, HALT_SECONDS)
            for slot in list(self._busy):
                self._write_off(slot)

    def take_search(self) -> bool:
        """The same workers go on, each as soon as it has the new problem."""
        scheme, setup = self._scheme, self._setup()
        self._tree.dismiss()
        self._tree = TreeThread(scheme, self._alert)
        with self._gate:
            self._link.searches += 1
            self._membership.renew(setup)
            self._search, self._dispatcher = scheme.search, Dispatcher(scheme)
            self._strategy, self._preparing = name_of(scheme.strategy), []
            self._slots, self._news = [], News(0, None, 0)
            self._gate.notify_all()
            return self._has_begun

    def dismiss(self) -> None:
        self._tree.dismiss()
        self.halt()
        with self._gate:
            self._is_dismissed = True
            self._gate.notify_all()
        self._link.close(remote.forget)

    def views(self) -> tuple[WorkerView, ...]:
        """Takes no lock, since the caller may hold the search's."""
        return *self._tree.views(), *map(self._view, self._slots)

    def _view(self, slot: Slot) -> WorkerView:
        name, scheme = str(slot.number), self._scheme
        if is_all_tree(scheme):
            return WorkerView(name, "idle", scheme.order, slot.steps)
        if view := slot.view:
            return WorkerView(name, view.strategy, view.order, slot.steps, view.interval)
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
                    self._membership.update([self._strategy, *self._preparing])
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
        self._slots = self._membership.ready_slots(self._strategy)[: self._most_slots]
        scheme.threads = self._threads_shown = len(self._slots) or scheme.threads
        scheme.advance_count()
        if scheme.finished():
            return self._alert(None)
        order = scheme.order
        with self._search.lock:
            steps, self._steps_judged = self._steps_judged, self._search.steps
            if self._search.steps > steps and scheme.should_change_order():
                scheme.take_next_order()
        self._announce(recall=scheme.order != order)
        for slot in list(self._busy):
            if slot.task and now - slot.sent > slot.task.seconds + self._overdue_seconds:
                self._write_off(slot)
        free = [slot for slot in self._slots if slot.call is None and not is_all_tree(scheme)]
        for slot, task in self._dispatcher.tasks_for(free, self._slots):
            slot.task, slot.sent = task, time.monotonic()
            self._busy.add(slot)
            then = partial(self._take_report, slot, self._link.run)
            errand = then, remote.perform, pickle.dumps(task)
            slot.call = self._link.submit(
                slot.member.address, *errand, is_brief=task.seconds < USUAL
            )

    def _announce(self, *, recall: bool) -> None:
        last, record = self._news, self._search.record
        bits, cutoff = record.bits if record else None, self._dispatcher.ranking_cutoff()
        if self._busy and (recall or bits is not last.record or cutoff != last.cutoff):
            recalled = self._dispatcher.tasks_made if recall else last.recalled
            self._news = News(last.number + 1, bits, recalled, cutoff)
            addresses = list({slot.member.address for slot in self._busy})
            self._link.broadcast(addresses, None, remote.post, self._link.run, self._news)

    def _take_report(self, slot: Slot, run: str, call: Future) -> None:
        slot.call = None
        if run != self._link.run:  # Its points are those of another problem.
            return None
        if isinstance(call.exception(), WorkerLostError) or call.result() is None:
            return self._membership.drop(slot.member)
        report = pickle.loads(call.result())
        if task := slot.task:
            self._dispatcher.settle(slot, task, report, len(self._slots))
            slot.task = None
            self._busy.remove(slot)
        elif self._is_open:
            # Given up too soon. If slices take this long, the next task must be waited for.
            self._overdue_seconds = max(self._overdue_seconds, 2 * report.seconds)
            self._dispatcher.take_finds(report)

    def _write_off(self, slot: Slot) -> None:
        if slot.task:
            self._dispatcher.write_off(slot.task)
        slot.task = slot.own = None
        self._busy.discard(slot)

    def _lose(self, slot: Slot) -> None:
        self._write_off(slot)
        if slot.call:
            slot.call.cancel()
