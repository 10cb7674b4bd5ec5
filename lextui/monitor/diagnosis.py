"""The search for the rows that make a problem infeasible, beside the screen."""

from threading import Event, Thread

from core import Conflict, Problem, Snapshot, find_conflict


class Diagnosis:
    """`words` is what to tell the user so far."""

    def __init__(self, problem: Problem, snapshot: Snapshot) -> None:
        self._proof = "any" if snapshot.suits("highs") else "exact"
        self.conflict: Conflict | None = None
        self.words = "looking for the rows that cannot hold together…"
        self._cancelled = Event()
        Thread(target=self._search, args=(problem,), name="lextui-diagnosis", daemon=True).start()

    def cancel(self) -> None:
        self._cancelled.set()

    def _search(self, problem: Problem) -> None:
        try:
            self.conflict = find_conflict(
                problem, cancelled=self._cancelled.is_set, proof=self._proof
            )
        except Exception as error:  # a thread's traceback would be written over the screen
            self.words = f"the search for the reason failed: {error}"
        else:
            self.words = str(self.conflict)
