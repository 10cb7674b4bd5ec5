"""Runs one measured process to its end."""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass
from typing import Any

from benchmarks.suite import ROOT, Bench, CaseError

# Time for starting, reading and a first compile, on top of a solver's own limit.
SLACK_SECONDS = 120.0


@dataclass(frozen=True)
class Ended:
    status: int
    stdout: str
    stderr: str
    wall: float
    megabytes: float

    @property
    def last_words(self) -> str:
        return (self.stderr.strip().splitlines() or ["no message"])[-1]

    def json(self) -> Any:
        """The last line of standard output; some solvers print a banner before it."""
        try:
            return json.loads(self.stdout.strip().rpartition("\n")[2])
        except ValueError:
            raise CaseError(f"exit status {self.status}: {self.last_words}") from None


def environment(bench: Bench) -> dict[str, str]:
    """Keeps the benchmark's runs apart from the user's. An installed package has its bytecode."""
    variables = {"LEXTUI_HOME": bench.scratch / "home", "PYTHONPATH": bench.checkout}
    if bench.checkout != ROOT:
        variables["LEXTUI_CACHE"] = bench.scratch / "baseline-kernels"
    paths = {name: str(path) for name, path in variables.items()}
    return os.environ | paths | {"PYTHONDONTWRITEBYTECODE": ""}


def module_command(module: str, *arguments: object) -> list[str]:
    return [sys.executable, "-m", module, *map(str, arguments)]


def run_module(bench: Bench, module: str, *arguments: object, **options: Any) -> Ended:
    return run_python(bench, "-m", module, *arguments, **options)


def run_python(
    bench: Bench, *arguments: object, limit: float = 0, variables: dict[str, str] | None = None
) -> Ended:
    """Output goes to files, so that this process sleeps while the other is timed."""
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        began = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, *map(str, arguments)],
            stdin=subprocess.DEVNULL,
            stdout=stdout,
            stderr=stderr,
            cwd=bench.checkout,
            env=environment(bench) | (variables or {}),
        )
        watchdog = threading.Timer(limit + SLACK_SECONDS, process.kill)
        watchdog.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)  # unlike `wait`, gives the peak memory
            wall = time.perf_counter() - began
            process.returncode = os.waitstatus_to_exitcode(status)
        finally:
            watchdog.cancel()
            process.kill()
            process.wait()
        stdout.seek(0)
        stderr.seek(0)
        out, err = (stream.read().decode(errors="replace") for stream in (stdout, stderr))
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Ended(process.returncode, out, err, wall, peak_bytes / 1e6)
