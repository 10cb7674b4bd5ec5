"""A long computation that is done once, a slice at a time, by whichever worker comes by."""

from collections.abc import Callable, Generator
from threading import Lock
from typing import Generic, TypeVar

from core.base.slices import PATIENCE, Slice

Result = TypeVar("Result")
Job = Generator[int, None, Result]  # yields the work of each slice


class SharedJob(Generic[Result]):
    def __init__(self, begin: Callable[[], Job[Result]]) -> None:
        self._begin, self._turn = begin, Lock()
        self._begun: Job[Result] | None = None
        self.results: list[Result] = []  # The first counts.

    def advance(self, patience: float) -> int | None:
        """The work of one slice; None if another worker has the job."""
        if not self._turn.acquire(timeout=patience):
            return None
        try:
            # Whatever goes wrong here, the next worker begins anew.
            job, self._begun = self._begun or self._begin(), None
            work, self._begun = 0 if self.results else next(job), job
            return work
        except StopIteration as end:
            self.results.append(end.value)
            return 0
        finally:
            self._turn.release()

    def result(self) -> Generator[Slice, None, Result]:
        yield from finish([self])
        return self.results[0]


def finish(jobs: list[SharedJob[Result]]) -> Generator[Slice, None, None]:
    """Workers take different jobs while they can."""
    while left := [job for job in jobs if not job.results]:
        work = next((done for job in left if (done := job.advance(0)) is not None), None)
        yield Slice(0, (left[0].advance(PATIENCE) or 0) if work is None else work)
