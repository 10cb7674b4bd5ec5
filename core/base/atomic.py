"""Writing a file so that a reader, or a crash, finds either the old content or the new."""

import contextlib
import os
import secrets
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import BinaryIO


def write_atomically(path: str | os.PathLike[str], data: bytes, mode: int | None = None) -> None:
    with open_atomically(path, mode) as file:
        file.write(data)


@contextlib.contextmanager
def open_atomically(path: str | os.PathLike[str], mode: int | None = None) -> Iterator[BinaryIO]:
    """Without `mode`, an existing file keeps its permissions. Links are followed."""
    if os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as file:  # A device or a pipe must be written to, not replaced.
            yield file
        return
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:48]}.{secrets.token_hex(4)}.tmp")
    if mode is None and target.exists():
        mode = target.stat().st_mode & 0o777
    opener = partial(os.open, mode=0o666 if mode is None else mode)
    try:
        with open(draft, "xb", opener=opener) as file:
            if mode is not None:
                os.chmod(draft, mode)  # The umask may have taken some of it away.
            yield file
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    except BaseException:
        with contextlib.suppress(OSError):
            draft.unlink()
        raise
    # The new name survives a power cut only once its folder is on disk. Not every system can.
    with contextlib.suppress(OSError):
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
