"""The Dask workers of a run, as they join, get ready and leave."""

import math
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import partial
from itertools import count

from core.base.errors import InputError
from core.cluster import remote
from core.cluster.identity import identity, mismatch
from core.cluster.link import Link, WorkerLostError
from core.cluster.messages import Task
from core.messages.snapshot import WorkerView
from core.ordering.intervals import Interval

CENSUS_SECONDS = 0.5
SILENCE_SECONDS = 60.0
# Each newcomer is dealt with by itself. Nothing waits for one that has been silent this long.
HUNG_SECONDS = 5.0
# The scheduler holds a copy of the problem for each worker that it is on its way to.
INSTALLS_AT_ONCE = 8


@dataclass(eq=False)
class Slot:
    """One thread of a worker. It has one task at a time, so it can keep to its own cursor."""

    number: int
    member: "Member"
    call: Future | None = None
    task: Task | None = None  # None beside a `call` once the task has been given up
    sent: float = 0.0
    own: Interval | None = None
    steps: int = 0
    view: WorkerView | None = None


@dataclass(eq=False)
class Member:
    """A worker has slots once it holds the setup. `None` names the user's own move."""

    address: str
    threads: int
    slots: list[Slot] = field(default_factory=list)
    compiled: set[str | None] = field(default_factory=set)
    next_prepare: float = 0.0  # when it may be asked to compile; infinite until it answers
    is_refused: bool = False
    has_served: bool = False  # in an earlier search of the run
    asked: float = field(default_factory=time.monotonic)  # for its identity, or to install
    edition: int = 0  # of the known_orders that it is known to hold

    @property
    def is_hung(self) -> bool:
        return not self.slots and time.monotonic() - self.asked > HUNG_SECONDS


class Membership:
    """`on_leave` is given each slot that is gone."""

    def __init__(
        self,
        link: Link,
        setup: bytes,
        notify: Callable[[str], None],
        on_leave: Callable[[Slot], None],
    ) -> None:
        self._link, self._setup, self._notify, self._on_leave = link, setup, notify, on_leave
        self.members: dict[str, Member] = {}
        self._accepted: deque[Member] = deque()  # waiting for the setup to be sent
        self._installing: set[Member] = set()
        self._dropped: set[str] = set()  # that had slots, until a census shows them gone
        self._numbers = count(1)
        self._asked, self._is_asking, self._is_waiting = 0.0, False, False

    def ready_slots(self, strategy: str | None) -> list[Slot]:
        ready = (member for member in self.members.values() if strategy in member.compiled)
        slots = (slot for member in ready for slot in member.slots)
        return sorted(slots, key=lambda slot: slot.number)  # Setups arrive in any sequence.

    def is_getting_ready(self, strategy: str | None) -> bool:
        members = self.members.values()
        return len(members) < self._link.local_workers or any(
            strategy not in member.compiled and not (member.is_refused or member.is_hung)
            for member in members
        )

    def update(self, strategies: list[str | None]) -> None:
        """Ask who is there from time to time, and have everyone compile `strategies` in turn."""
        self._link.require_life()
        waited = time.monotonic() - self._asked
        if self._is_asking and waited > SILENCE_SECONDS:
            raise self._link.lost()
        is_expecting = len(self.members) < self._link.local_workers
        if not self._is_asking and waited > CENSUS_SECONDS / (10 if is_expecting else 1):
            self._asked, self._is_asking = time.monotonic(), True
            self._link.census(self._count)
        self._send_setups()
        for member in self.members.values():
            missing = [strategy for strategy in strategies if strategy not in member.compiled]
            if member.slots and missing and time.monotonic() >= member.next_prepare:
                member.next_prepare = math.inf
                # As a call, it also opens the connections that the first tasks will need.
                then = partial(self._compiled, member, missing[0])
                self._link.submit(member.address, then, remote.prepare, missing[0], is_brief=True)

    def renew(self, setup: bytes) -> None:
        """For the run's next search. A late answer about the last then finds its member gone."""
        self._setup, self._numbers = setup, count(1)
        for old in [member for member in self.members.values() if member.slots]:
            self.members[old.address] = new = Member(old.address, old.threads, has_served=True)
            self._accepted.append(new)
            for slot in old.slots:
                self._on_leave(slot)

    def drop(self, member: Member) -> None:
        """If it is still there, the next census takes it for a newcomer."""
        if self._has(member):
            del self.members[member.address]
            self._dropped |= {member.address} if member.slots or member.has_served else set()
            for slot in member.slots:
                self._on_leave(slot)

    def _has(self, member: Member) -> bool:
        return self.members.get(member.address) is member

    def _count(self, answer: Future) -> None:
        self._is_asking, threads = False, answer.result()
        for address in self.members.keys() - threads.keys():
            self.drop(self.members[address])
        for address in self._dropped - threads.keys():
            self._notify(f"the worker at {address} has left; others take over its intervals")
            self._dropped.remove(address)
        for address in threads:
            if address not in self.members:
                member = self.members[address] = Member(address, threads[address])
                self._link.broadcast([address], partial(self._identified, member), identity)
        was_waiting, self._is_waiting = self._is_waiting, not (threads or self._link.local_workers)
        if self._is_waiting and not was_waiting:
            self._notify(f"waiting for a worker; start one with: dask worker {self._link.address}")

    def _identified(self, member: Member, answers: Future) -> None:
        """A stranger must not end a run that has other workers."""
        answer = answers.result().get(member.address, OSError())
        if isinstance(answer, OSError):
            self.drop(member)
        elif complaint := mismatch(f"the worker at {member.address}", answer):
            member.is_refused = True
            if all(other.is_refused for other in self.members.values()):
                raise InputError(complaint)
            self._notify(f"{complaint}; the run goes on without it")
        else:
            self._accepted.append(member)

    def _send_setups(self) -> None:
        self._installing = {member for member in self._installing if not member.is_hung}
        while self._accepted and len(self._installing) < INSTALLS_AT_ONCE:
            if self._has(member := self._accepted.popleft()):
                member.asked = time.monotonic()
                self._installing.add(member)
                run = self._link.run
                then = partial(self._installed, member, run)
                self._link.broadcast([member.address], then, remote.install, run, self._setup)

    def _installed(self, member: Member, run: str, answers: Future) -> None:
        self._installing.discard(member)
        if answers.result().get(member.address, OSError()) is not None:
            self.drop(member)
        elif run != self._link.run:  # That search is over.
            self._accepted.append(member)
        else:
            member.slots = [Slot(next(self._numbers), member) for _ in range(member.threads)]

    def _compiled(self, member: Member, strategy: str | None, answer: Future) -> None:
        member.next_prepare = 0.0
        if isinstance(answer.exception(), WorkerLostError) or not answer.result():
            self.drop(member)
        elif answer.result() == "compiling":
            member.next_prepare = time.monotonic() + CENSUS_SECONDS
        else:
            member.compiled.add(strategy)
