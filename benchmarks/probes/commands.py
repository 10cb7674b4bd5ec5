"""`python -m benchmarks.probes.commands FILE ROUNDS`: how long commands take to act.

A command has acted when the workers show it, not when the solver has accepted it.
"""

import json
import sys
import time
from collections import defaultdict
from collections.abc import Callable

from core.formats import read_problem
from core.messages.commands import Command, Pause, Resume, SetOrder, SetStrategy, SetThreads, Stop
from core.messages.snapshot import Snapshot
from core.solver import Solver

_POLL_SECONDS = 0.002
_SETTLE_SECONDS = 0.25
_PATIENCE_SECONDS = 60


def _wait(solver: Solver, done: Callable[[Snapshot], bool]) -> None:
    deadline = time.perf_counter() + _PATIENCE_SECONDS
    while not done(snapshot := solver.snapshot()):
        if snapshot.ended or time.perf_counter() > deadline:
            sys.exit(f"a command never took effect; the search is {snapshot.state}")
        time.sleep(_POLL_SECONDS)


def _delay(solver: Solver, command: Command, done: Callable[[Snapshot], bool]) -> float:
    time.sleep(_SETTLE_SECONDS)
    began = time.perf_counter()
    solver.send(command)
    _wait(solver, done)
    return time.perf_counter() - began


def _pause_delay(solver: Solver) -> float:
    """Up to the last step that any worker makes."""
    delay = _delay(solver, Pause(), lambda snapshot: snapshot.state == "paused")
    shown, steps, last = time.perf_counter(), solver.snapshot().steps, 0.0
    while (waited := time.perf_counter() - shown) < last + _SETTLE_SECONDS:
        if (now := solver.snapshot().steps) != steps:
            steps, last = now, waited
        time.sleep(_POLL_SECONDS)
    return delay + last


def _all_workers(attribute: str, name: str) -> Callable[[Snapshot], bool]:
    return lambda snapshot: {getattr(worker, attribute) for worker in snapshot.workers} == {name}


def _worker_count(count: int) -> Callable[[Snapshot], bool]:
    return lambda snapshot: len(snapshot.workers) == count


def _past(steps: int) -> Callable[[Snapshot], bool]:
    return lambda snapshot: snapshot.state == "running" and snapshot.steps > steps


def probe(file: str, rounds: int) -> dict[str, list[float]]:
    solver = Solver(read_problem(file)).start()
    _wait(solver, _past(0))
    threads = solver.snapshot().threads
    delays = defaultdict(list)
    for _ in range(rounds):
        delays["pause"].append(_pause_delay(solver))
        delays["resume"].append(_delay(solver, Resume(), _past(solver.snapshot().steps)))
        for strategy in ("swap", "exact"):
            acted = _all_workers("strategy", strategy)
            delays["strategy"].append(_delay(solver, SetStrategy(strategy), acted))
        for order in ("lp", "adaptive"):
            delays["order"].append(_delay(solver, SetOrder(order), _all_workers("order", order)))
        for count in (threads - 1 or 2, threads):
            delays["threads"].append(_delay(solver, SetThreads(count), _worker_count(count)))
        solver.send(SetStrategy("auto"))
    delays["stop"].append(_delay(solver, Stop(), lambda snapshot: snapshot.ended))
    return delays


if __name__ == "__main__":
    print(json.dumps(probe(sys.argv[1], int(sys.argv[2]))))
