"""Listens in on the coordinator."""

import time
from contextlib import ExitStack
from statistics import median
from typing import Any, NamedTuple
from unittest.mock import patch

from core.cluster import dispatch
from core.cluster.dispatch import Dispatcher
from core.cluster.membership import Slot
from core.cluster.messages import Report, Task


class Settled(NamedTuple):
    sent: float
    trip: float
    seconds: float
    work: int


class Tally:
    def __init__(self) -> None:
        self.tasks: list[Settled] = []
        self.books = 0.0  # the seconds of lending and settling

    @property
    def listening(self) -> ExitStack:
        stack, settle, task_for = ExitStack(), Dispatcher.settle, Dispatcher._task_for

        def settling(books: Dispatcher, slot: Slot, task: Task, report: Report, slots: int) -> None:
            trip = dispatch.time.monotonic() - slot.sent - report.seconds
            self.tasks.append(Settled(slot.sent, trip, report.seconds, report.work.total()))
            self.books -= time.thread_time()
            settle(books, slot, task, report, slots)
            self.books += time.thread_time()

        def lending(books: Dispatcher, *arguments: Any) -> Task | None:
            began, task = time.thread_time(), task_for(books, *arguments)
            self.books += time.thread_time() - began
            return task

        stack.enter_context(patch.object(Dispatcher, "settle", settling))
        stack.enter_context(patch.object(Dispatcher, "_task_for", lending))
        return stack

    def summary(self, seconds: float, workers: int) -> dict[str, Any]:
        """Work counts at the pace of the longer tasks, so a task's own set-up counts as lost."""
        longer = sorted(self.tasks, key=lambda task: task.work)[len(self.tasks) * 3 // 4 :]
        pace = sum(task.seconds for task in longer) / max(sum(task.work for task in longer), 1)
        searching = pace * sum(task.work for task in self.tasks)
        return {
            "seconds": seconds,
            "efficiency": searching / (workers * seconds),
            "tasks": len(self.tasks),
            "trip": median(task.trip for task in self.tasks),
        }
