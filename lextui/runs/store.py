"""The folder of stored runs, and the folder of one run."""

import os
import secrets
import shutil
import socket
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from core.base.errors import InputError
from core.base.folders import user_folder
from core.messages.settings import Settings
from core.messages.wire import from_json, to_json
from core.model.problem import Problem
from core.model.store import load_problem, save_problem
from lextui.runs.sealed import OWNER_ONLY, DamagedError, read_sealed, write_sealed

# Looking whether a run is owned takes its lock for an instant, so everybody tries for a while.
LOOK_SECONDS = 0.05
TAKE_SECONDS = 2.0
ADDRESS = "host.json"
# A host touches its address every 10 s, and a network file system may hide that for a minute.
SILENT_HOST_SECONDS = 120.0


class OwnedError(InputError):
    """Another process owns the run."""


@dataclass(frozen=True)
class Description:
    """What is fixed when a run is made. `settings` is in wire form; paths are absolute."""

    name: str
    path: str
    maximise: bool
    created: float
    settings: dict[str, Any]
    start: list[float] | None
    output: str | None
    notes: list[str]


@dataclass(frozen=True)
class Address:
    """Where a host listens. `machine` matters when several machines share a home folder.

    `folder` is the run's, so that a copy of it is not taken for the live original.
    """

    folder: str
    socket: str
    pid: int
    machine: str
    protocol: int = 1


@dataclass(frozen=True)
class Run:
    """A run's folder. It holds a copy of the problem, so the user's file is never needed again."""

    folder: Path

    @property
    def id(self) -> str:
        return self.folder.name

    @cached_property
    def description(self) -> Description:
        path = self.folder / "run.json"
        data = read_sealed(path)
        if data is None:
            raise DamagedError(f"{path} is missing")
        data.pop("digest", None)  # only in version 1
        return Description(**data)

    def first_settings(self) -> Settings:
        return from_json(self.description.settings)

    def problem(self) -> Problem:
        return load_problem(self.folder / "problem.npz")

    def last_address(self) -> Address | None:
        """Of the last host, which may have died since."""
        try:
            data = read_sealed(self.folder / ADDRESS)
        except InputError:
            return None
        return Address(**data) if data else None

    def other_machine(self) -> str | None:
        address = self.last_address()
        return address.machine if address and address.machine != socket.gethostname() else None

    def _is_written_from_elsewhere(self) -> bool:
        """On GPFS, and on Lustre with `localflock`, a lock binds only its own machine."""
        if not self.other_machine():
            return False
        written, now = 0.0, time.time()
        for name in (ADDRESS, "checkpoint.json", "events.jsonl"):
            with suppress(OSError):
                written = max(written, (self.folder / name).stat().st_mtime)
        with suppress(OSError):  # the file server's clock, which may differ from ours
            (lock := self.folder / "lock").touch(OWNER_ONLY)
            now = lock.stat().st_mtime
        return now - written < SILENT_HOST_SECONDS

    @contextmanager
    def owned(self, patience: float = TAKE_SECONDS) -> Iterator[None]:
        """Be the only owner. The system drops the lock when its holder dies, however it dies."""
        from filelock import FileLock, Timeout

        if self.is_deleted():  # filelock would make it again
            raise InputError(f"run {self.id} has been removed")
        if self._is_written_from_elsewhere():
            raise OwnedError(f"run {self.id} is in use on the machine {self.other_machine()}")
        lock = FileLock(self.folder / "lock", mode=OWNER_ONLY)
        try:
            lock.acquire(timeout=patience, poll_interval=0.005)
        except Timeout:
            raise OwnedError(f"run {self.id} is in use by another process") from None
        try:
            yield
        finally:
            lock.release()

    def is_owned(self, patience: float = LOOK_SECONDS) -> bool:
        """Whether another process owns the run, and still does after `patience` seconds."""
        try:
            with self.owned(patience):
                return False
        except OwnedError:
            return True
        except OSError:  # nobody can host a run in a read-only folder
            return False

    def is_deleted(self) -> bool:
        """Not so when a network folder is merely out of reach."""
        try:
            self.folder.stat()
        except OSError as error:
            return isinstance(error, FileNotFoundError)
        return False

    def remove(self) -> None:
        with self.owned(10 * LOOK_SECONDS):
            # Renamed first, so that no half-removed run is ever listed or resumed.
            doomed = self.folder.rename(self.folder.with_name(f".removed-{self.id}"))
        shutil.rmtree(doomed)


def runs_folder() -> Path:
    home = user_folder("LEXTUI_HOME", _usual_home)
    if home is None:
        raise InputError("there is no home folder to keep runs in; set LEXTUI_HOME to a full path")
    return home / "runs"


def _usual_home(name: str) -> str:
    from platformdirs import user_state_dir

    return user_state_dir(name)


def all_runs() -> list[Run]:
    """Every stored run, in no particular sequence."""
    root = runs_folder()
    try:
        return [Run(path) for path in root.iterdir() if path.name[0] != "." and path.is_dir()]
    except (FileNotFoundError, NotADirectoryError):
        return []
    except OSError as error:
        raise InputError(f"cannot read the runs in {root}: {error.strerror}") from error


def find_run(name: str) -> Run:
    """The run with this id, or the only one whose id starts so."""
    matches = [run for run in all_runs() if name and run.id.startswith(name)]
    matches = [run for run in matches if run.id == name] or matches
    if not matches:
        raise InputError(f"there is no run {name!r}; `lextui list` shows the runs")
    if len(matches) > 1:
        raise InputError(f"{name!r} fits several runs: {', '.join(run.id for run in matches)}")
    return matches[0]


def create_run(
    problem: Problem,
    settings: Settings,
    *,
    path: str = "-",
    start: np.ndarray | None = None,
    output: str | Path | None = None,
    notes: Sequence[str] = (),
) -> Run:
    """Store a new run, whole or not at all."""
    description = Description(
        name=problem.name,
        path=path if path == "-" else os.path.abspath(path),
        maximise=bool(problem.maximise),
        created=time.time(),
        settings=to_json(settings),
        start=None if start is None else np.asarray(start).tolist(),
        output=None if output is None else os.path.abspath(output),
        notes=list(notes),
    )
    root = runs_folder()
    try:
        return _store(root, problem, description)
    except (OSError, InputError) as error:
        cause = getattr(error.__cause__ or error, "strerror", None) or error
        raise InputError(f"cannot store a run in {root}: {cause} (LEXTUI_HOME moves it)") from error


def _store(root: Path, problem: Problem, description: Description) -> Run:
    root.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    root.mkdir(mode=0o700, exist_ok=True)
    run_id = secrets.token_hex(3)
    while (root / run_id).exists():
        run_id = secrets.token_hex(3)
    draft = root / f".new-{run_id}"
    draft.mkdir(mode=0o700)
    try:
        save_problem(problem, draft / "problem.npz")
        write_sealed(draft / "run.json", asdict(description))
        return Run(draft.rename(root / run_id))
    finally:
        shutil.rmtree(draft, ignore_errors=True)
