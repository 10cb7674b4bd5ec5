"""One run as the screen sees it: the latest snapshot, its timeline, and what to tell the user."""

import time
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Protocol, cast

from core.base.errors import InputError
from core.messages.advice import Advice, advice_for
from core.messages.commands import Command
from core.messages.events import Failed, Finished, Listed, Notice
from core.messages.lists import record_alone
from core.messages.result import Result
from core.messages.snapshot import Snapshot
from core.messages.text import number, rounded
from core.model.problem import Check, Problem
from lextui.monitor.diagnosis import Diagnosis
from lextui.monitor.lines import Span
from lextui.monitor.timeline import Timeline
from lextui.monitor.writing import Writer
from lextui.source import Resumable, Source

MESSAGE_SECONDS = 8.0
NOTES_SECONDS = 15.0
OBEY_SECONDS = 1.0  # a later switch is not the one that was asked for here


class ReplayControls(Protocol):
    """The `replay` attribute of a recorded source.

    `epoch` rises at each seek backwards. Playing from the last frame starts at the first.
    """

    position: int
    length: int
    playing: bool
    epoch: int

    def seek(self, frame: int) -> None: ...


@dataclass(frozen=True)
class Remark:
    """A line for the user. Warnings stay until a key is pressed; the rest also fade with time."""

    text: str
    role: str = ""
    since: float = field(default_factory=time.monotonic)


class RunView:
    def __init__(
        self,
        source: Source,
        problem: Problem,
        *,
        title: str,
        run_id: str | None = None,
        notes: Sequence[str] = (),
    ) -> None:
        self.source = source
        self.problem = problem
        self.title = title
        self.run_id = run_id
        self.replay: ReplayControls | None = getattr(source, "replay", None)
        self.snapshot = Snapshot("compiling")
        self.timeline = Timeline()
        for earlier in getattr(source, "earlier_snapshots", ()):
            self.timeline.add_progress(earlier)
        self.notes = tuple(notes)
        self.doubt: str | None = getattr(source, "doubt", None)
        self.notices: deque[str] = deque([self.doubt] if self.doubt else [], maxlen=20)
        self.remark: Remark | None = None
        self.advice: Advice | None = None
        self.notes_unread = bool(notes)
        self._notes_until: float | None = None  # in search time
        self.lost: str | None = None  # why the source cannot be reached
        self.diagnosis: Diagnosis | None = None
        self.why_infeasible = "no point meets every row"
        self.writer = Writer(problem)
        self._epoch = self.replay.epoch if self.replay else 0
        self._check = lru_cache(1)(lambda record: problem.check(record.solution))

    @property
    def live(self) -> bool:
        """Whether there is a search to steer."""
        return not (self.snapshot.ended or self.replay or self.lost)

    @property
    def state_name(self) -> str:
        if self.lost:
            return "disconnected"
        state, ending = self.snapshot.state, self.timeline.ending
        return ending.state if state == "stopped" and isinstance(ending, Finished) else state

    @property
    def badge(self) -> Span:
        if self.doubt and self.state_name in ("optimal", "infeasible"):
            return f" {self.state_name.upper()}? ", "stopped"
        return f" {self.state_name.upper()} ", "failed" if self.lost else self.snapshot.state

    @property
    def resumable(self) -> bool:
        """Whether this is a stored run that has ended without a proof."""
        return self.snapshot.state in ("stopped", "failed") and hasattr(self.source, "resume")

    @property
    def has_band(self) -> bool:
        """Whether the optimum is still open, and has had an estimate."""
        return bool(self.timeline.band[0]) and not (self.snapshot.proved or self.snapshot.seeking)

    @property
    def no_record(self) -> str:
        """What a panel says in place of the record."""
        return "No record was found." if self.snapshot.ended else "No record yet."

    @property
    def has_list(self) -> bool:
        return (self.snapshot.best or 1) > 1

    @property
    def solutions(self) -> list[Listed]:
        return self.timeline.solutions or record_alone(self.timeline.record, self.snapshot)

    def number(self, value: float | None) -> str:
        """A record, a bound or a variable's value, to the digits that it deserves."""
        return number(rounded(value, self.snapshot.mixed))

    def pull(self) -> bool:
        """Take what is new from the source. True when there is something to draw."""
        before = self._shown()
        events = []
        try:
            try:
                # The snapshot comes first, so that its record is among the events.
                self.snapshot = self.source.snapshot()
            finally:
                events = self.source.new_events()
            self.lost = None
        except ConnectionError as error:
            self.lost = None if self.snapshot.ended else str(error) or "no answer"
        if self.replay and self.replay.epoch != self._epoch:
            self.timeline = self.timeline.rewound(self.snapshot.seconds)
            self._epoch, self.remark = self.replay.epoch, None
            self.notices.clear()
        for event in events:
            self.timeline.add_event(event)
            if isinstance(event, Notice):
                self.notices.append(event.message)
                self.say(event.message, "warning")
            elif isinstance(event, Failed):
                self.remark = None
        if record := self.timeline.record:
            self.snapshot = self.snapshot.with_record(record.objective)
        self.timeline.add_snapshot(self.snapshot)
        self.advice = advice_for(self.snapshot, self.advice) if self.live else None
        self._fade_remark(before[0])
        self._fade_notes()
        for words, role in self.writer.news():
            self.say(words, role)
        if self.snapshot.state == "infeasible" and not self.replay:
            self.diagnosis = self.diagnosis or Diagnosis(self.problem, self.snapshot)
            self.why_infeasible = self.diagnosis.words
        return bool(events) or before != self._shown()

    def _shown(self) -> tuple[Snapshot, str | None, Remark | None, str]:
        return self.snapshot, self.lost, self.remark, self.why_infeasible

    def send(self, command: Command, done: str = "") -> bool:
        """Send a command, and tell the user `done`, or why it was refused."""
        try:
            self.source.send(command)
        except (InputError, ConnectionError) as error:
            self.say(str(error), "error")
            return False
        if done:
            self.say(done)
        return True

    def resume(self, **limits: float | None) -> None:
        try:
            cast(Resumable, self.source).resume(**limits)
        except InputError as error:
            self.say(str(error), "error")

    def mark_read(self) -> None:
        """A key was pressed, so the user has seen what was said."""
        self.remark, self.notes_unread = None, False

    def say(self, text: str, role: str = "") -> None:
        self.remark = Remark(text, role)

    def check(self) -> Check | None:
        """The exact check of the record, made once for each."""
        return self._check(record) if (record := self.timeline.record) else None

    def result(self) -> Result:
        ending = [self.timeline.ending] if self.timeline.ending else []
        events = [*self.timeline.records, *self.timeline.solutions, *ending]
        return Result.of(self.snapshot, events, self.problem.names)

    def _fade_notes(self) -> None:
        """They go by search time, so that a run that ends at once keeps them on the screen."""
        if self.snapshot.state == "running":
            self._notes_until = self._notes_until or self.snapshot.seconds + NOTES_SECONDS
            self.notes_unread &= self.snapshot.seconds < self._notes_until

    def _fade_remark(self, earlier: Snapshot) -> None:
        if self.remark is None or self.remark.role in ("warning", "error"):
            return
        # Time alone fades nothing on a still screen, which must send no bytes.
        age = time.monotonic() - self.remark.since
        old = age > MESSAGE_SECONDS and self.snapshot.state == "running"
        # "Strategy: exact" must not stay once somebody else has switched again.
        steered = (self.snapshot.order, self.snapshot.strategy) != (earlier.order, earlier.strategy)
        just_ended = self.snapshot.ended and not earlier.ended
        if just_ended or old or (steered and age > OBEY_SECONDS):
            self.remark = None
