"""Where a host's Unix socket is, and the messages that cross it: one JSON object a line."""

import json
import os
import socket
import tempfile
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any, Self

from core.base.errors import InputError
from lextui.runs.sealed import OWNER_ONLY, write_sealed
from lextui.runs.store import ADDRESS, Address, Run

# A host speaks only its own protocol, and a viewer each of them.
PROTOCOL = 3
# An order that names each of a million variables still fits.
MAX_REQUEST_BYTES = 16 * 2**20
MAX_REPLY_BYTES = 2**30
SOCKET = "socket"
TEMPORARY_PREFIX = "lextui-"
# How often a host looks whether its socket is still there.
WATCH_SECONDS = 0.5


class Channel:
    """One end of a connection. Raises OSError when it is lost, InputError for a bad message."""

    def __init__(self, connection: socket.socket, limit: int, protocol: int = PROTOCOL) -> None:
        self.protocol = protocol
        self._connection = connection
        self._lines = connection.makefile("rb")
        self._limit = limit

    def send(self, message: dict[str, Any]) -> None:
        line = json.dumps({"protocol": self.protocol} | message, separators=(",", ":")) + "\n"
        self._connection.sendall(line.encode())

    def receive(self) -> dict[str, Any]:
        line = self._lines.readline(self._limit + 1)
        if len(line) > self._limit:
            raise InputError(f"a message may have at most {self._limit:,} bytes")
        if not line.endswith(b"\n"):
            raise ConnectionError("the connection was closed")
        try:
            message = json.loads(line)
        except (ValueError, RecursionError):
            message = None
        if not isinstance(message, dict):
            raise InputError("a message must be one JSON object on one line")
        if message.get("protocol") != self.protocol:
            raise InputError("the run and this command are of different versions of lextui")
        return message

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._lines.close()
        self._connection.close()


def listen(run: Run) -> socket.socket:
    """Open the run's socket and say where it is. Only for the run's owner."""
    try:
        listener = _bind(run.folder)
    except OSError:
        # A socket's path holds about 100 bytes, and some network file systems have no sockets.
        # XDG_RUNTIME_DIR would not do: it is deleted at logout, which a run must survive.
        try:
            listener = _bind_in_new_folder(tempfile.gettempdir())
        except OSError:  # that path is too long as well, or has been deleted
            listener = _bind_in_new_folder("/tmp")
    folder, machine = os.path.realpath(run.folder), socket.gethostname()
    address = Address(folder, listener.getsockname(), os.getpid(), machine, PROTOCOL)
    try:
        write_sealed(run.folder / ADDRESS, asdict(address))
    except OSError:
        close_listener(listener)
        raise
    return listener


def is_lost(run: Run, listener: socket.socket) -> bool:
    """Whether the socket's file, or the one that says where it is, has been deleted."""
    return not (os.path.exists(listener.getsockname()) and os.path.exists(run.folder / ADDRESS))


def close_listener(listener: socket.socket) -> None:
    _remove_socket(Path(listener.getsockname()))
    listener.close()


def _bind_in_new_folder(parent: str) -> socket.socket:
    folder = Path(tempfile.mkdtemp(prefix=TEMPORARY_PREFIX, dir=parent))
    try:
        return _bind(folder)
    except OSError:
        _remove_socket(folder / SOCKET)
        raise


def _bind(folder: Path) -> socket.socket:
    path = folder / SOCKET
    listener = socket.socket(socket.AF_UNIX)
    try:
        path.unlink(missing_ok=True)
        listener.bind(str(path))
        path.chmod(OWNER_ONLY)
        _require_own(path)
        listener.listen()
    except OSError:
        listener.close()
        raise
    return listener


def address_of(run: Run) -> Address | None:
    """Where the run's last host listened; it may have died since."""
    address = run.last_address()
    return address if address and address.folder == os.path.realpath(run.folder) else None


def forget_address(run: Run) -> None:
    """Clear away the socket of a host that is leaving or dead."""
    address = address_of(run)
    with suppress(OSError):
        (run.folder / ADDRESS).unlink(missing_ok=True)
        (run.folder / SOCKET).unlink(missing_ok=True)
    if address:
        _remove_socket(Path(address.socket))


def _remove_socket(path: Path) -> None:
    """A temporary one, with its folder. One in the run's folder gives way to the next."""
    if path.parent.name.startswith(TEMPORARY_PREFIX):
        with suppress(OSError):
            (path.parent / SOCKET).unlink(missing_ok=True)
            path.parent.rmdir()


def connect(run: Run, timeout: float) -> Channel:
    """Raises OSError unless the run has a host on this machine."""
    address = address_of(run)
    if address is None:
        raise ConnectionError(f"run {run.id} has no host")
    path = Path(address.socket)
    _require_own(path)
    connection = socket.socket(socket.AF_UNIX)
    connection.settimeout(timeout)
    try:
        connection.connect(str(path))
    except OSError:
        connection.close()
        raise
    return Channel(connection, MAX_REPLY_BYTES, min(address.protocol, PROTOCOL))


def _require_own(path: Path) -> None:
    # After a reboot, anybody could put a socket where a dead host had its temporary one.
    if path.stat().st_uid != os.geteuid():
        raise PermissionError(f"{path} belongs to another user")
