"""A run's state in one Dask worker, and the functions that the driver calls there."""

import pickle
import time
from dataclasses import replace
from threading import Lock

import numpy as np

from core.cluster.messages import Atlas, Bulletin, Charter, Report, Task
from core.cluster.part import PartSearch
from core.encoding import encode
from core.rules import Rules
from core.scheme import Scheme
from core.search import Search
from core.settings import Settings
from core.strategies import STRATEGIES
from core.strategies.base import Strategy
from core.worker import Worker

# A task returns early with a record. Those that follow within this time share the journey.
RECORD_SECONDS = 0.1
STARVED_SLICES = 3
# A driver that was killed never calls `forget`. One that was only paused sends its charter again.
FORGOTTEN_SECONDS = 3600.0


class Outpost:
    def __init__(self, charter: bytes) -> None:
        self.bulletin = Bulletin(0, None, 0)
        self.last_used = time.monotonic()
        self._sealed = charter
        self._opened: tuple[Charter, Search] | None = None
        self._atlas = Atlas(0, {}, {})
        self._lanes: dict[int, Lane] = {}
        self._lock = Lock()

    def strategy(self, name: str | None) -> Strategy:
        strategy = STRATEGIES[name] if name else self._open()[0].own_move
        assert strategy
        return strategy

    def prepare(self, name: str | None) -> None:
        self.strategy(name).compile(self._open()[1].form)

    def perform(self, task: Task) -> Report:
        whole, strategy = self._open()[1], self.strategy(task.strategy)
        with self._lock:
            self.last_used = time.monotonic()
            if task.atlas and (atlas := pickle.loads(task.atlas)).edition > self._atlas.edition:
                self._atlas = atlas
            if task.lane not in self._lanes:
                self._lanes[task.lane] = Lane(self, whole, strategy, task)
        return self._lanes[task.lane].perform(task, strategy, self._atlas)

    def _open(self) -> tuple[Charter, Search]:
        with self._lock:
            if self._opened is None:
                charter = pickle.loads(self._sealed)
                self._opened = charter, Search(encode(charter.problem), charter.seed)
                self._sealed = b""
            return self._opened


class Lane:
    """One thread's Worker, whose move carries on from task to task."""

    def __init__(self, outpost: Outpost, whole: Search, strategy: Strategy, first: Task) -> None:
        self._outpost, self._search = outpost, PartSearch(whole)
        self._search.steps = first.steps
        self._scheme = Scheme(self._search, Settings(threads=1), Rules(move=strategy))
        self._worker = Worker(first.lane, self._scheme)
        self._bulletin = 0

    def perform(self, task: Task, strategy: Strategy, atlas: Atlas) -> Report:
        search, began = self._search, time.monotonic()
        self._take_up(task, strategy, atlas)
        self._work(task, began)
        left, loan_work = [], 0
        if task.loan:
            part = search.parts[task.loan.name]
            left, loan_work = part.return_loan(), part.work - task.loan.work
        # The last find goes with every report. Were its own report lost, later tasks would
        # otherwise rule out points by a record that the driver never saw.
        finds, search.finds = search.finds, search.finds[-1:]
        relaxations = search.relaxations
        sends_root = task.wants_root and relaxations.is_root_solved
        return Report(
            steps=search.steps - task.steps,
            work=search.work - task.work,
            finds=finds,
            left=left,
            loan_work=loan_work,
            wanted=search.wanted,
            begun=list(search.begun.values()),
            skipped={name: part.skipped for name, part in search.parts.items()},
            bound=relaxations.bound,
            root=relaxations.solved_root if sends_root else None,
            edition=search.edition,
            has_ended=self._scheme.reason == "rule",
            view=self._worker.view(task.wants_picture),
            seconds=time.monotonic() - began,
        )

    def _take_up(self, task: Task, strategy: Strategy, atlas: Atlas) -> None:
        search, scheme = self._search, self._scheme
        search.read(atlas)
        self._adopt(task.record)
        search.steps, search.wanted, search.is_starved = task.steps, None, False
        search.work, search.work_at_record = task.work.copy(), task.work_at_record.copy()
        if task.loan:
            search.parts[task.loan.name].take_loan(task.loan)
        scheme.strategy, scheme.order, scheme.reason = strategy, task.order, None
        scheme.settings = replace(scheme.settings, step_limit=task.steps + task.max_steps)

    def _work(self, task: Task, began: float) -> None:
        search, old_finds, starved = self._search, len(self._search.finds), 0
        # Empty-handed, `auto` may still turn to a strategy that needs no interval.
        patience = 1 if task.loan and task.loan.intervals else STARVED_SLICES

        def may_go_on() -> bool:
            nonlocal starved
            starved, search.is_starved = starved + 1 if search.is_starved else 0, False
            bulletin = self._outpost.bulletin
            if bulletin.number > self._bulletin:
                self._bulletin = bulletin.number
                self._adopt(bulletin.record)
            seconds = task.seconds
            if len(search.finds) > old_finds:
                seconds = min(seconds, RECORD_SECONDS)
            is_due = time.monotonic() - began >= seconds or task.number <= bulletin.recalled
            return not is_due and starved < patience

        self._worker.run(may_go_on)

    def _adopt(self, record: np.ndarray | None) -> None:
        if record is not None:
            self._search.adopt(record)


_outposts: dict[str, Outpost] = {}


def install(run: str, charter: bytes) -> None:
    for other, outpost in list(_outposts.items()):
        if time.monotonic() - outpost.last_used > FORGOTTEN_SECONDS:
            forget(other)
    _outposts[run] = Outpost(charter)


def forget(run: str) -> None:
    _outposts.pop(run, None)


def post(run: str, bulletin: Bulletin) -> None:
    if (outpost := _outposts.get(run)) and bulletin.number > outpost.bulletin.number:
        outpost.bulletin = bulletin


def prepare(run: str, strategy: str | None) -> bool:
    """False, as is `perform`'s None, from a worker that does not know the run (any more)."""
    if outpost := _outposts.get(run):
        outpost.prepare(strategy)
    return outpost is not None


def perform(run: str, task: bytes) -> bytes | None:
    """Bytes both ways, so that Dask does not look through them for its own objects."""
    outpost = _outposts.get(run)
    return pickle.dumps(outpost.perform(pickle.loads(task))) if outpost else None
