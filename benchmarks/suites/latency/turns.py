"""The step rates of `solve`, a hosted run and a watched one, taken in short turns.

A shared machine's speed drifts by more than hosting costs. So all three searches are alive at once,
and all but one are frozen: the drift then falls on each alike.
"""

import json
import signal
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from typing import Any

from benchmarks.processes import SLACK_SECONDS, environment, module_command
from benchmarks.product import lextui
from benchmarks.suite import ROOT, Bench, CaseError, Measurement
from benchmarks.suites.latency.terminal import runs_cleared, terminal
from lextui.runs.channel import address_of
from lextui.runs.store import Run

TURNS, TURN_SECONDS = 30, 0.4
START_UP_SECONDS = 2

Arguments = tuple[object, ...]


@dataclass
class Contender:
    """The first of `processes` searches. `result` is asked for once that one has been ended."""

    processes: list[Any]
    result: Callable[[], Measurement]
    idle: Callable[[float], object] = time.sleep
    frozen_seconds: float = 0.0
    _frozen_at: float = 0.0

    def freeze(self) -> None:
        for process in self.processes:
            process.suspend()
        self._frozen_at = time.perf_counter()

    def thaw(self) -> None:
        self.frozen_seconds += time.perf_counter() - self._frozen_at
        for process in self.processes:
            if process.is_running():
                process.resume()

    def final_rate(self) -> float:
        self.thaw()
        self.processes[0].send_signal(signal.SIGTERM)
        result = self.result()
        return result["steps"] / (result["seconds"] - self.frozen_seconds)


def step_rates(bench: Bench, arguments: Arguments) -> dict[str, float]:
    contenders = {}
    with ExitStack() as stack:
        for name, way in (("solve", _headless), ("hosted", _hosted), ("monitor", _watched)):
            # A home of its own, or the monitor would offer to attach to the other run.
            own_bench = replace(bench, scratch=bench.scratch / name)
            contender = contenders[name] = stack.enter_context(way(own_bench, arguments))
            stack.callback(contender.thaw)  # A frozen run cannot be stopped.
            contender.freeze()
        for _ in bench.some(range(TURNS)):
            for contender in contenders.values():
                contender.thaw()
                contender.idle(TURN_SECONDS)
                contender.freeze()
        return {name: contender.final_rate() for name, contender in contenders.items()}


@contextmanager
def _headless(bench: Bench, arguments: Arguments) -> Iterator[Contender]:
    import psutil

    command = module_command("lextui", "solve", *arguments, "--json")
    pipes: dict[str, Any] = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with psutil.Popen(command, cwd=ROOT, env=environment(bench), text=True, **pipes) as process:
        try:
            # Its clock must be running before it is frozen, and only a search finds such a record.
            if not any("found by exact" in line for line in process.stderr):
                raise CaseError("`lextui solve` ended without searching")
            yield Contender([process], lambda: json.loads(process.communicate()[0]))
        finally:
            with suppress(psutil.NoSuchProcess):
                process.kill()


@contextmanager
def _hosted(bench: Bench, arguments: Arguments) -> Iterator[Contender]:
    with runs_cleared(bench):
        lextui(bench, "start", *arguments)
        time.sleep(START_UP_SECONDS)
        yield Contender([_host(bench)], lambda: _last_status(bench))


@contextmanager
def _watched(bench: Bench, arguments: Arguments) -> Iterator[Contender]:
    import psutil

    with runs_cleared(bench), terminal(bench, *arguments) as screen:
        screen.wait_for("RUNNING")
        processes = [_host(bench), psutil.Process(screen.process.pid)]
        yield Contender(processes, lambda: _last_status(bench), screen.drain)


def _host(bench: Bench) -> Any:
    import psutil

    (folder,) = (bench.scratch / "home" / "runs").iterdir()
    if not (address := address_of(Run(folder))):
        raise CaseError("the run has no host")
    return psutil.Process(address.pid)


def _last_status(bench: Bench) -> Measurement:
    for _ in range(int(SLACK_SECONDS)):
        status = lextui(bench, "status", "--json").json()
        if status["state"] != "running":
            return status
        time.sleep(1)
    raise CaseError("the run did not stop")
