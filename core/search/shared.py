"""A long computation that is done once, a slice at a time, by whichever worker comes by."""

from collections.abc import Generator
from threading import Lock
from typing import Generic, TypeVar

from core.base.slices import PATIENCE, Slice

Result = TypeVar("Result")


class SharedJob(Generic[Result]):
    def __init__(self, slices: Generator[int, None, Result]) -> None:
        """`slices` yields the work of each."""
        self._slices, self._turn = slices, Lock()
        self._results: list[Result] = []
        self._failure: Exception | None = None

    def result(self) -> Generator[Slice, None, Result]:
        while not self._results:
            work = 0
            if self._turn.acquire(timeout=PATIENCE):
                try:
                    if self._failure:  # The generator is spent, and would seem to have ended.
                        raise self._failure
                    work = 0 if self._results else next(self._slices)
                except StopIteration as end:
                    self._results.append(end.value)
                except Exception as error:
                    self._failure = error
                    raise
                finally:
                    self._turn.release()
            yield Slice(0, work)
        return self._results[0]
