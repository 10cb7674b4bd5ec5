"""A suite's raw results as a JSON file, saved after every case."""

import json
import platform
import subprocess
from contextlib import suppress
from datetime import UTC, datetime
from importlib import metadata
from pathlib import Path
from typing import Any

import click

from benchmarks.suite import Measurement, Results
from core.base.cpus import available_cores

VERSION = 1
_PACKAGES = ("lextui", "numba", "numpy", "textual", "highspy", "pyscipopt", "ortools")


class Store:
    """`machine` is the last one measured on. Each case has its own date and commit."""

    def __init__(self, folder: Path, suite: str) -> None:
        self.path = folder / f"{suite}.json"
        self.machine: dict[str, Any] = {}
        self.results: Results = {}
        self.failures: dict[str, str] = {}
        if self.path.exists():
            self._load()

    def add(self, case: str, measurement: Measurement, commit: str | None) -> None:
        stamp = {"date": datetime.now(UTC).isoformat(timespec="seconds"), "commit": commit}
        self.results[case] = measurement | stamp
        self.failures.pop(case, None)
        self._save()

    def add_failure(self, case: str, message: str) -> None:
        """An earlier figure for the case goes: it no longer describes the program."""
        self.results.pop(case, None)
        self.failures[case] = message
        self._save()

    def _load(self) -> None:
        try:
            data = json.loads(self.path.read_text(encoding="utf-8"))
            if data["version"] != VERSION:
                raise ValueError(f"it has version {data['version']}, not {VERSION}")
            self.machine, self.results = data["machine"], data["cases"]
            self.failures = data["failures"]
        except (ValueError, KeyError, TypeError) as error:
            raise click.ClickException(f"{self.path} cannot be read: {error}") from error

    def _save(self) -> None:
        self.machine = this_machine()
        # One line a case keeps the file short and its history readable.
        cases = ",\n".join(
            f"  {json.dumps(name)}: {json.dumps(case)}" for name, case in self.results.items()
        )
        self.path.parent.mkdir(parents=True, exist_ok=True)
        draft = self.path.with_suffix(".part")
        draft.write_text(
            f'{{"version": {VERSION},\n "machine": {json.dumps(self.machine)},\n'
            f' "failures": {json.dumps(self.failures)},\n "cases": {{\n{cases}\n }}}}\n'
        )
        draft.replace(self.path)


def this_machine() -> dict[str, Any]:
    versions = {"python": platform.python_version()}
    for package in _PACKAGES:
        with suppress(metadata.PackageNotFoundError):
            versions[package] = metadata.version(package)
    return {"cpu": _cpu(), "cores": available_cores(), "versions": versions}


def _cpu() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()


def commit_of(checkout: Path) -> str | None:
    command = ["git", "-C", str(checkout), "rev-parse", "--short", "HEAD"]
    with suppress(OSError):
        return subprocess.run(command, capture_output=True, text=True).stdout.strip() or None
    return None
