"""The Dask workers of a run, as they join, get ready and leave."""

import time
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


@dataclass(eq=False)
class Slot:
    """One thread of a worker. It has one task at a time, so it can keep to its own cursor."""

    number: int
    member: "Member"
    call: Future | None = None
    task: Task | None = None  # None beside a `call` once the task has been given up
    sent: float = 0.0
    rests_until: float = 0.0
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
    is_compiling: bool = False
    is_refused: bool = False
    edition: int = 0  # of the known_orders that it is known to hold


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
        self._numbers = count(1)
        self._asked, self._is_asking, self._is_waiting = 0.0, False, False

    def ready_slots(self, strategy: str | None) -> list[Slot]:
        ready = (member for member in self.members.values() if strategy in member.compiled)
        return [slot for member in ready for slot in member.slots]

    def is_getting_ready(self, strategy: str | None) -> bool:
        members = self.members.values()
        return len(members) < self._link.local_workers or any(
            strategy not in member.compiled and not member.is_refused for member in members
        )

    def update(self, strategy: str | None) -> None:
        """Ask who is there from time to time, and have everyone compile `strategy`."""
        self._link.require_life()
        waited = time.monotonic() - self._asked
        if self._is_asking and waited > SILENCE_SECONDS:
            raise self._link.lost()
        is_expecting = len(self.members) < self._link.local_workers
        if not self._is_asking and waited > CENSUS_SECONDS / (10 if is_expecting else 1):
            self._asked, self._is_asking = time.monotonic(), True
            self._link.census(self._count)
        for member in self.members.values():
            if member.slots and strategy not in member.compiled and not member.is_compiling:
                member.is_compiling = True
                then = partial(self._compiled, member, strategy)
                self._link.submit(member.address, then, remote.prepare, strategy)

    def drop(self, member: Member) -> None:
        """If it is still there, the next census takes it for a newcomer."""
        if self._has(member):
            del self.members[member.address]
            for slot in member.slots:
                self._on_leave(slot)

    def _has(self, member: Member) -> bool:
        return self.members.get(member.address) is member

    def _count(self, answer: Future) -> None:
        self._is_asking, threads = False, answer.result()
        for address in self.members.keys() - threads.keys():
            if self.members[address].slots:
                self._notify(f"the worker at {address} has left; others take over its intervals")
            self.drop(self.members[address])
        new = {at: Member(at, threads[at]) for at in threads if at not in self.members}
        self.members |= new
        if new:
            self._link.broadcast(list(new), partial(self._identified, new), identity)
        was_waiting, self._is_waiting = self._is_waiting, not (threads or self._link.local_workers)
        if self._is_waiting and not was_waiting:
            self._notify(f"waiting for a worker; start one with: dask worker {self._link.address}")

    def _identified(self, new: dict[str, Member], answers: Future) -> None:
        """A stranger must not end a run that has other workers."""
        accepted = []
        for address, member in new.items():
            answer = answers.result().get(address, OSError())
            if isinstance(answer, OSError):
                self.drop(member)
            elif complaint := mismatch(f"the worker at {address}", answer):
                member.is_refused = True
                if all(other.is_refused for other in self.members.values()):
                    raise InputError(complaint)
                self._notify(f"{complaint}; the run goes on without it")
            else:
                accepted.append(address)
        if accepted:
            then = partial(self._installed, [new[address] for address in accepted])
            self._link.broadcast(accepted, then, remote.install, self._link.run, self._setup)

    def _installed(self, members: list[Member], answers: Future) -> None:
        for member in members:
            if answers.result().get(member.address, OSError()) is None:
                member.slots = [Slot(next(self._numbers), member) for _ in range(member.threads)]
            else:
                self.drop(member)

    def _compiled(self, member: Member, strategy: str | None, answer: Future) -> None:
        member.is_compiling = False
        if isinstance(answer.exception(), WorkerLostError) or not answer.result():
            self.drop(member)
        else:
            member.compiled.add(strategy)
